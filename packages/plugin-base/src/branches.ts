import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  immediate,
  label,
  type Site,
  type Step,
} from "@bfsim/registry";
import { type Cpu, conditionTable } from "@bfsim/state";
import { halvesOf } from "./halves.js";
import { requires, W, type Width, widths } from "./width.js";

const LINK_REGISTER = 30;
const operands = { label: label(4) };

/** Each condition's names, the printed one first. */
const CONDITIONS = [
  "eq",
  "ne",
  "hs cs",
  "lo cc",
  "mi",
  "pl",
  "vs",
  "vc",
  "hi",
  "ls",
  "ge",
  "lt",
  "gt",
  "le",
  "al",
  "nv",
];
/** SVE's names for them, which need the dot. */
const SVE_CONDITIONS = ["none", "any", "nlast", "last", "first", "nfrst", "", "", "pmore", "plast", "tcont", "tstop"];

function relative(site: Site, distance: number): [low: number, high: number] {
  return halvesOf(site.address + BigInt(distance));
}

function jump(cpu: Cpu, site: Site, distance: number): Step {
  const [low, high] = relative(site, distance);
  return () => cpu.jump(low, high);
}

function jumpToRegister(cpu: Cpu, Rn: number): Step {
  const { words } = cpu;
  const n = cpu.readX(Rn);
  return () => cpu.jump(words[n], words[n + 1]);
}

/** The branch goes first, since its target may be in the link register. */
function linking(cpu: Cpu, site: Site, branch: Step): Step {
  const { words } = cpu;
  const link = cpu.writeX(LINK_REGISTER);
  const [low, high] = relative(site, 4);
  return () => {
    branch();
    words[link] = low;
    words[link + 1] = high;
  };
}

function toLabel(mnemonic: string, links: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <label>`,
    encoding: `${links} 00101 label:26`,
    operands,
    requires,
    bind: ({ label }, cpu, site) => (links ? linking(cpu, site, jump(cpu, site, label)) : jump(cpu, site, label)),
  });
}

function toRegister(mnemonic: string, opc: string): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xn>`,
    encoding: `1101011 00 ${opc} 11111 000000 Rn:5 00000`,
    requires,
    aliases: mnemonic === "ret" ? [{ syntax: "ret", where: { Rn: LINK_REGISTER } }] : [],
    bind: ({ Rn }, cpu, site) =>
      mnemonic === "blr" ? linking(cpu, site, jumpToRegister(cpu, Rn)) : jumpToRegister(cpu, Rn),
  });
}

/** Pointer authentication is off, so the address is used as it is. */
function authenticatedReturn(mnemonic: string, key: string): Instruction {
  return defineInstruction({
    syntax: mnemonic,
    encoding: `1101011 00 10 11111 0000 1 ${key} 11111 11111`,
    requires,
    bind: (_, cpu) => jumpToRegister(cpu, LINK_REGISTER),
  });
}

function onCondition(names: string, code: number): Instruction {
  const [mnemonic, ...synonyms] = names.split(" ").flatMap((name) => [`b.${name}`, `b${name}`]);
  if (SVE_CONDITIONS[code]) synonyms.push(`b.${SVE_CONDITIONS[code]}`);
  return defineInstruction({
    syntax: `${mnemonic} <label>`,
    encoding: `01010100 label:19 0 ${code.toString(2).padStart(4, "0")}`,
    operands,
    requires,
    aliases: synonyms.map((synonym) => ({ syntax: `${synonym} <label>`, printed: false })),
    bind({ label }, cpu, site) {
      const { words, nzcvIndex } = cpu;
      const [low, high] = relative(site, label);
      const table = conditionTable(code);
      return () => {
        if ((table >> (words[nzcvIndex] >>> 28)) & 1) cpu.jump(low, high);
      };
    },
  });
}

function onZero({ R, sf, highMask }: Width, op: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${op ? "cbnz" : "cbz"} <${R}t>, <label>`,
    encoding: `${sf} 011010 ${op} label:19 Rt:5`,
    operands,
    requires,
    bind({ Rt, label }, cpu, site) {
      const { words } = cpu;
      const t = cpu.readX(Rt);
      const [low, high] = relative(site, label);
      const wantsZero = op === 0;
      return () => {
        if (((words[t] | (words[t + 1] & highMask)) === 0) === wantsZero) cpu.jump(low, high);
      };
    },
  });
}

/** The W form tests the low half, and the X form the high half. */
function onBit(width: Width, op: 0 | 1): Instruction {
  const syntax = (R: string): string => `${op ? "tbnz" : "tbz"} <${R}t>, #<bit>, <label>`;
  return defineInstruction({
    syntax: syntax(width.R),
    encoding: `${width.sf} 011011 ${op} bit:5 label:14 Rt:5`,
    operands: { ...operands, bit: immediate({ bias: width.bits - 32 }) },
    requires,
    aliases: width === W ? [{ syntax: syntax("X"), printed: false }] : [],
    bind({ Rt, bit, label }, cpu, site) {
      const { words } = cpu;
      const half = cpu.readX(Rt) + (bit >> 5);
      const [low, high] = relative(site, label);
      return () => {
        if (((words[half] >> (bit & 31)) & 1) === op) cpu.jump(low, high);
      };
    },
  });
}

export const branches: FormGroup = defineGroup({
  mnemonics: `b b.al b.any b.cc b.cs b.eq b.first b.ge b.gt b.hi b.hs b.last b.le b.lo b.ls b.lt b.mi b.ne
    b.nfrst b.nlast b.none b.nv b.pl b.plast b.pmore b.tcont b.tstop b.vc b.vs bal bcc bcs beq bge bgt
    bhi bhs bl ble blo blr bls blt bmi bne bnv bpl br bvc bvs cbnz cbz ret retaa retab tbnz tbz`,
  encodings: ["01010100", "11010110 0xx11111 0000", "x0x101"],
  forms: () => [
    toLabel("b", 0),
    toLabel("bl", 1),
    toRegister("br", "00"),
    toRegister("blr", "01"),
    toRegister("ret", "10"),
    authenticatedReturn("retaa", "0"),
    authenticatedReturn("retab", "1"),
    CONDITIONS.map(onCondition),
    widths.map((width) => [onZero(width, 0), onZero(width, 1), onBit(width, 0), onBit(width, 1)]),
  ],
});
