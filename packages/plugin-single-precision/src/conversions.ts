import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { SHAPES, twoRegisters, VECTOR } from "./advsimd-shapes.js";
import { fromFixedPoint, toFixedPoint } from "./fixed-point.js";
import { raisingFlags } from "./flags.js";
import { GROUPS } from "./groups.js";
import { advancedSimd, floatingPoint, scalarConversion, sme2, sve, sveZeroing } from "./requirements.js";
import type { Rounding } from "./rounding.js";
import { assignEach } from "./v-register.js";

interface Conversion {
  readonly mnemonic: string;
  readonly toFloat: boolean;
  /** 1 for unsigned integers. */
  readonly U: 0 | 1;
  /** For those that name a rounding other than toward zero. They have only general-register and vector forms here. */
  readonly named?: { readonly rounding: Rounding; readonly general: string; readonly row: `${0 | 1} ${string}` };
}

/** Lays out the work, given a function that converts from one index of `cpu.words` to another. */
type Layout = (convert: (to: number, from: number) => void) => Step;

function converting(
  cpu: Cpu,
  { toFloat, U, named }: Conversion,
  bits: number,
  fractionBits: number,
  layout: Layout,
): Step {
  const converter = toFloat ? fromFixedPoint : toFixedPoint;
  return raisingFlags(cpu, (environment) =>
    layout(converter(cpu.words, { bits, unsigned: U === 1, fractionBits, rounding: named?.rounding }, environment)),
  );
}

function fractionBitsUpTo(bits: number): OperandKind {
  return immediate({ bias: bits, scale: -1 });
}

function withGeneralRegister(conversion: Conversion, bits: 32 | 64): Forms {
  const { mnemonic, toFloat, U, named } = conversion;
  const general = bits === 64 ? "X" : "W";
  const syntax = `${mnemonic} ${toFloat ? `<Sd>, <${general}n>` : `<${general}d>, <Sn>`}`;
  const top = `${bits === 64 ? 1 : 0} 0011110 00`;
  const opcode = `${named?.general ?? (toFloat ? "00 01" : "11 00")} ${U}`;
  const bind: Instruction["bind"] = ({ Rd, Rn, fbits = 0 }, cpu) =>
    converting(cpu, conversion, bits, fbits, (convert) => {
      const { words } = cpu;
      const from = toFloat ? cpu.readX(Rn) : cpu.readZ(Rn) >> 2;
      if (toFloat) return assignEach(cpu, { register: Rd, count: 1, mergesWith: Rd }, (to) => convert(to, from));
      const to = cpu.writeX(Rd);
      return () => {
        words[to + 1] = 0;
        convert(to, from);
      };
    });
  return [
    defineInstruction({ syntax, encoding: `${top} 1 ${opcode} 000000 Rn:5 Rd:5`, requires: floatingPoint, bind }),
    named
      ? []
      : defineInstruction({
          syntax: `${syntax}, #<fbits>`,
          encoding: `${top} 0 ${opcode} ${bits === 64 ? "fbits:6" : "1 fbits:5"} Rn:5 Rd:5`,
          operands: { fbits: fractionBitsUpTo(bits) },
          requires: floatingPoint,
          bind,
        }),
  ];
}

function inAdvancedSimd(conversion: Conversion): Forms {
  const { mnemonic, toFloat, U, named } = conversion;
  return (named ? [VECTOR] : SHAPES).map((shape) => {
    const bind: Instruction["bind"] = (operands, cpu) => {
      const { Rd, Rn, fbits = 0 } = operands;
      const from = cpu.readZ(Rn) >> 2;
      const target = { register: Rd, count: shape.count(operands), mergesWith: Rd };
      return converting(cpu, conversion, 32, fbits, (convert) =>
        assignEach(cpu, target, (to, lane) => convert(to, from + lane)),
      );
    };
    return [
      defineInstruction({
        syntax: `${mnemonic} ${shape.registers("dn")}`,
        encoding: twoRegisters(shape, `${U} ${named?.row ?? (toFloat ? "0 11101" : "1 11011")}`),
        operands: shape.operands,
        requires: shape === VECTOR ? advancedSimd : scalarConversion,
        bind,
      }),
      named
        ? []
        : defineInstruction({
            syntax: `${mnemonic} ${shape.registers("dn")}, #<fbits>`,
            encoding: `${shape.top(`${U}`)} 10 01 fbits:5 ${toFloat ? "11100" : "11111"} 1 Rn:5 Rd:5`,
            operands: { ...shape.operands, fbits: fractionBitsUpTo(32) },
            requires: advancedSimd,
            bind,
          }),
    ];
  });
}

/** With 64-bit integers, each binary32 value is the low half of a 64-bit element. */
function inSve(conversion: Conversion, bits: 32 | 64, zeroing: boolean): Instruction {
  const { mnemonic, toFloat, U } = conversion;
  const [size, integer] = bits === 64 ? ["11", "d"] : ["10", "s"];
  const opc = toFloat ? "0" : "1";
  const top = zeroing ? `01100100 ${size} 0111 ${opc} 1 10 ${U}` : `01100101 ${size} 01 ${opc} 10 ${U} 101`;
  const elementBytes = bits / 8;
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.${toFloat ? "s" : integer}, <Pg>/${zeroing ? "z" : "m"}, <Zn>.${toFloat ? integer : "s"}`,
    encoding: `${top} Pg:3 Zn:5 Zd:5`,
    requires: zeroing ? sveZeroing : sve,
    prefixable: zeroing ? undefined : { destination: "Zd", predicate: "Pg", elementBytes },
    bind({ Zd, Pg, Zn }, cpu) {
      const { bytes, words, vectorBytes } = cpu;
      const [from, governing, to] = [cpu.readZ(Zn), cpu.readP(Pg), cpu.writeZ(Zd)];
      const filled = toFloat ? 4 : elementBytes;
      return converting(cpu, conversion, bits, 0, (convert) => () => {
        for (let at = 0; at < vectorBytes; at += elementBytes) {
          const isActive = (bytes[governing + (at >> 3)] >> (at & 7)) & 1;
          if (isActive) convert((to + at) >> 2, (from + at) >> 2);
          else if (!zeroing) continue;
          for (let byte = isActive ? filled : 0; byte < elementBytes; byte += 4) words[(to + at + byte) >> 2] = 0;
        }
      });
    },
  });
}

function inSme2(conversion: Conversion): Forms {
  const { mnemonic, toFloat, U } = conversion;
  return GROUPS.map(({ count, four, list, field }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `11000001 001 ${four} 00 ${toFloat ? "10" : "01"} 111000 ${field("Zn")} ${U} ${field("Zd")} 0`,
      operands: { Zd: list, Zn: list },
      requires: sme2,
      bind({ Zd, Zn }, cpu) {
        const lanes = cpu.vectorBytes >> 2;
        const from = Array.from({ length: count }, (_, r) => cpu.readZ(Zn + r) >> 2);
        const to = Array.from({ length: count }, (_, r) => cpu.writeZ(Zd + r) >> 2);
        return converting(cpu, conversion, 32, 0, (convert) => () => {
          for (let r = 0; r < count; r++)
            for (let lane = 0; lane < lanes; lane++) convert(to[r] + lane, from[r] + lane);
        });
      },
    }),
  );
}

function formsOf(conversion: Conversion): Forms {
  return [
    ([32, 64] as const).map((bits) => [
      withGeneralRegister(conversion, bits),
      inSve(conversion, bits, false),
      inSve(conversion, bits, true),
    ]),
    inAdvancedSimd(conversion),
    inSme2(conversion),
  ];
}

function withRounding(letter: string, named: Conversion["named"]): Forms {
  return ([0, 1] as const).map((U) => {
    const conversion = { mnemonic: `fcvt${letter}${"su"[U]}`, toFloat: false, U, named };
    return [withGeneralRegister(conversion, 32), withGeneralRegister(conversion, 64), inAdvancedSimd(conversion)];
  });
}

export const conversions: FormGroup = defineGroup({
  mnemonics: "fcvtas fcvtau fcvtms fcvtmu fcvtns fcvtnu fcvtps fcvtpu fcvtzs fcvtzu scvtf ucvtf",
  encodings: ["0110010x 1x01x1xx 10", "0xxx111x x01xxxxx 1", "11000001 001x00xx 111000", "x0011110 00"],
  forms: () => [
    withRounding("n", { rounding: "nearest-even", general: "00 00", row: "0 11010" }),
    withRounding("p", { rounding: "toward-positive", general: "01 00", row: "1 11010" }),
    withRounding("m", { rounding: "toward-negative", general: "10 00", row: "0 11011" }),
    withRounding("a", { rounding: "nearest-away", general: "00 10", row: "0 11100" }),
    formsOf({ mnemonic: "scvtf", toFloat: true, U: 0 }),
    formsOf({ mnemonic: "ucvtf", toFloat: true, U: 1 }),
    formsOf({ mnemonic: "fcvtzs", toFloat: false, U: 0 }),
    formsOf({ mnemonic: "fcvtzu", toFloat: false, U: 1 }),
  ],
});
