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
import type { Cpu } from "@bfsim/state";
import { constant, elementReader, filler, type Producer, predicated, unpredicated } from "./elements.js";
import { bitmask, bitmaskHalves, isShiftedByte, shiftedByte } from "./immediates.js";
import { bits, GENERAL_WIDTHS, indexAboveSize, LETTERS, prefixableUnderPg, SIZES, scalarOfT, T } from "./operands.js";
import { rearrange } from "./rearrange.js";
import { sve } from "./requirements.js";

/** DUP and CPY are always printed as MOV. */
function alsoMov(mnemonic: string, text: string, more: readonly Alias[] = []): { syntax: string; aliases: Alias[] } {
  return { syntax: `${mnemonic} ${text}`, aliases: [{ syntax: `mov ${text}` }, ...more] };
}

/** Repeats the element at an address. */
function fromElement(cpu: Cpu, size: number, from: number): Producer {
  const fill = filler(cpu, size);
  const read = elementReader(cpu, size, false);
  return (to) => fill(to, read(from), size === 3 ? read(from + 4) : 0);
}

const fromGeneral = GENERAL_WIDTHS.map(({ R, T }) => [
  defineInstruction({
    ...alsoMov("dup", `<Zd>.<T>, <${R}n|SP>`),
    encoding: "00000101 T:2 100000 001110 Rn:5 Zd:5",
    operands: { T },
    requires: sve,
    bind: ({ Zd, Rn, T }, cpu) => unpredicated(cpu, Zd, fromElement(cpu, T, 4 * cpu.readX(Rn))),
  }),
  defineInstruction({
    ...alsoMov("cpy", `<Zd>.<T>, <Pg>/m, <${R}n|SP>`),
    encoding: "00000101 T:2 101000 101 Pg:3 Rn:5 Zd:5",
    operands: { T },
    requires: sve,
    prefixable: prefixableUnderPg("Zd"),
    bind: ({ Zd, Pg, Rn, T }, cpu) => predicated(cpu, Zd, Pg, T, fromElement(cpu, T, 4 * cpu.readX(Rn))),
  }),
]);

const fromScalar = defineInstruction({
  ...alsoMov("cpy", "<Zd>.<T>, <Pg>/m, <Vn>"),
  encoding: "00000101 T:2 100000 100 Pg:3 Vn:5 Zd:5",
  operands: { T, Vn: scalarOfT },
  requires: sve,
  prefixable: prefixableUnderPg("Zd"),
  bind: ({ Zd, Pg, Vn, T }, cpu) => predicated(cpu, Zd, Pg, T, fromElement(cpu, T, cpu.readZ(Vn))),
});

function fromImmediate(size: number): Forms {
  const Zd = `<Zd>.${LETTERS[size]}`;
  const imm = size === 0 ? "0 imm:8" : "imm:9";
  // FMOV's own immediate cannot be zero.
  const floatZero = (text: string, where: Alias["where"]): Alias[] =>
    size === 0 ? [] : [{ syntax: `fmov ${text}, #0.0`, where, printed: false }];
  return [
    defineInstruction({
      ...alsoMov("dup", `${Zd}, #<imm>`, floatZero(Zd, { imm: 0 })),
      encoding: `00100101 ${bits(size)} 111000 11 ${imm} Zd:5`,
      operands: { imm: shiftedByte(size, true) },
      requires: sve,
      bind: ({ Zd, imm }, cpu) => unpredicated(cpu, Zd, constant(cpu, size, imm)),
    }),
    defineInstruction({
      ...alsoMov("cpy", `${Zd}, <Pg>/<M>, #<imm>`, floatZero(`${Zd}, <Pg>/m`, { imm: 0, M: 1 })),
      encoding: `00000101 ${bits(size)} 01 Pg:4 0 M:1 ${imm} Zd:5`,
      operands: { imm: shiftedByte(size, true), M: choice(["z", "m"]) },
      requires: sve,
      prefixable: prefixableUnderPg("Zd", size),
      bind: ({ Zd, Pg, M, imm }, cpu) => predicated(cpu, Zd, Pg, size, constant(cpu, size, imm), M === 1),
    }),
  ];
}

function fromIndexed(size: number): Instruction {
  const letter = LETTERS[size];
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
    bind({ Zd, Zn, index }, cpu) {
      const from = cpu.readZ(Zn);
      if (index << size >= cpu.vectorBytes) return unpredicated(cpu, Zd, constant(cpu, 0, 0));
      if (size === 4) return rearrange(cpu, [Zd], [Zn], size, () => index);
      return unpredicated(cpu, Zd, fromElement(cpu, size, from + (index << size)));
    },
  });
}

const dupm = defineInstruction({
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
  bind: ({ Zd, imm }, cpu) => unpredicated(cpu, Zd, constant(cpu, 3, ...bitmaskHalves(imm))),
});

// Where a MOV can be either, LLVM assembles DUP, so DUPM comes last.
export const broadcasts: FormGroup = defineGroup({
  mnemonics: "cpy dup dupm fmov mov",
  encodings: ["00000101 110000", "00000101 xx01xxxx 0", "00000101 xx1xxxxx 001000", "00x00101 xx1xx000"],
  forms: () => [fromGeneral, fromScalar, SIZES.map(fromImmediate), [...SIZES, 4].map(fromIndexed), dupm],
});
