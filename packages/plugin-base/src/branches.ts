import {
  and,
  type Behaviour,
  type Context,
  call,
  equal,
  holds,
  jump,
  notEqual,
  type Operand,
  returnTo,
  set,
  x,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, label } from "@bfsim/registry";
import { binary } from "./fields.js";
import { needing, requires } from "./requirements.js";
import { W, type Width, widths } from "./width.js";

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

function linking(target: Operand, { address }: Context): Behaviour {
  return [call(target), set(x(LINK_REGISTER), address + 4n)];
}

function toLabel(mnemonic: string, links: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <label>`,
    encoding: `${links} 00101 label:26`,
    operands,
    requires,
    behaviour({ label }, context) {
      const target = context.address + BigInt(label);
      return links ? linking(target, context) : jump(target);
    },
  });
}

function toRegister(mnemonic: string, opc: string, branch: typeof linking): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Xn>`,
    encoding: `1101011 00 ${opc} 11111 000000 Rn:5 00000`,
    requires,
    aliases: mnemonic === "ret" ? [{ syntax: "ret", where: { Rn: LINK_REGISTER } }] : [],
    behaviour: ({ Rn }, context) => branch(x(Rn), context),
  });
}

/** Pointer authentication is off, so the address is used as it is. */
function authenticatedReturn(mnemonic: string, key: string): Instruction {
  return defineInstruction({
    syntax: mnemonic,
    encoding: `1101011 00 10 11111 0000 1 ${key} 11111 11111`,
    requires,
    behaviour: () => returnTo(x(LINK_REGISTER)),
  });
}

/** BC.cond differs from B.cond only in a hint that it mostly goes the same way. */
function onCondition(stem: "b" | "bc", names: string, code: number): Instruction {
  const [mnemonic, ...synonyms] = names.split(" ").map((name) => `${stem}.${name}`);
  if (stem === "b") synonyms.push(...names.split(" ").map((name) => `b${name}`));
  if (SVE_CONDITIONS[code]) synonyms.push(`${stem}.${SVE_CONDITIONS[code]}`);
  return defineInstruction({
    syntax: `${mnemonic} <label>`,
    encoding: `01010100 label:19 ${stem === "b" ? 0 : 1} ${binary(code, 4)}`,
    operands,
    requires: stem === "b" ? requires : needing("hbc"),
    aliases: synonyms.map((synonym) => ({ syntax: `${synonym} <label>`, printed: false })),
    behaviour: ({ label }, { address }) => jump(address + BigInt(label), holds(code)),
  });
}

function onZero({ R, sf, type }: Width, op: 0 | 1): Instruction {
  return defineInstruction({
    syntax: `${op ? "cbnz" : "cbz"} <${R}t>, <label>`,
    encoding: `${sf} 011010 ${op} label:19 Rt:5`,
    operands,
    requires,
    behaviour: ({ Rt, label }, { address }) => jump(address + BigInt(label), (op ? notEqual : equal)(x(Rt, type), 0)),
  });
}

/** The W form tests bits 0 to 31, and the X form the others. */
function onBit(width: Width, op: 0 | 1): Instruction {
  const syntax = (R: string): string => `${op ? "tbnz" : "tbz"} <${R}t>, #<bit>, <label>`;
  return defineInstruction({
    syntax: syntax(width.R),
    encoding: `${width.sf} 011011 ${op} bit:5 label:14 Rt:5`,
    operands: { ...operands, bit: immediate({ bias: width.bits - 32 }) },
    requires,
    aliases: width === W ? [{ syntax: syntax("X"), printed: false }] : [],
    behaviour: ({ Rt, bit, label }, { address }) =>
      jump(address + BigInt(label), (op ? notEqual : equal)(and(x(Rt, width.type), 1n << BigInt(bit)), 0)),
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
    toRegister("br", "00", (target) => jump(target)),
    toRegister("blr", "01", linking),
    toRegister("ret", "10", returnTo),
    authenticatedReturn("retaa", "0"),
    authenticatedReturn("retab", "1"),
    CONDITIONS.map((names, code) => onCondition("b", names, code)),
    widths.map((width) => [onZero(width, 0), onZero(width, 1), onBit(width, 0), onBit(width, 1)]),
  ],
});

export const consistentBranches: FormGroup = defineGroup({
  mnemonics: `bc.al bc.any bc.cc bc.cs bc.eq bc.first bc.ge bc.gt bc.hi bc.hs bc.last bc.le bc.lo bc.ls bc.lt
    bc.mi bc.ne bc.nfrst bc.nlast bc.none bc.nv bc.pl bc.plast bc.pmore bc.tcont bc.tstop bc.vc bc.vs`,
  encodings: ["01010100"],
  forms: () => CONDITIONS.map((names, code) => onCondition("bc", names, code)),
});
