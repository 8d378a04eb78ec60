// Arithmetic whose results wrap, and are as wide as its operands.
import {
  abs,
  absoluteDifference,
  add,
  convert,
  defineOperation,
  halvingAdd,
  halvingSub,
  max,
  min,
  negate,
  sub,
  unsigned,
} from "@bfsim/behaviour";
import { unsignedReciprocalEstimate, unsignedReciprocalSqrtEstimate } from "@bfsim/bfloat16/softfloat";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type OfTwo, threeSame, twoRegisters } from "./classes.js";
import { NARROW_VECTOR, SIGNS, VECTOR_OR_D, VECTORS } from "./shapes.js";

export const addDifference: OfTwo = (n, m, d) => add(d, convert(d.type, absoluteDifference(n, m)));

function estimate(mnemonic: string, U: number, routine: (operand: number) => number): Forms {
  const operation = defineOperation({
    name: mnemonic,
    operands: ["u32"],
    result: "u32",
    compute: () => (operand: bigint) => BigInt(routine(Number(operand))),
  });
  return twoRegisters(mnemonic, U, "11100", [VECTORS[2]], (n) => operation(n), { sign: unsigned });
}

export const arithmetic: FormGroup = defineGroup({
  mnemonics: `abs add neg saba sabd shadd shsub smax smin srhadd sub uaba uabd uhadd uhsub umax umin urecpe
    urhadd ursqrte`,
  encodings: [
    "0xx01110 xx1xxxxx 00xx01",
    "0xx01110 xx1xxxxx 011xx1",
    "0xxx1110 xx10000x 1xxx10",
    "0xxx1110 xx1xxxxx 100001",
  ],
  forms: () => [
    threeSame("add", 0, "10000", VECTOR_OR_D, add),
    threeSame("sub", 1, "10000", VECTOR_OR_D, sub, { cancels: true }),
    twoRegisters("abs", 0, "01011", VECTOR_OR_D, abs),
    twoRegisters("neg", 1, "01011", VECTOR_OR_D, negate),
    SIGNS.map(({ letter, U, sign }) => [
      threeSame(`${letter}max`, U, "01100", [NARROW_VECTOR], max, { sign }),
      threeSame(`${letter}min`, U, "01101", [NARROW_VECTOR], min, { sign }),
      threeSame(`${letter}abd`, U, "01110", [NARROW_VECTOR], absoluteDifference, { sign, resultSign: unsigned }),
      threeSame(`${letter}aba`, U, "01111", [NARROW_VECTOR], addDifference, { sign }),
      threeSame(`${letter}hadd`, U, "00000", [NARROW_VECTOR], (n, m) => halvingAdd(n, m), { sign }),
      threeSame(`${letter}rhadd`, U, "00010", [NARROW_VECTOR], (n, m) => halvingAdd(n, m, { rounds: true }), { sign }),
      threeSame(`${letter}hsub`, U, "00100", [NARROW_VECTOR], halvingSub, { sign }),
    ]),
    estimate("urecpe", 0, unsignedReciprocalEstimate),
    estimate("ursqrte", 1, unsignedReciprocalSqrtEstimate),
  ],
});
