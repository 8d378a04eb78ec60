import type { Environment } from "@bfsim/bfloat16";
import { compare } from "@bfsim/bfloat16/binary32";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  type Operands,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { type Row, SHAPES, type Shape, threeSame, twoRegisters } from "./advsimd-shapes.js";
import { raisingFlags } from "./flags.js";
import { advancedSimd, sve } from "./requirements.js";
import { assignEach } from "./v-register.js";

type Relation = (a: number, b: number, environment: Environment) => boolean;

const MAGNITUDE = 0x7fff_ffff;

// Those that ask about order find quiet NaNs invalid too.
const equal: Relation = (a, b, environment) => compare(a, b, false, environment) === 0;
const unequal: Relation = (a, b, environment) => !equal(a, b, environment);
const unordered: Relation = (a, b, environment) => compare(a, b, false, environment) === undefined;
const greater: Relation = (a, b, environment) => compare(a, b, true, environment) === 1;
const atLeast: Relation = (a, b, environment) => (compare(a, b, true, environment) ?? -1) >= 0;
const less: Relation = (a, b, environment) => greater(b, a, environment);
const atMost: Relation = (a, b, environment) => atLeast(b, a, environment);

function ofMagnitudes(relation: Relation): Relation {
  return (a, b, environment) => relation(a & MAGNITUDE, b & MAGNITUDE, environment);
}

/** Without a second register, it compares with zero. */
function laneTest(
  cpu: Cpu,
  relation: Relation,
  environment: Environment,
  first: number,
  second?: number,
): (lane: number) => boolean {
  const { words } = cpu;
  const a = cpu.readZ(first) >> 2;
  if (second === undefined) return (lane) => relation(words[a + lane], 0, environment);
  const b = cpu.readZ(second) >> 2;
  return (lane) => relation(words[a + lane], words[b + lane], environment);
}

function toMask(shape: Shape, relation: Relation): Instruction["bind"] {
  return (operands, cpu) =>
    raisingFlags(cpu, (environment) => {
      const { words } = cpu;
      const { Rd, Rn, Rm } = operands;
      const holds = laneTest(cpu, relation, environment, Rn, Rm);
      return assignEach(cpu, { register: Rd, count: shape.count(operands), mergesWith: Rm }, (to, lane) => {
        words[to] = holds(lane) ? -1 : 0;
      });
    });
}

function toPredicate(relation: Relation): Instruction["bind"] {
  return ({ Pd, Pg, Zn, Zm }: Operands, cpu: Cpu): Step =>
    raisingFlags(cpu, (environment) => {
      const { bytes, vectorBytes } = cpu;
      const holds = laneTest(cpu, relation, environment, Zn, Zm);
      const [governing, to] = [cpu.readP(Pg), cpu.writeP(Pd)];
      return () => {
        for (let byte = 0; byte < vectorBytes >> 3; byte++) {
          const mask = bytes[governing + byte];
          bytes[to + byte] =
            (mask & 0x01 && holds(2 * byte) ? 0x01 : 0) | (mask & 0x10 && holds(2 * byte + 1) ? 0x10 : 0);
        }
      };
    });
}

/** An assembler takes the `converse` mnemonic with the sources the other way round. */
function swapped(converse: string | undefined, operands: string): Alias[] {
  return converse ? [{ syntax: `${converse} ${operands}`, printed: false }] : [];
}

function advsimdRegisters(mnemonic: string, row: Row, relation: Relation, converse?: string): Forms {
  return SHAPES.map((shape) =>
    defineInstruction({
      syntax: `${mnemonic} ${shape.registers("dnm")}`,
      encoding: threeSame(shape, row),
      operands: shape.operands,
      requires: advancedSimd,
      aliases: swapped(converse, shape.registers("dmn")),
      bind: toMask(shape, relation),
    }),
  );
}

function advsimdZero(mnemonic: string, row: Row, relation: Relation): Forms {
  return SHAPES.map((shape) =>
    defineInstruction({
      syntax: `${mnemonic} ${shape.registers("dn")}, #0.0`,
      encoding: twoRegisters(shape, row),
      operands: shape.operands,
      requires: advancedSimd,
      bind: toMask(shape, relation),
    }),
  );
}

function sveVectors(mnemonic: string, op: string, o3: string, relation: Relation, converse?: string): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.s, <Pg>/z, <Zn>.s, <Zm>.s`,
    encoding: `01100101 10 0 Zm:5 ${op} Pg:3 Zn:5 ${o3} Pd:4`,
    requires: sve,
    aliases: swapped(converse, "<Pd>.s, <Pg>/z, <Zm>.s, <Zn>.s"),
    bind: toPredicate(relation),
  });
}

function sveZero(mnemonic: string, op: string, ne: string, relation: Relation): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Pd>.s, <Pg>/z, <Zn>.s, #0.0`,
    encoding: `01100101 10 0100 ${op} 001 Pg:3 Zn:5 ${ne} Pd:4`,
    requires: sve,
    bind: toPredicate(relation),
  });
}

export const compareLanes: FormGroup = defineGroup({
  mnemonics: "facge facgt facle faclt fcmeq fcmge fcmgt fcmle fcmlt fcmne fcmuo",
  encodings: ["01100101 100", "0xxx1110 10100000 11xx10", "0xxx1110 x01xxxxx 1110x1"],
  forms: () => [
    advsimdRegisters("fcmeq", "0 0 11100", equal),
    advsimdRegisters("fcmge", "1 0 11100", atLeast, "fcmle"),
    advsimdRegisters("fcmgt", "1 1 11100", greater, "fcmlt"),
    advsimdRegisters("facge", "1 0 11101", ofMagnitudes(atLeast), "facle"),
    advsimdRegisters("facgt", "1 1 11101", ofMagnitudes(greater), "faclt"),
    advsimdZero("fcmgt", "0 1 01100", greater),
    advsimdZero("fcmge", "1 1 01100", atLeast),
    advsimdZero("fcmeq", "0 1 01101", equal),
    advsimdZero("fcmle", "1 1 01101", atMost),
    advsimdZero("fcmlt", "0 1 01110", less),
    sveVectors("fcmge", "010", "0", atLeast, "fcmle"),
    sveVectors("fcmgt", "010", "1", greater, "fcmlt"),
    sveVectors("fcmeq", "011", "0", equal),
    sveVectors("fcmne", "011", "1", unequal),
    sveVectors("fcmuo", "110", "0", unordered),
    sveVectors("facge", "110", "1", ofMagnitudes(atLeast), "facle"),
    sveVectors("facgt", "111", "1", ofMagnitudes(greater), "faclt"),
    sveZero("fcmge", "00", "0", atLeast),
    sveZero("fcmgt", "00", "1", greater),
    sveZero("fcmlt", "01", "0", less),
    sveZero("fcmle", "01", "1", atMost),
    sveZero("fcmeq", "10", "0", equal),
    sveZero("fcmne", "11", "0", unequal),
  ],
});
