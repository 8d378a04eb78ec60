// A load-exclusive puts its address and size in the monitor. A store-exclusive stores only if both match.

import {
  and,
  type Behaviour,
  bytesOf,
  convert,
  type Expression,
  equal,
  fault,
  interleave,
  lane,
  load,
  not,
  requireWithinGranule,
  set,
  special,
  store,
  type Type,
  x,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, type Operands } from "@bfsim/registry";
import { needing } from "./requirements.js";
import { DATA, type Datum, DOUBLEWORD, sizeBits, WORD } from "./variants.js";

const BASE = "[<Xn|SP>(?, #0)]";

function loadExclusive(type: Type, address: Expression, registers: readonly number[]): Behaviour {
  const size = registers.length * bytesOf(type);
  const loaded = load(type, address, { count: registers.length });
  return [
    requireWithinGranule(address, size),
    registers.map((number, at) => set(x(number, type), loaded.varies ? lane(loaded, at) : loaded)),
    set(special("exclusiveAddress"), address),
    set(special("exclusiveSize"), size),
  ];
}

function storeExclusive(type: Type, address: Expression, registers: readonly number[], status: number): Behaviour {
  const size = registers.length * bytesOf(type);
  const isHeld = and(equal(special("exclusiveSize"), size), equal(special("exclusiveAddress"), address));
  const value = interleave(...registers.map((number) => x(number, type)));
  return [
    requireWithinGranule(address, size),
    store(address, value, { count: registers.length, when: isHeld }),
    set(x(status, "u32"), convert("u32", not(isHeld))),
    set(special("exclusiveSize"), 0),
  ];
}

function statusOverlap({ Rs, Rt, Rt2, Rn }: Operands): string | undefined {
  if (Rs === Rn) return "the register for the status cannot also be the base";
  return Rs === Rt || Rs === Rt2 ? "the register for the status cannot also be stored" : undefined;
}

function ofOne({ type, R, suffix }: Datum, o0: 0 | 1): Instruction[] {
  return [
    defineInstruction({
      syntax: `${o0 ? "ldaxr" : "ldxr"}${suffix} <${R}t>, ${BASE}`,
      encoding: `${sizeBits(type)} 001000 0 1 0 (11111) ${o0} (11111) Rn:5 Rt:5`,
      requires: needing(),
      behaviour: ({ Rt, Rn }) => loadExclusive(type, x(Rn), [Rt]),
    }),
    defineInstruction({
      syntax: `${o0 ? "stlxr" : "stxr"}${suffix} <Ws>, <${R}t>, ${BASE}`,
      encoding: `${sizeBits(type)} 001000 0 0 0 Rs:5 ${o0} (11111) Rn:5 Rt:5`,
      requires: needing(),
      unpredictable: statusOverlap,
      behaviour: ({ Rs, Rt, Rn }) => storeExclusive(type, x(Rn), [Rt], Rs),
    }),
  ];
}

function ofPair({ type, R }: Datum, o0: 0 | 1): Instruction[] {
  return [
    defineInstruction({
      syntax: `${o0 ? "ldaxp" : "ldxp"} <${R}t>, <${R}t2>, ${BASE}`,
      encoding: `${sizeBits(type)} 001000 0 1 1 (11111) ${o0} Rt2:5 Rn:5 Rt:5`,
      requires: needing(),
      // LLVM assembles the unpredictable case, so it faults only when it runs.
      behaviour: ({ Rt, Rt2, Rn }) =>
        Rt === Rt2
          ? fault("unpredictable", "a pair cannot be loaded into one register")
          : loadExclusive(type, x(Rn), [Rt, Rt2]),
    }),
    defineInstruction({
      syntax: `${o0 ? "stlxp" : "stxp"} <Ws>, <${R}t>, <${R}t2>, ${BASE}`,
      encoding: `${sizeBits(type)} 001000 0 0 1 Rs:5 ${o0} Rt2:5 Rn:5 Rt:5`,
      requires: needing(),
      unpredictable: statusOverlap,
      behaviour: ({ Rs, Rt, Rt2, Rn }) => storeExclusive(type, x(Rn), [Rt, Rt2], Rs),
    }),
  ];
}

export const exclusives: FormGroup = defineGroup({
  mnemonics: "ldaxp ldaxr ldaxrb ldaxrh ldxp ldxr ldxrb ldxrh stlxp stlxr stlxrb stlxrh stxp stxr stxrb stxrh",
  encodings: ["1x001000 0x1", "xx001000 0x0"],
  forms: () =>
    ([0, 1] as const).map((o0) => [DATA.map((datum) => ofOne(datum, o0)), ofPair(WORD, o0), ofPair(DOUBLEWORD, o0)]),
});
