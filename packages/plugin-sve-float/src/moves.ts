import { float, floatConstant, p, set, z } from "@bfsim/behaviour";
import { choice, defineGroup, defineInstruction, type FormGroup, floatImmediate } from "@bfsim/registry";
import { sve } from "./requirements.js";

export const moves: FormGroup = defineGroup({
  mnemonics: "fcpy fdup fmov",
  encodings: ["00000101 xx01xxxx 110", "00100101 xx111001 110"],
  forms() {
    const operands = { T: choice([undefined, "h", "s", "d"]), imm: floatImmediate() };
    return [
      defineInstruction({
        syntax: "fdup <Zd>.<T>, #<imm>",
        encoding: "00100101 T:2 111 00 1 11 0 imm:8 Zd:5",
        operands,
        requires: sve,
        aliases: [{ syntax: "fmov <Zd>.<T>, #<imm>" }],
        behaviour: ({ Zd, T, imm }) =>
          set(z(Zd, float(1 << T)), floatConstant(float(1 << T), operands.imm.numberOf(imm))),
      }),
      defineInstruction({
        syntax: "fcpy <Zd>.<T>, <Pg>/m, #<imm>",
        encoding: "00000101 T:2 01 Pg:4 110 imm:8 Zd:5",
        operands,
        requires: sve,
        aliases: [{ syntax: "fmov <Zd>.<T>, <Pg>/m, #<imm>" }],
        prefixable: { destination: "Zd", predicate: "Pg", elementBytes: ({ T }) => 1 << T },
        behaviour: ({ Zd, Pg, T, imm }) =>
          set(z(Zd, float(1 << T)), floatConstant(float(1 << T), operands.imm.numberOf(imm)), { when: p(Pg, 1 << T) }),
      }),
    ];
  },
});
