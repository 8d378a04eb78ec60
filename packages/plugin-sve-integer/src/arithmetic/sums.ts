// Sums, differences and extrema, in elements of one size.
import {
  absoluteDifference,
  add,
  and,
  constant,
  convert,
  type Expression,
  even,
  halvingAdd,
  halvingSub,
  interleave,
  less,
  max,
  min,
  not,
  odd,
  or,
  reinterpret,
  saturatingAdd,
  saturatingSub,
  signed,
  sub,
  unsigned,
  z,
} from "@bfsim/behaviour";
import { choice, defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { byPart, bySign, PARTS, setZ, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { shiftedByte } from "../immediates.js";
import { binary, LETTERS, SIZES } from "../operands.js";
import { sve, sve2, sve2p1OrSme } from "../requirements.js";
import { type Binary, merging, reversed, unpredicated, withByte } from "../shapes.js";

const inSve = { requires: sve };

/** The immediate is unsigned, whatever the elements are. */
function withShiftedByte(mnemonic: string, opc: string, typeOf: TypeOf, operation: Binary): Forms {
  return SIZES.map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Zdn>.${LETTERS[size]}, <Zdn>.${LETTERS[size]}, #<imm>`,
      encoding: `00100101 ${binary(size)} 100 ${opc} 11 ${size === 0 ? "0 imm:8" : "imm:9"} Zdn:5`,
      operands: { imm: shiftedByte(size, false) },
      requires: sve,
      prefixable: { destination: "Zdn" },
      behaviour: ({ Zdn, imm }) => setZ(Zdn, operation(z(Zdn, typeOf(size)), constant(unsignedOf(size), imm))),
    }),
  );
}

function wrapping(mnemonic: string, opc: string, operation: Binary): Forms {
  return [
    merging(mnemonic, `00000100 T:2 000 ${opc} 000`, signedOf, operation, inSve),
    withShiftedByte(mnemonic, opc, signedOf, (n, imm) => operation(n, convert(n.type, imm))),
  ];
}

function saturating(mnemonic: string, S: number, U: number, typeOf: TypeOf, operation: Binary): Forms {
  return [
    unpredicated(mnemonic, `00000100 T:2 1 Zm:5 0001 ${S} ${U}`, typeOf, (n, m) => operation(n, m), inSve),
    merging(mnemonic, `01000100 T:2 0110 ${S} ${U} 100`, typeOf, operation),
    withShiftedByte(mnemonic, `1 ${S} ${U}`, typeOf, operation),
  ];
}

/** Combines adjacent elements: those of the first source into the even results, and those of the second into the odd. */
function pairwise(mnemonic: string, opc: string, typeOf: TypeOf, operation: Binary): Instruction {
  const ofPairs: Binary = (n, m) => operation(interleave(even(n), even(m)), interleave(odd(n), odd(m)));
  return merging(mnemonic, `01000100 T:2 010 ${opc} 101`, typeOf, ofPairs);
}

/** Each pair of elements is a sum and its carry. The carry comes in from the top element of Zm's pair. */
function withCarry(stem: string, S: number): Forms {
  return byPart((t, top) => [
    defineInstruction({
      syntax: `${stem}${t} <Zda>.<T>, <Zn>.<T>, <Zm>.<T>`,
      encoding: `01000101 ${S} T:1 0 Zm:5 11010 ${top} Zn:5 Zda:5`,
      operands: { T: choice(["s", "d"]) },
      requires: sve2,
      prefixable: { destination: "Zda" },
      behaviour({ Zda, Zn, Zm, T }) {
        const type = unsignedOf(2 + T);
        const [before, term] = [even(z(Zda, type)), PARTS[top](z(Zn, type))];
        const partial = add(before, S ? not(term) : term);
        const sum = add(partial, and(odd(z(Zm, type)), 1));
        return setZ(Zda, interleave(sum, convert(type, or(less(partial, before), less(sum, partial)))));
      },
    }),
  ]);
}

/** A register minus itself is zero whatever it holds, so that does not count as reading it. */
function difference(n: Expression, m: Expression): Expression {
  return n === m ? constant(n.type, 0) : sub(n, m);
}

export const sums: FormGroup = defineGroup({
  mnemonics: "adclb adclt add sbclb sbclt sub subr",
  encodings: ["00000100 xx0000xx 000", "00000100 xx1xxxxx 00000", "00100101 xx1000xx 11", "01000101 xx0xxxxx 11010"],
  forms: () => [
    unpredicated("add", "00000100 T:2 1 Zm:5 000000", signedOf, add, inSve),
    unpredicated("sub", "00000100 T:2 1 Zm:5 000001", signedOf, difference, inSve),
    wrapping("add", "000", add),
    wrapping("sub", "001", sub),
    wrapping("subr", "011", reversed(sub)),
    ["adcl", "sbcl"].map(withCarry),
  ],
});

export const extrema: FormGroup = defineGroup({
  mnemonics: "saba sabd sclamp smax smin uaba uabd uclamp umax umin",
  encodings: ["00000100 xx001xxx 000", "00100101 xx1010xx 110", "01000100 xx0xxxxx 11000", "01000101 xx0xxxxx 11111"],
  forms: () =>
    bySign((s, U, typeOf) => [
      merging(`${s}max`, `00000100 T:2 00100 ${U} 000`, typeOf, max, inSve),
      merging(`${s}min`, `00000100 T:2 00101 ${U} 000`, typeOf, min, inSve),
      merging(`${s}abd`, `00000100 T:2 00110 ${U} 000`, typeOf, absoluteDifference, inSve),
      withByte(`${s}max`, `0100 ${U}`, typeOf, max),
      withByte(`${s}min`, `0101 ${U}`, typeOf, min),
      unpredicated(
        `${s}aba`,
        `01000101 T:2 0 Zm:5 11111 ${U}`,
        typeOf,
        (n, m, d) => add(d, convert(d.type, absoluteDifference(n, m))),
        { accumulates: true },
      ),
      unpredicated(`${s}clamp`, `01000100 T:2 0 Zm:5 11000 ${U}`, typeOf, (n, m, d) => min(max(n, d), m), {
        requires: sve2p1OrSme,
        accumulates: true,
      }),
    ]),
});

export const saturatingSums: FormGroup = defineGroup({
  mnemonics: "sqadd sqsub sqsubr suqadd uqadd uqsub uqsubr usqadd",
  encodings: ["00000100 xx1xxxxx 0001", "00100101 xx1001xx 11", "01000100 xx011xxx 100"],
  forms: () => [
    bySign((s, U, typeOf) => [
      saturating(`${s}qadd`, 0, U, typeOf, saturatingAdd),
      saturating(`${s}qsub`, 1, U, typeOf, saturatingSub),
      merging(`${s}qsubr`, `01000100 T:2 01111 ${U} 100`, typeOf, reversed(saturatingSub)),
    ]),
    merging("suqadd", "01000100 T:2 011100 100", signedOf, (n, m) =>
      saturatingAdd(n, reinterpret(unsigned(m.type), m)),
    ),
    merging("usqadd", "01000100 T:2 011101 100", unsignedOf, (n, m) =>
      saturatingAdd(n, reinterpret(signed(m.type), m)),
    ),
  ],
});

export const halvingAndPairwise: FormGroup = defineGroup({
  mnemonics: "addp shadd shsub shsubr smaxp sminp srhadd uhadd uhsub uhsubr umaxp uminp urhadd",
  encodings: ["01000100 xx010xxx 10"],
  forms: () => [
    pairwise("addp", "001", signedOf, add),
    bySign((s, U, typeOf) => [
      merging(`${s}hadd`, `01000100 T:2 01000 ${U} 100`, typeOf, halvingAdd),
      merging(`${s}hsub`, `01000100 T:2 01001 ${U} 100`, typeOf, halvingSub),
      merging(`${s}rhadd`, `01000100 T:2 01010 ${U} 100`, typeOf, (n, m) => halvingAdd(n, m, { rounds: true })),
      merging(`${s}hsubr`, `01000100 T:2 01011 ${U} 100`, typeOf, reversed(halvingSub)),
      pairwise(`${s}maxp`, `10 ${U}`, typeOf, max),
      pairwise(`${s}minp`, `11 ${U}`, typeOf, min),
    ]),
  ],
});
