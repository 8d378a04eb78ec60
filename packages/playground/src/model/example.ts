import { registryOf } from "@bfsim/core";
import { InputError, parseCpu, State, type StateJson } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { bufferAddress, mapBuffers, type NamedBuffer, pointerIn, splitList } from "./buffers.js";
import { bytesOf, formatOfName, sizeOf, splitBytes } from "./lanes.js";

/** A program and the machine that it starts on. */
export interface Example {
  readonly source: string;
  readonly cpu: string;
  readonly vl: number;
  readonly svl: number;
  readonly fpcr: number;
  /** Whether it starts with PSTATE.SM and PSTATE.ZA set, on a CPU that has them. */
  readonly streaming: boolean;
  /** By `z0.h`, `z0.i32`, `p0.h`, `x8` or `fpmr`. Lanes are separated by commas, repeat to fill a register, and are cut to fit. */
  readonly registers: Readonly<Record<string, string>>;
  readonly buffers?: readonly NamedBuffer[];
  readonly object?: ObjectFile;
}

/** An object file, whose disassembly takes the place of the source. */
export interface ObjectFile {
  readonly file: string;
  readonly base64: string;
  /** The function to call. */
  readonly entry: string;
}

/** The starting values of the registers, as a state takes them. */
export function startingRegisters({ registers, buffers = [] }: Example, state: State): StateJson {
  const json: StateJson = {};
  for (const [name, text] of Object.entries(registers)) {
    const format = /^[zp]\d+\.\w+$/.test(name) ? formatOfName(name) : undefined;
    if (!format && !/^(x\d+|fpmr)$/.test(name)) throw new InputError(`"${name}" cannot be given a starting value`);
    const pointer = name[0] === "x" ? pointerIn(text) : undefined;
    if (format) json[name] = splitList(text).slice(0, state.cpu.vectorBytes / bytesOf(format));
    else if (pointer) {
      const index = buffers.findIndex((buffer) => buffer.name === pointer.name);
      if (index < 0) throw new InputError(`${name}: no buffer is named "${pointer.name}"; add one under Buffers`);
      json[name] = `${bufferAddress(index) + pointer.offset}`;
    } else json[name] = text;
  }
  return json;
}

/** Gives a new state the mode, buffers and registers that the example starts with. Throws an `InputError` that names whatever in the example is wrong. */
export function prepare(state: State, example: Example): State {
  const sm = example.streaming && state.features.has("sme");
  state.assign({ sm, za: sm, fpcr: example.fpcr });
  mapBuffers(state, example.buffers ?? []);
  return state.assign(startingRegisters(example, state));
}

export function startingState(example: Example): State {
  const { cpu, vl, svl } = example;
  return prepare(new State({ vl, svl, cpu: parseCpu(cpu, registryOf().features) }), example);
}

/** Replaces or removes a buffer, or adds one past the last. Registers that point to it follow. */
export function withBuffer(example: Example, index: number, buffer: NamedBuffer | undefined): Example {
  const { buffers = [] } = example;
  const registers = Object.entries(example.registers).flatMap(([name, text]) => {
    const old = buffers[index]?.name;
    if (!old || name[0] !== "x" || pointerIn(text)?.name !== old) return [[name, text]];
    return buffer ? [[name, text.replace(old, () => buffer.name)]] : [];
  });
  return {
    ...example,
    registers: Object.fromEntries(registers),
    buffers: buffers.toSpliced(index, 1, ...(buffer ? [buffer] : [])),
  };
}

/** The name under which a register has its starting value, if it has one. */
export function startingName({ registers }: Example, register: string): string | undefined {
  return Object.keys(registers).find((name) => name.split(".")[0] === register);
}

/** Empty text leaves the register zero. */
export function withRegister(example: Example, name: string, text: string): Example {
  const old = startingName(example, name.split(".")[0]);
  const others = Object.entries(example.registers).filter(([other]) => other !== old);
  return { ...example, registers: Object.fromEntries(text.trim() ? [...others, [name, text.trim()]] : others) };
}

/** The starting value of each lane of `z0.h` or `p0.h`: as it was typed, or as bits if it was typed in another type. */
export function startingLanes(example: Example, name: string): string[] {
  const state = startingState(example);
  const bits = name[0] === "p" ? state.bits(name) : splitBytes(state.bytes(name), sizeOf(formatOfName(name) ?? "bf16"));
  const typed = splitList(example.registers[name] ?? "");
  if (typed.length === 0) return bits.map((lane) => (lane && name[0] === "z" ? hex(lane) : `${lane}`));
  return Array.from({ length: Math.max(bits.length, typed.length) }, (_, lane) => typed[lane % typed.length]);
}

export function withLane(example: Example, name: string, lane: number, text: string): Example {
  const lanes = startingLanes(example, name);
  if (splitList(text).length !== 1) throw new InputError("expected one value, such as 1.5, inf, nan or 0x3f80");
  if (lane >= lanes.length) throw new InputError(`${name} has only ${lanes.length} lanes at the start`);
  return withRegister(example, name, lanes.with(lane, text.trim()).join(", "));
}
