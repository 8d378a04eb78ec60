// The shape of the unpredicated instructions with two sources.
import { type Expression, set, z } from "@bfsim/behaviour";
import { defineInstruction, type Forms } from "@bfsim/registry";
import { PRECISIONS } from "./precisions.js";
import { sve } from "./requirements.js";

export type Binary = (a: Expression, b: Expression) => Expression;

export function unpredicated(mnemonic: string, opc: string, operation: Binary, requires = sve): Forms {
  return PRECISIONS.map(({ type, T, size }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${T}, <Zn>.${T}, <Zm>.${T}`,
      encoding: `01100101 ${size} 0 Zm:5 000 ${opc} Zn:5 Zd:5`,
      requires,
      behaviour: ({ Zd, Zn, Zm }) => set(z(Zd, type), operation(z(Zn, type), z(Zm, type))),
    }),
  );
}
