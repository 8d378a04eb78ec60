import type { Environment } from "@bfsim/bfloat16";
import { copier } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  type Requirements,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { eachActive, raisingFlags } from "./flags.js";
import { fromDouble, fromHalf, integerToDouble, toDouble, toHalf } from "./other-formats.js";
import { advancedSimd, floatingPoint, sve, sve2 } from "./requirements.js";
import { assignEach, mergesScalars } from "./v-register.js";

const FPCR_AHP = 1 << 26;
const BYTES = { h: 2, s: 4, d: 8 };
const TYPE = { h: "11", s: "00", d: "01" };

type Letter = keyof typeof BYTES;
type Direction = readonly [to: Letter, from: Letter];

/** Gives a function that converts from one byte address to another. SVE ignores FPCR.AHP. */
function converter(
  { view }: Cpu,
  [target, source]: Direction,
  environment: Required<Environment>,
  alternative = false,
): (to: number, from: number) => void {
  if (target === "d") return (to, from) => toDouble(view, to, view.getInt32(from, true), environment);
  if (source === "d") return (to, from) => view.setInt32(to, fromDouble(view, from, environment), true);
  if (target === "h")
    return (to, from) => view.setInt16(to, toHalf(view.getInt32(from, true), alternative, environment), true);
  return (to, from) => view.setInt32(to, fromHalf(view.getUint16(from, true), alternative, environment), true);
}

/** Converts `count` elements of Vn, from byte `start` on, and writes them to Vd from byte `offset` on. */
function inVRegisters(direction: Direction, count: number, start = 0, offset = 0, toOdd = false): Instruction["bind"] {
  const [toBytes, fromBytes] = direction.map((letter) => BYTES[letter]);
  return ({ Rd, Rn }, cpu) =>
    raisingFlags(cpu, (environment) => {
      const { words, scratch } = cpu;
      if (toOdd) environment.rounding = "odd";
      const convert = converter(cpu, direction, environment, (cpu.fpcr & FPCR_AHP) !== 0);
      const copy = copier(cpu, 16);
      const [from, previous] = [cpu.readZ(Rn) + start, cpu.writeZ(Rd)];
      const merges = count === 1 && mergesScalars(cpu);
      const end = merges ? 16 : offset + count * toBytes;
      const write = assignEach(cpu, { register: Rd, count: Math.ceil(end / 4) }, (to, lane) => {
        words[to] = words[(scratch >> 2) + lane];
      });
      return () => {
        copy(scratch, previous);
        if (end === 2) words[scratch >> 2] = 0;
        for (let lane = 0; lane < count; lane++) convert(scratch + offset + lane * toBytes, from + lane * fromBytes);
        write();
      };
    });
}

function scalar(direction: Direction): Instruction {
  const [to, from] = direction;
  return defineInstruction({
    syntax: `fcvt <${to.toUpperCase()}d>, <${from.toUpperCase()}n>`,
    encoding: `00011110 ${TYPE[from]} 10001 ${TYPE[to]} 10000 Rn:5 Rd:5`,
    requires: floatingPoint,
    bind: inVRegisters(direction, 1),
  });
}

function inAdvancedSimd(narrow: Letter, wide: Letter, Q: number): Forms {
  const count = 16 / BYTES[wide];
  const [half, whole, suffix] = [`${count << Q}${narrow}`, `${count}${wide}`, Q ? "2" : ""];
  const encoding = (widens: number): string =>
    `0 ${Q} 001110 0 ${wide === "d" ? 1 : 0} 10000 1011 ${widens} 10 Rn:5 Rd:5`;
  return [
    defineInstruction({
      syntax: `fcvtl${suffix} <Vd>.${whole}, <Vn>.${half}`,
      encoding: encoding(1),
      requires: advancedSimd,
      bind: inVRegisters([wide, narrow], count, 8 * Q),
    }),
    defineInstruction({
      syntax: `fcvtn${suffix} <Vd>.${half}, <Vn>.${whole}`,
      encoding: encoding(0),
      requires: advancedSimd,
      bind: inVRegisters([narrow, wide], count, 0, 8 * Q),
    }),
  ];
}

/** The narrower value is the bottom half of an element, or for FCVTLT and FCVTNT the top half. */
function inSve(direction: Direction, top: boolean, requires: Requirements): Instruction {
  const [target, source] = direction;
  const elementBytes = Math.max(BYTES[target], BYTES[source]);
  const widens = BYTES[target] === elementBytes;
  const isDouble = elementBytes === 8 ? 1 : 0;
  const half = elementBytes / 2;
  return defineInstruction({
    syntax: `fcvt${top ? (widens ? "lt" : "nt") : ""} <Zd>.${target}, <Pg>/m, <Zn>.${source}`,
    encoding: `0110010 ${top ? 0 : 1} 1 ${isDouble} 0010 ${isDouble} ${widens ? 1 : 0} 101 Pg:3 Zn:5 Zd:5`,
    requires,
    prefixable: top ? undefined : { destination: "Zd", predicate: "Pg", elementBytes },
    bind: ({ Zd, Pg, Zn }, cpu) =>
      raisingFlags(cpu, (environment) => {
        const { bytes } = cpu;
        const convert = converter(cpu, direction, environment);
        const from = cpu.readZ(Zn) + (top && widens ? half : 0);
        const to = cpu.writeZ(Zd) + (top && !widens ? half : 0);
        const filled = top || widens ? elementBytes : half;
        return eachActive(cpu, Pg, elementBytes, (at) => {
          convert(to + at, from + at);
          for (let byte = filled; byte < elementBytes; byte++) bytes[to + at + byte] = 0;
        });
      }),
  });
}

function between(narrow: Letter, wide: Letter): Forms {
  const directions: Direction[] = [
    [narrow, wide],
    [wide, narrow],
  ];
  return [
    directions.map((direction) => [scalar(direction), inSve(direction, false, sve), inSve(direction, true, sve2)]),
    [0, 1].map((Q) => inAdvancedSimd(narrow, wide, Q)),
  ];
}

function fcvtxn(syntax: string, top: string, count: number, offset = 0): Instruction {
  return defineInstruction({
    syntax,
    encoding: `${top} 1110 01 10000 10110 10 Rn:5 Rd:5`,
    requires: advancedSimd,
    bind: inVRegisters(["s", "d"], count, 0, offset, true),
  });
}

function fromInteger(sf: number, U: number): Instruction {
  return defineInstruction({
    syntax: `${"su"[U]}cvtf <Dd>, <${"WX"[sf]}n>`,
    encoding: `${sf} 0011110 01 1 00 01 ${U} 000000 Rn:5 Rd:5`,
    requires: floatingPoint,
    bind: ({ Rd, Rn }, cpu) =>
      raisingFlags(cpu, (environment) => {
        const { view } = cpu;
        const extend = U ? BigInt.asUintN : BigInt.asIntN;
        const [from, to] = [4 * cpu.readX(Rn), cpu.writeZ(Rd)];
        const clearAbove = assignEach(cpu, { register: Rd, count: mergesScalars(cpu) ? 4 : 2 }, () => {});
        return () => {
          view.setFloat64(to, integerToDouble(extend(32 << sf, view.getBigInt64(from, true)), environment), true);
          clearAbove();
        };
      }),
  });
}

export const precisions: FormGroup = defineGroup({
  mnemonics: "fcvt fcvtl fcvtl2 fcvtlt fcvtn fcvtn2 fcvtnt fcvtxn fcvtxn2 scvtf ucvtf",
  encodings: ["0110010x 1x0010xx 101", "0xxx1110 0x100001 011x10", "x0011110 xx10001x xx0000"],
  forms: () => [
    between("h", "s"),
    between("s", "d"),
    // A compiler takes an integer to BFloat16 by way of binary64, and then binary32 rounded to odd.
    [0, 1].map((sf) => [fromInteger(sf, 0), fromInteger(sf, 1)]),
    fcvtxn("fcvtxn <Sd>, <Dn>", "0111", 1),
    fcvtxn("fcvtxn <Vd>.2s, <Vn>.2d", "0010", 2),
    fcvtxn("fcvtxn2 <Vd>.4s, <Vn>.2d", "0110", 2, 8),
  ],
});
