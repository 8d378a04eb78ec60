// SWP, and LDADD and its kin. Each gives the value that memory held.

import {
  add,
  and,
  type Expression,
  load,
  max,
  min,
  not,
  or,
  requireWithinGranule,
  set,
  signed,
  store,
  x,
  xor,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { needing } from "./requirements.js";
import { DATA, type Datum, ORDERINGS, type Ordering, sizeBits } from "./variants.js";

type Update = (old: Expression, operand: Expression) => Expression;

function atomic(
  stem: string,
  opcode: string,
  update: Update,
  { type, R, suffix }: Datum,
  { letters, acquire, release }: Ordering,
): Instruction {
  const mnemonic = `${stem}${letters}${suffix}`;
  const hasStoreAlias = stem.startsWith("ld") && !acquire;
  return defineInstruction({
    syntax: `${mnemonic} <${R}s>, <${R}t>, [<Xn|SP>]`,
    encoding: `${sizeBits(type)} 111 0 00 ${acquire} ${release} 1 Rs:5 ${opcode} 00 Rn:5 Rt:5`,
    requires: needing("lse"),
    aliases: hasStoreAlias ? [{ syntax: `st${mnemonic.slice(2)} <${R}s>, [<Xn|SP>]`, where: { Rt: 31 } }] : [],
    behaviour({ Rs, Rt, Rn }) {
      const old = load(type, x(Rn));
      return [requireWithinGranule(x(Rn), type), store(x(Rn), update(old, x(Rs, type))), set(x(Rt, type), old)];
    },
  });
}

const SIGNED_DATA = DATA.map((datum) => ({ ...datum, type: signed(datum.type) }));

function family(stem: string, opcode: string, update: Update, data = DATA): Forms {
  return data.map((datum) => ORDERINGS.map((ordering) => atomic(stem, opcode, update, datum, ordering)));
}

export const swapAndAdd: FormGroup = defineGroup({
  mnemonics: `ldadd ldadda ldaddab ldaddah ldaddal ldaddalb ldaddalh ldaddb ldaddh ldaddl ldaddlb ldaddlh stadd
    staddb staddh staddl staddlb staddlh swp swpa swpab swpah swpal swpalb swpalh swpb swph swpl swplb
    swplh`,
  encodings: ["xx111000 xx1xxxxx x00000"],
  forms: () => [family("swp", "1000", (_, operand) => operand), family("ldadd", "0000", add)],
});

export const bitwise: FormGroup = defineGroup({
  mnemonics: `ldclr ldclra ldclrab ldclrah ldclral ldclralb ldclralh ldclrb ldclrh ldclrl ldclrlb ldclrlh ldeor
    ldeora ldeorab ldeorah ldeoral ldeoralb ldeoralh ldeorb ldeorh ldeorl ldeorlb ldeorlh ldset ldseta
    ldsetab ldsetah ldsetal ldsetalb ldsetalh ldsetb ldseth ldsetl ldsetlb ldsetlh stclr stclrb stclrh
    stclrl stclrlb stclrlh steor steorb steorh steorl steorlb steorlh stset stsetb stseth stsetl
    stsetlb stsetlh`,
  encodings: ["xx111000 xx1xxxxx 00xx00"],
  forms: () => [
    family("ldclr", "0001", (old, operand) => and(old, not(operand))),
    family("ldeor", "0010", xor),
    family("ldset", "0011", or),
  ],
});

export const minimumAndMaximum: FormGroup = defineGroup({
  mnemonics: `ldsmax ldsmaxa ldsmaxab ldsmaxah ldsmaxal ldsmaxalb ldsmaxalh ldsmaxb ldsmaxh ldsmaxl ldsmaxlb
    ldsmaxlh ldsmin ldsmina ldsminab ldsminah ldsminal ldsminalb ldsminalh ldsminb ldsminh ldsminl
    ldsminlb ldsminlh ldumax ldumaxa ldumaxab ldumaxah ldumaxal ldumaxalb ldumaxalh ldumaxb ldumaxh
    ldumaxl ldumaxlb ldumaxlh ldumin ldumina lduminab lduminah lduminal lduminalb lduminalh lduminb
    lduminh lduminl lduminlb lduminlh stsmax stsmaxb stsmaxh stsmaxl stsmaxlb stsmaxlh stsmin stsminb
    stsminh stsminl stsminlb stsminlh stumax stumaxb stumaxh stumaxl stumaxlb stumaxlh stumin stuminb
    stuminh stuminl stuminlb stuminlh`,
  encodings: ["xx111000 xx1xxxxx 01xx00"],
  forms: () => [
    family("ldsmax", "0100", max, SIGNED_DATA),
    family("ldsmin", "0101", min, SIGNED_DATA),
    family("ldumax", "0110", max),
    family("ldumin", "0111", min),
  ],
});
