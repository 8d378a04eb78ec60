import {
  and,
  convert,
  type Expression,
  equal,
  flags,
  holds,
  not,
  notEqual,
  or,
  rotateRight,
  setFlags,
  shiftLeft,
  special,
  unsigned,
  x,
  xor,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { needing } from "./requirements.js";

type Flags = Record<"n" | "z" | "c" | "v", Expression>;

/** The conditions MI, EQ, CS and VS each test one flag. */
function currentFlags(): Flags {
  return { n: holds(4), z: holds(0), c: holds(2), v: holds(6) };
}

function ofFlags(
  mnemonic: string,
  opcode: string,
  feature: string,
  change: (old: Flags) => Partial<Flags>,
): Instruction {
  return defineInstruction({
    syntax: mnemonic,
    encoding: `1101010100 0 00 000 0100 ${opcode} 11111`,
    requires: needing(feature),
    behaviour: () => setFlags(flags(change(currentFlags()))),
  });
}

function rmif(): Instruction {
  return defineInstruction({
    syntax: "rmif <Xn>, #<shift>, #<mask>",
    encoding: "1 0 1 11010000 shift:6 00001 Rn:5 0 mask:4",
    requires: needing("flagm"),
    behaviour({ Rn, shift, mask }) {
      const inserted = shiftLeft(convert("u32", rotateRight(x(Rn), shift)), 28);
      return setFlags(or(and(inserted, mask << 28), and(special("nzcv"), ~(mask << 28))));
    },
  });
}

/** Sets the flags as if a W register held the exact result of arithmetic on bytes or halfwords. */
function setf(bits: 8 | 16): Instruction {
  return defineInstruction({
    syntax: `setf${bits} <Wn>`,
    encoding: `0 0 1 11010000 000000 ${bits === 16 ? 1 : 0} 0010 Rn:5 0 1101`,
    requires: needing("flagm"),
    behaviour({ Rn }) {
      const [sign, above] = [bits - 1, bits].map((bit) => notEqual(and(x(Rn, "u32"), 1 << bit), 0));
      return setFlags(
        flags({ ...currentFlags(), n: sign, z: equal(x(Rn, unsigned(bits / 8)), 0), v: xor(sign, above) }),
      );
    },
  });
}

export const flagManipulation: FormGroup = defineGroup({
  mnemonics: "axflag cfinv rmif setf16 setf8 xaflag",
  encodings: ["11010101 00000000 0100", "x0111010 000xxxxx xx00"],
  forms: () => [
    ofFlags("cfinv", "(0000) 000", "flagm", (old) => ({ ...old, c: not(old.c) })),
    ofFlags("xaflag", "(0000) 001", "flagm2", ({ z, c }) => ({
      n: not(or(z, c)),
      z: and(z, c),
      c: or(z, c),
      v: and(z, not(c)),
    })),
    ofFlags("axflag", "(0000) 010", "flagm2", ({ z, c, v }) => ({ z: or(z, v), c: and(c, not(v)) })),
    rmif(),
    setf(8),
    setf(16),
  ],
});
