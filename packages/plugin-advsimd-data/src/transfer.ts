import type { Step } from "@bfsim/registry";
import type { Cpu, Port } from "@bfsim/state";

/** One element of a register, and where in memory it lies. */
export interface Element {
  /** Its register's place in the list. */
  readonly member: number;
  readonly lane: number;
  /** In elements from the base address. */
  readonly position: number;
}

/** What a structure load or store moves. */
export interface Transfer {
  readonly firstRegister: number;
  readonly registerCount: number;
  readonly size: number;
  /** In the order of their addresses. */
  readonly elements: readonly Element[];
  /** A load zeroes each register from this byte up. */
  readonly clearFrom: number;
}

export function lengthOf({ elements, size }: Transfer): number {
  return (elements[elements.length - 1].position + 1) << size;
}

/** Pairs of byte addresses: one in a register, then an offset into memory. Each piece has 2 ** `unit` bytes. */
function piecesOf({ elements, size }: Transfer, registers: readonly number[]): { unit: number; pieces: Int32Array } {
  const pairs = elements.map(({ member, lane, position }) => [registers[member] + (lane << size), position << size]);
  const bytes = pairs.flatMap(([at, offset]) =>
    Array.from({ length: 1 << size }, (_, byte) => [at + byte, offset + byte]),
  );
  const inRuns = (length: number): boolean =>
    bytes.length % length === 0 &&
    bytes.every(([at, offset], index) => {
      const [runAt, runOffset] = bytes[index - (index % length)];
      return at % length === index % length && at - runAt === index % length && offset - runOffset === index % length;
    });
  const unit = inRuns(4) ? 2 : inRuns(2) ? 1 : 0;
  return { unit, pieces: Int32Array.from(bytes.filter((_, index) => index % (1 << unit) === 0).flat()) };
}

function registersOf({ firstRegister, registerCount }: Transfer, address: (register: number) => number): number[] {
  return Array.from({ length: registerCount }, (_, member) => address((firstRegister + member) % 32));
}

/** Gives a function that faults at the first element that may not be accessed, naming its lane. */
function checker({ elements, size }: Transfer, port: Port): (low: number, high: number) => void {
  return (low, high) => {
    for (const { lane, position } of elements) {
      const at = (low + (position << size)) | 0;
      port.check(at, at >>> 0 < low >>> 0 ? (high + 1) | 0 : high, 1 << size, lane);
    }
  };
}

export function load(cpu: Cpu, transfer: Transfer, baseRegister: number): Step {
  const { bytes, halves, words, view, scratch, vectorBytes } = cpu;
  const base = cpu.readX(baseRegister);
  const registers = registersOf(transfer, (register) => cpu.writeZ(register));
  const { unit, pieces } = piecesOf(transfer, registers);
  const { clearFrom } = transfer;
  const length = lengthOf(transfer);
  const port = cpu.memory.port("read");
  const check = checker(transfer, port);
  const fetchToScratch = (): number => {
    check(words[base], words[base + 1]);
    port.read(words[base], words[base + 1], length, scratch);
    return scratch;
  };
  return () => {
    let from = port.find(words[base], words[base + 1], length);
    if (from < 0) from = fetchToScratch();
    for (let piece = 0; piece < pieces.length; piece += 2) {
      if (unit === 2) words[pieces[piece] >> 2] = view.getInt32(from + pieces[piece + 1], true);
      else if (unit === 1) halves[pieces[piece] >> 1] = view.getUint16(from + pieces[piece + 1], true);
      else bytes[pieces[piece]] = bytes[from + pieces[piece + 1]];
    }
    if (clearFrom === vectorBytes) return;
    for (let member = 0; member < registers.length; member++) {
      for (let byte = clearFrom; byte < vectorBytes; byte += 4) words[(registers[member] + byte) >> 2] = 0;
    }
  };
}

export function store(cpu: Cpu, transfer: Transfer, baseRegister: number): Step {
  const { bytes, halves, words, view, scratch } = cpu;
  const base = cpu.readX(baseRegister);
  const { unit, pieces } = piecesOf(
    transfer,
    registersOf(transfer, (register) => cpu.readZ(register)),
  );
  const length = lengthOf(transfer);
  const port = cpu.memory.port("write");
  const check = checker(transfer, port);
  return () => {
    const found = port.find(words[base], words[base + 1], length);
    const to = found < 0 ? scratch : found;
    for (let piece = 0; piece < pieces.length; piece += 2) {
      if (unit === 2) view.setInt32(to + pieces[piece + 1], words[pieces[piece] >> 2], true);
      else if (unit === 1) view.setUint16(to + pieces[piece + 1], halves[pieces[piece] >> 1], true);
      else bytes[to + pieces[piece + 1]] = bytes[pieces[piece]];
    }
    if (found >= 0) return;
    check(words[base], words[base + 1]);
    port.write(words[base], words[base + 1], length, scratch);
  };
}

/** After `access`, advances the base register by another register, or by `length` if that is number 31. */
export function postIndexed(
  cpu: Cpu,
  access: Step,
  baseRegister: number,
  offsetRegister: number,
  length: number,
): Step {
  const { words } = cpu;
  const base = cpu.writeX(baseRegister);
  const offset = cpu.readX(offsetRegister);
  const constant = offsetRegister === 31 ? length : 0;
  return () => {
    access();
    const low = words[base];
    const sum = (low + words[offset] + constant) | 0;
    words[base + 1] += words[offset + 1] + (sum >>> 0 < low >>> 0 ? 1 : 0);
    words[base] = sum;
  };
}
