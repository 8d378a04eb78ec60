// Load-acquire and store-release. With one CPU, only their need of alignment sets them apart from LDR and STR.

import { add, type Behaviour, type Expression, requireWithinGranule, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate } from "@bfsim/registry";
import type { FaultKind } from "@bfsim/state";
import { DATA, type Datum, isGeneral, opcOf, suffixOf, transfer, twoBits } from "./datum.js";
import { needing } from "./requirements.js";

function orderedTransfer(datum: Datum, Rt: number, address: Expression, kind?: FaultKind): Behaviour {
  return [requireWithinGranule(address, datum.size, kind), transfer(datum, Rt, address)];
}

function atBase(datum: Datum, stem: string, opcode: string, features: string[]): Instruction {
  return defineInstruction({
    syntax: `${stem}${suffixOf(datum)} <${datum.R}t>, [<Xn|SP>(?, #0)]`,
    encoding: `${twoBits(Math.log2(datum.size))} ${opcode} Rn:5 Rt:5`,
    requires: needing(...features),
    // Stored cases and programs expect the fault of LDAR and STLR to be of the kind `memory`.
    behaviour: ({ Rt, Rn }) => orderedTransfer(datum, Rt, x(Rn), features.length === 0 ? "memory" : undefined),
  });
}

function withoutOffset(datum: Datum): Instruction[] {
  if (datum.access === "write") {
    return [
      atBase(datum, "stlr", "001000 1 0 0 (11111) 1 (11111)", []),
      atBase(datum, "stllr", "001000 1 0 0 (11111) 0 (11111)", ["lor"]),
    ];
  }
  return [
    atBase(datum, "ldar", "001000 1 1 0 (11111) 1 (11111)", []),
    atBase(datum, "ldlar", "001000 1 1 0 (11111) 0 (11111)", ["lor"]),
    atBase(datum, "ldapr", "111 0 00 1 0 1 11111 1 100 00", ["rcpc"]),
  ];
}

function withOffset(datum: Datum): Instruction {
  return defineInstruction({
    syntax: `${datum.access === "read" ? "ldapur" : "stlur"}${suffixOf(datum)} <${datum.R}t>, [<Xn|SP>(, #<offset>)]`,
    encoding: `${twoBits(Math.log2(datum.size))} 011001 ${twoBits(opcOf(datum))} 0 offset:9 00 Rn:5 Rt:5`,
    operands: { offset: immediate({ signed: true }) },
    requires: needing("rcpc2"),
    behaviour: ({ Rt, Rn, offset }) => orderedTransfer(datum, Rt, add(x(Rn), offset)),
  });
}

export const ordered: FormGroup = defineGroup({
  mnemonics: `ldapr ldaprb ldaprh ldapur ldapurb ldapurh ldapursb ldapursh ldapursw ldar ldarb ldarh ldlar ldlarb
    ldlarh stllr stllrb stllrh stlr stlrb stlrh stlur stlurb stlurh`,
  encodings: ["xx001000 1x0", "xx011001 xx0xxxxx xxxx00", "xx111000 10111111 110000"],
  forms: () => DATA.filter(isGeneral).map((datum) => [datum.signed ? [] : withoutOffset(datum), withOffset(datum)]),
});
