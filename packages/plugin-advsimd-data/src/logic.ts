import {
  and,
  countLeadingSignBits,
  countLeadingZeros,
  countOnes,
  type Expression,
  kept,
  not,
  or,
  reverseBits,
  rotateRight,
  selectBits,
  set,
  unsigned,
  v,
  xor,
} from "@bfsim/behaviour";
import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
} from "@bfsim/registry";
import { type OfTwo, type Traits, threeSame, twoRegisters } from "./classes.js";
import { requires } from "./requirements.js";
import { NARROW_VECTOR, type Shape, VECTORS } from "./shapes.js";

/** Vectors of bytes, in an encoding that has more of the opcode where others have the size. */
function bytesWith(sizeBits: string): Shape[] {
  return [{ ...VECTORS[0], sizeBits }];
}

function bitwise(mnemonic: string, U: number, opc: string, operation: OfTwo, traits?: Traits): Forms {
  return threeSame(mnemonic, U, "00011", bytesWith(opc), operation, { sign: unsigned, ...traits });
}

const mov: Alias = {
  syntax: "mov <Vd>.<T>, <Vn>.<T>",
  operands: { T: fromFields(["Q"], choice(["8b", "16b"], { "4h": 0, "2s": 0, "1d": 0, "8h": 1, "4s": 1, "2d": 1 })) },
  where: { Rm: "Rn" },
};

export const logic: FormGroup = defineGroup({
  mnemonics: "and bic bif bit bsl cls clz cnt eor mov mvn not orn orr rbit",
  encodings: ["0xx01110 xx100000 010x10", "0xx01110 xx1xxxxx 000111"],
  forms: () => [
    bitwise("and", 0, "00", (n, m) => and(n, m)),
    bitwise("bic", 0, "01", (n, m) => and(n, not(m)), { cancels: true }),
    bitwise("orr", 0, "10", (n, m) => (n === m ? n : or(n, m)), { aliases: () => [mov] }),
    bitwise("orn", 0, "11", (n, m) => or(n, not(m))),
    bitwise("eor", 1, "00", (n, m) => xor(n, m), { cancels: true }),
    bitwise("bsl", 1, "01", (n, m, d) => selectBits(d, n, m)),
    bitwise("bit", 1, "10", (n, m, d) => selectBits(m, n, kept(d))),
    bitwise("bif", 1, "11", (n, m, d) => selectBits(m, kept(d), n)),
    twoRegisters("not", 1, "00101", bytesWith("00"), not, {
      sign: unsigned,
      aliases: () => [{ syntax: "mvn <Vd>.<T>, <Vn>.<T>" }],
    }),
    twoRegisters("rbit", 1, "00101", bytesWith("01"), reverseBits, { sign: unsigned }),
    twoRegisters("cnt", 0, "00101", bytesWith("00"), countOnes, { sign: unsigned }),
    twoRegisters("cls", 0, "00100", [NARROW_VECTOR], countLeadingSignBits),
    twoRegisters("clz", 1, "00100", [NARROW_VECTOR], countLeadingZeros, { sign: unsigned }),
  ],
});

function ofThreeSources(
  mnemonic: string,
  op0: string,
  operation: (n: Expression, m: Expression, a: Expression) => Expression,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.16b, <Vn>.16b, <Vm>.16b, <Va>.16b`,
    encoding: `11001110 0 ${op0} Rm:5 0 Ra:5 Rn:5 Rd:5`,
    requires,
    behaviour: ({ Rd, Rn, Rm, Ra }) =>
      set(v(Rd, "u8", 16), operation(v(Rn, "u8", 16), v(Rm, "u8", 16), v(Ra, "u8", 16))),
  });
}

/** Compilers use these for plain logic. They need no feature, since bfsim does not name the partly modelled SHA3. */
export const sha3Logic: FormGroup = defineGroup({
  mnemonics: "bcax eor3 rax1 xar",
  encodings: ["11001110 00xxxxxx 0", "11001110 011xxxxx 100011", "11001110 100"],
  forms: () => [
    ofThreeSources("eor3", "00", xor),
    ofThreeSources("bcax", "01", (n, m, a) => xor(n, and(m, not(a)))),
    defineInstruction({
      syntax: "rax1 <Vd>.2d, <Vn>.2d, <Vm>.2d",
      encoding: "11001110 011 Rm:5 100011 Rn:5 Rd:5",
      requires,
      behaviour: ({ Rd, Rn, Rm }) => set(v(Rd, "u64", 2), xor(v(Rn, "u64", 2), rotateRight(v(Rm, "u64", 2), 63))),
    }),
    defineInstruction({
      syntax: "xar <Vd>.2d, <Vn>.2d, <Vm>.2d, #<imm>",
      encoding: "11001110 100 Rm:5 imm:6 Rn:5 Rd:5",
      requires,
      behaviour: ({ Rd, Rn, Rm, imm }) => set(v(Rd, "u64", 2), rotateRight(xor(v(Rn, "u64", 2), v(Rm, "u64", 2)), imm)),
    }),
  ],
});
