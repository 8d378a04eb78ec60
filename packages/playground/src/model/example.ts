import { registryOf } from "@bfsim/core";
import { InputError, parseCpu, State, type StateJson } from "@bfsim/state";

/** A program and the machine that it starts on. */
export interface Example {
  readonly source: string;
  readonly cpu: string;
  readonly vl: number;
  readonly svl: number;
  readonly fpcr: number;
  /** Whether it starts with PSTATE.SM and PSTATE.ZA set, on a CPU that has them. */
  readonly streaming: boolean;
  /** By `z0.h`, `p0.h`, `x8` or `fpmr`. Lanes are parted by commas, repeat to fill a register, and are cut to fit. */
  readonly registers: Readonly<Record<string, string>>;
}

export const LENGTHS: readonly number[] = [128, 256, 512, 1024, 2048];
export const SIZE_BYTES = { b: 1, h: 2, s: 4 } as const;
export type Size = keyof typeof SIZE_BYTES;

export function lanesOf(list: string): string[] {
  return list.split(/[\s,]+/).filter(Boolean);
}

/** Throws an `InputError` that names whatever in the example is wrong. */
export function startingState({ cpu, vl, svl, fpcr, streaming, registers }: Example): State {
  const features = parseCpu(cpu, registryOf().features);
  const sm = streaming && features.has("sme");
  const json: StateJson = { sm, za: sm, fpcr };
  for (const [name, text] of Object.entries(registers)) {
    const size = /^[zp]\d+\.([bhs])$/.exec(name)?.[1] as Size | undefined;
    if (!size && !/^(x\d+|fpmr)$/.test(name)) throw new InputError(`"${name}" cannot be given a starting value`);
    json[name] = size ? lanesOf(text).slice(0, (sm ? svl : vl) / 8 / SIZE_BYTES[size]) : text;
  }
  return new State({ vl, svl, cpu: features }).assign(json);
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

/** The starting value of each lane of `z0.h` or `p0.h`: as it was typed, or as bits if it was typed in another size. */
export function startingLanes(example: Example, name: string): string[] {
  const bits = startingState(example).bits(name);
  const typed = lanesOf(example.registers[name] ?? "");
  if (typed.length === 0) return bits.map((lane) => (lane && name[0] === "z" ? `0x${lane.toString(16)}` : `${lane}`));
  return Array.from({ length: Math.max(bits.length, typed.length) }, (_, lane) => typed[lane % typed.length]);
}

export function withLane(example: Example, name: string, lane: number, text: string): Example {
  const lanes = startingLanes(example, name);
  if (lanesOf(text).length !== 1) throw new InputError("expected one value, such as 1.5, inf, nan or 0x3f80");
  if (lane >= lanes.length) throw new InputError(`${name} has only ${lanes.length} lanes at the start`);
  return withRegister(example, name, lanes.with(lane, text.trim()).join(", "));
}
