import { constant, indexed, lane, scalar, x, z } from "@bfsim/behaviour";
import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  type Instruction,
  register,
} from "@bfsim/registry";
import { active, setActive, setZ, signedOf, unsignedOf } from "../elements.js";
import { bitmask, bitmaskConstant, isShiftedByte, shiftedByte } from "../immediates.js";
import {
  binary,
  GENERAL_WIDTHS,
  indexAboveSize,
  LETTERS,
  prefixableUnderPg,
  SIZES,
  scalarOfT,
  T,
} from "../operands.js";
import { sve, sve2p1 } from "../requirements.js";

/** DUP and CPY are always printed as MOV. */
function alsoMov(mnemonic: string, text: string, more: readonly Alias[] = []): { syntax: string; aliases: Alias[] } {
  return { syntax: `${mnemonic} ${text}`, aliases: [{ syntax: `mov ${text}` }, ...more] };
}

function fromGeneral(): Forms {
  return GENERAL_WIDTHS.map(({ R, T }) => [
    defineInstruction({
      ...alsoMov("dup", `<Zd>.<T>, <${R}n|SP>`),
      encoding: "00000101 T:2 100000 001110 Rn:5 Zd:5",
      operands: { T },
      requires: sve,
      behaviour: ({ Zd, Rn, T }) => setZ(Zd, x(Rn, unsignedOf(T))),
    }),
    defineInstruction({
      ...alsoMov("cpy", `<Zd>.<T>, <Pg>/m, <${R}n|SP>`),
      encoding: "00000101 T:2 101000 101 Pg:3 Rn:5 Zd:5",
      operands: { T },
      requires: sve,
      prefixable: prefixableUnderPg("Zd"),
      behaviour: ({ Zd, Pg, Rn, T }) => setZ(Zd, x(Rn, unsignedOf(T)), active(Pg, T)),
    }),
  ]);
}

function fromScalar(): Instruction {
  return defineInstruction({
    ...alsoMov("cpy", "<Zd>.<T>, <Pg>/m, <Vn>"),
    encoding: "00000101 T:2 100000 100 Pg:3 Vn:5 Zd:5",
    operands: { T, Vn: scalarOfT },
    requires: sve,
    prefixable: prefixableUnderPg("Zd"),
    behaviour: ({ Zd, Pg, Vn, T }) => setZ(Zd, scalar(Vn, unsignedOf(T)), active(Pg, T)),
  });
}

function fromImmediate(size: number): Forms {
  const Zd = `<Zd>.${LETTERS[size]}`;
  const imm = size === 0 ? "0 imm:8" : "imm:9";
  // FMOV's own immediate cannot be zero.
  const floatZero = (text: string, where: Alias["where"]): Alias[] =>
    size === 0 ? [] : [{ syntax: `fmov ${text}, #0.0`, where, printed: false }];
  return [
    defineInstruction({
      ...alsoMov("dup", `${Zd}, #<imm>`, floatZero(Zd, { imm: 0 })),
      encoding: `00100101 ${binary(size)} 111000 11 ${imm} Zd:5`,
      operands: { imm: shiftedByte(size, true) },
      requires: sve,
      behaviour: ({ Zd, imm }) => setZ(Zd, constant(signedOf(size), imm)),
    }),
    defineInstruction({
      ...alsoMov("cpy", `${Zd}, <Pg>/<M>, #<imm>`, floatZero(`${Zd}, <Pg>/m`, { imm: 0, M: 1 })),
      encoding: `00000101 ${binary(size)} 01 Pg:4 0 M:1 ${imm} Zd:5`,
      operands: { imm: shiftedByte(size, true), M: choice(["z", "m"]) },
      requires: sve,
      prefixable: prefixableUnderPg("Zd", size),
      behaviour: ({ Zd, Pg, M, imm }) => setActive(Zd, constant(signedOf(size), imm), active(Pg, size), M === 1),
    }),
  ];
}

/** An index past the end of the vector gives zero. */
function fromIndexed(size: number): Instruction {
  const [letter, type] = [LETTERS[size], unsignedOf(size)];
  const text = `<Zd>.${letter}, <Zn>.${letter}[<index>]`;
  const [first, second, ...tsz] = indexAboveSize(7, size);
  return defineInstruction({
    syntax: `dup ${text}`,
    encoding: `00000101 ${first} ${second} 1 ${tsz.join(" ")} 001000 Zn:5 Zd:5`,
    aliases: [
      {
        syntax: `mov <Zd>.${letter}, <Vn>`,
        operands: { Vn: fromFields(["Zn"], register(letter)) },
        where: { index: 0 },
      },
      { syntax: `mov ${text}` },
    ],
    requires: sve,
    behaviour: ({ Zd, Zn, index }, { vectorBytes }) =>
      setZ(Zd, index << size < vectorBytes ? lane(z(Zn, type), index) : constant(type, 0)),
  });
}

function dupq(size: number): Instruction {
  return defineInstruction({
    syntax: `dupq <Zd>.${LETTERS[size]}, <Zn>.${LETTERS[size]}[<index>]`,
    encoding: `00000101 001 ${indexAboveSize(5, size).join(" ")} 001001 Zn:5 Zd:5`,
    requires: sve2p1,
    behaviour: ({ Zd, Zn, index }) => setZ(Zd, indexed(z(Zn, unsignedOf(size)), index)),
  });
}

function dupm(): Instruction {
  return defineInstruction({
    syntax: "dupm <Zd>.d, #<imm>",
    encoding: "00000101 11 0000 imm:13 Zd:5",
    operands: { imm: bitmask(3) },
    aliases: [
      ...[1, 2, 3].map(
        (size): Alias => ({
          syntax: `mov <Zd>.${LETTERS[size]}, #<imm>`,
          operands: { imm: bitmask(size, "mov") },
          printed: ({ imm }) => !isShiftedByte(imm),
        }),
      ),
      ...[0, 1, 2].map((size) => ({ syntax: `dupm <Zd>.${LETTERS[size]}, #<imm>`, operands: { imm: bitmask(size) } })),
    ],
    requires: sve,
    behaviour: ({ Zd, imm }) => setZ(Zd, bitmaskConstant(imm)),
  });
}

// Where a MOV can be either, LLVM assembles DUP, so DUPM comes last.
export const broadcasts: FormGroup = defineGroup({
  mnemonics: "cpy dup dupm dupq fmov mov",
  encodings: ["00000101 110000", "00000101 xx01xxxx 0", "00000101 xx1xxxxx 00100", "00x00101 xx1xx000"],
  forms: () => [
    fromGeneral(),
    fromScalar(),
    SIZES.map(fromImmediate),
    [...SIZES, 4].map(fromIndexed),
    SIZES.map(dupq),
    dupm(),
  ],
});
