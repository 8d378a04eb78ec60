import {
  abs,
  bitsOf,
  convert,
  countLeadingSignBits,
  countLeadingZeros,
  countOnes,
  defineOperation,
  type Expression,
  equal,
  max,
  negate,
  not,
  p,
  pick,
  rangeOf,
  reverseBits,
  reverseBytes,
  rotateRight,
  selectBits,
  z,
} from "@bfsim/behaviour";
import { unsignedReciprocalEstimate, unsignedReciprocalSqrtEstimate } from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { active, bySign, setActive, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { binary, prefixableUnderPg, sizes, T } from "../operands.js";
import { sve, sve2, sve2p1OrSme, sve2p2 } from "../requirements.js";

type Unary = (n: Expression) => Expression;

/** A form that zeroes and one that merges. `row` gives bits 31 to 13 for each, from the bit that is set to merge. */
function unary(
  mnemonic: string,
  row: (M: number) => string,
  typeOf: TypeOf,
  operation: Unary,
  allowed = T,
  toMerge = sve,
): Forms {
  return ["z", "m"].map((qualifier, M) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.<T>, <Pg>/${qualifier}, <Zn>.<T>`,
      encoding: `${row(M)} Pg:3 Zn:5 Zd:5`,
      operands: { T: allowed },
      requires: M ? toMerge : sve2p2,
      prefixable: M ? prefixableUnderPg("Zd") : undefined,
      behaviour: ({ Zd, Pg, Zn, T }) => setActive(Zd, operation(z(Zn, typeOf(T))), active(Pg, T), M === 1),
    }),
  );
}

function ofSve(mnemonic: string, opc: string, typeOf: TypeOf, operation: Unary, allowed = T): Forms {
  return unary(mnemonic, (M) => `00000100 T:2 0 ${M} ${opc} 101`, typeOf, operation, allowed);
}

function ofSve2(mnemonic: string, [Q, op]: string, typeOf: TypeOf, operation: Unary, allowed = T): Forms {
  return unary(mnemonic, (M) => `01000100 T:2 00 ${Q} 0 ${1 - M} ${op} 101`, typeOf, operation, allowed, sve2);
}

/** Extends the byte, halfword or word at the bottom of each element. */
function extensions(letter: string, piece: number): Forms {
  return bySign((s, U, typeOf) =>
    ofSve(
      `${s}xt${letter}`,
      `0 ${binary(piece)} ${U}`,
      typeOf,
      (n) => convert(n.type, convert(typeOf(piece), n)),
      sizes(piece + 1, 3),
    ),
  );
}

/** Raises the least value by one, since it is the only one whose negation does not fit. */
function withoutLeast(n: Expression): Expression {
  return max(n, -rangeOf(n.type)[1]);
}

function estimate(name: string, routine: (operand: number) => number): Unary {
  return defineOperation({
    name,
    operands: ["u32"],
    result: "u32",
    compute: () => (n: bigint) => BigInt(routine(Number(n))),
  });
}

function reversal(mnemonic: string, opc: string, least: number, operation: Unary): Forms {
  return unary(mnemonic, (M) => `00000101 T:2 1001 ${opc} 10 ${1 - M}`, unsignedOf, operation, sizes(least, 3));
}

function reverseHalfwords(n: Expression): Expression {
  if (bitsOf(n.type) === 32) return rotateRight(n, 16);
  return selectBits(0x0000_ffff_0000_ffffn, rotateRight(n, 48), rotateRight(n, 16));
}

function revd(qualifier: string, M: number): Instruction {
  return defineInstruction({
    syntax: `revd <Zd>.q, <Pg>/${qualifier}, <Zn>.q`,
    encoding: `00000101 00 101110 10 ${1 - M} Pg:3 Zn:5 Zd:5`,
    requires: M ? sve2p1OrSme : sve2p2,
    behaviour({ Zd, Pg, Zn }) {
      const swapped = pick(z(Zn, "u64"), (lane) => lane ^ 1);
      const isActive = pick(p(Pg, "u64"), (lane) => lane & ~1);
      return setActive(Zd, swapped, isActive, M === 1);
    },
  });
}

export const unaries: FormGroup = defineGroup({
  mnemonics: "abs cls clz cnot cnt neg not sqabs sqneg sxtb sxth sxtw urecpe ursqrte uxtb uxth uxtw",
  encodings: ["0x000100 xx0xxxxx 101"],
  forms: () => [
    ["b", "h", "w"].map(extensions),
    ofSve("abs", "0110", signedOf, abs),
    ofSve("neg", "0111", signedOf, negate),
    ofSve("cls", "1000", signedOf, countLeadingSignBits),
    ofSve("clz", "1001", unsignedOf, countLeadingZeros),
    ofSve("cnt", "1010", unsignedOf, countOnes),
    ofSve("cnot", "1011", unsignedOf, (n) => convert(n.type, equal(n, 0))),
    ofSve("not", "1110", unsignedOf, not),
    ofSve2("sqabs", "10", signedOf, (n) => abs(withoutLeast(n))),
    ofSve2("sqneg", "11", signedOf, (n) => negate(withoutLeast(n))),
    ofSve2("urecpe", "00", unsignedOf, estimate("urecpe", unsignedReciprocalEstimate), sizes(2, 2)),
    ofSve2("ursqrte", "01", unsignedOf, estimate("ursqrte", unsignedReciprocalSqrtEstimate), sizes(2, 2)),
  ],
});

export const reversals: FormGroup = defineGroup({
  mnemonics: "rbit revb revd revh revw",
  encodings: ["00000101 xx10x1xx 10"],
  forms: () => [
    reversal("revb", "00", 1, reverseBytes),
    reversal("revh", "01", 2, reverseHalfwords),
    reversal("revw", "10", 3, (n) => rotateRight(n, 32)),
    reversal("rbit", "11", 0, reverseBits),
    ["z", "m"].map(revd),
  ],
});
