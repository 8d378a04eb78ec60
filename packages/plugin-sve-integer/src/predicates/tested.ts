import { and, type Behaviour, type Context, type Expression, flagsOfTest, set, setFlags } from "@bfsim/behaviour";
import type { Operands } from "@bfsim/registry";
import { active } from "../elements.js";

/** Writes Pd with the elements, of size `T`, that are active in Pg and true, and sets the flags by them. */
export function setTested({ Pd, Pg, T }: Operands, { vectorBytes }: Context, truths: Expression): Behaviour {
  const governing = active(Pg, T);
  const result = and(governing, truths);
  return [set(active(Pd, T), result), setFlags(flagsOfTest(governing, result, vectorBytes >> T))];
}
