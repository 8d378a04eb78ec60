import { predicateMask } from "@bfsim/lanes";
import {
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  list,
  modes,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { ELEMENT_LETTERS, MEMORY_LETTERS, twoBits } from "./addressing.js";
import { extender, loadWidths, unsignedWidths, type Widths } from "./widths.js";

/** Gives a function that writes the halves of the address for the element at a byte offset. */
type Locator = (operands: Operands, cpu: Cpu, address: Int32Array) => (at: number) => void;

interface Addressing {
  readonly syntax: string;
  /** Bits 22 to 15 of a gather, and 22 to 13 of a scatter. */
  readonly gather: string;
  readonly scatter: string;
  readonly locator: Locator;
}

function sum(address: Int32Array, low: number, high: number, addedLow: number, addedHigh: number): void {
  address[0] = low + addedLow;
  address[1] = high + addedHigh + (address[0] >>> 0 < low >>> 0 ? 1 : 0);
}

/** Without an operand `xs` to say how they are extended, the offsets have 64 bits. */
function scalarPlusVector(shift: number): Locator {
  return ({ Rn, Zm, xs }, cpu, address) => {
    const { words } = cpu;
    const [base, offsets] = [cpu.readX(Rn), cpu.readZ(Zm)];
    return (at) => {
      const low = words[(offsets + at) >> 2];
      const high = xs === undefined ? words[(offsets + at + 4) >> 2] : (low >> 31) & -xs;
      sum(address, words[base], words[base + 1], low << shift, (high << shift) | ((low >>> 1) >>> (31 - shift)));
    };
  };
}

function vectorPlusImmediate(element: number): Locator {
  return ({ Zn, imm }, cpu, address) => {
    const { words } = cpu;
    const bases = cpu.readZ(Zn);
    return (at) => sum(address, words[(bases + at) >> 2], element === 3 ? words[(bases + at + 4) >> 2] : 0, imm, 0);
  };
}

function addressings({ memory, element }: Widths): Addressing[] {
  const letter = ELEMENT_LETTERS[element];
  const packed = element === 2 ? 1 : 0;
  const withOffsets = (scaled: number): Addressing[] => {
    const locator = scalarPlusVector(scaled * memory);
    const extended = {
      syntax: `<Xn|SP>, <Zm>.${letter}, <xs>${scaled ? ` #${memory}` : "(? #0)"}`,
      gather: `xs:1 ${scaled} Zm:5 0`,
      scatter: `${packed} ${scaled} Zm:5 1 xs:1 0`,
      locator,
    };
    const whole = {
      syntax: `<Xn|SP>, <Zm>.d${scaled ? `, lsl #${memory}` : "(?, lsl #0)"}`,
      gather: `1 ${scaled} Zm:5 1`,
      scatter: `0 ${scaled} Zm:5 101`,
      locator,
    };
    return packed ? [extended] : [extended, whole];
  };
  const withBases = {
    syntax: `<Zn>.${letter}(, #<imm>)`,
    gather: "01 imm:5 1",
    scatter: `1 ${packed} imm:5 101`,
    locator: vectorPlusImmediate(element),
  };
  return [...(memory === 0 ? [0] : [0, 1]).flatMap(withOffsets), withBases];
}

/** Gives a step that calls `access` for each active lane, once it has put that lane's address in `address`. */
type EachLane = (access: (lane: number) => void) => Step;

function gather(cpu: Cpu, Zt: number, widths: Widths, address: Int32Array, eachLane: EachLane): Step {
  const { words, scratch, vectorBytes } = cpu;
  const { memory } = widths;
  const port = cpu.memory.port("read");
  const readAll = eachLane((lane) => port.read(address[0], address[1], 1 << memory, scratch + (lane << memory), lane));
  const fill = extender(cpu, widths);
  const to = cpu.writeZ(Zt);
  return () => {
    for (let at = 0; at < vectorBytes; at += 4) words[(scratch + at) >> 2] = 0;
    readAll();
    fill(to, scratch);
  };
}

function scatter(cpu: Cpu, Zt: number, { memory, element }: Widths, address: Int32Array, eachLane: EachLane): Step {
  const port = cpu.memory.port("write");
  const from = cpu.readZ(Zt);
  const checkAll = eachLane((lane) => port.check(address[0], address[1], 1 << memory, lane));
  const writeAll = eachLane((lane) => port.write(address[0], address[1], 1 << memory, from + (lane << element)));
  return () => {
    checkAll();
    writeAll();
  };
}

const extensions = choice(["uxtw", "sxtw"]);

function form(isLoad: boolean, widths: Widths, addressing: Addressing): Instruction {
  const { memory, element, signed } = widths;
  const stem = `${isLoad ? "ld1" : "st1"}${signed ? "s" : ""}${MEMORY_LETTERS[memory]}`;
  const opcode = isLoad
    ? `1 ${element - 2} 00010 ${twoBits(memory)} ${addressing.gather} ${signed ? 0 : 1} 0`
    : `1110010 ${twoBits(memory)} ${addressing.scatter}`;
  return defineInstruction({
    syntax: `${stem} <Zt>, <Pg>${isLoad ? "/z" : ""}, [${addressing.syntax}]`,
    encoding: `${opcode} Pg:3 ${addressing.syntax.startsWith("<Zn>") ? "Zn" : "Rn"}:5 Zt:5`,
    operands: { Zt: list(1, ELEMENT_LETTERS[element]), xs: extensions, imm: immediate({ scale: 1 << memory }) },
    requires: { features: ["sve"], mode: modes.nonStreaming },
    bind(operands, cpu) {
      const { vectorBytes } = cpu;
      const { word } = predicateMask(cpu, operands.Pg, 1 << element);
      const address = new Int32Array(2);
      const locate = addressing.locator(operands, cpu, address);
      const eachLane: EachLane = (access) => () => {
        for (let at = 0; at < vectorBytes; at += 1 << element) {
          if (((word(at >> 5) >> at) & 1) === 0) continue;
          locate(at);
          access(at >> element);
        }
      };
      return (isLoad ? gather : scatter)(cpu, operands.Zt, widths, address, eachLane);
    },
  });
}

function family(isLoad: boolean, allWidths: readonly Widths[]): Forms {
  return allWidths
    .filter(({ element }) => element >= 2)
    .map((widths) => addressings(widths).map((addressing) => form(isLoad, widths, addressing)));
}

export const gathersAndScatters: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1sb ld1sh ld1sw ld1w st1b st1d st1h st1w",
  encodings: ["1110010x xxxxxxxx 1", "11x00101 0xxxxxxx xx0", "1x00010x xxxxxxxx xx0"],
  forms: () => [family(true, loadWidths), family(false, unsignedWidths)],
});
