// The shape of the predicated instructions with one source, each of which has a merging and a zeroing form.
import {
  bytesOf,
  convert,
  type Expression,
  interleave,
  isFloat,
  type Lanes,
  p,
  pick,
  resized,
  type Statement,
  select,
  set,
  type Type,
  z,
} from "@bfsim/behaviour";
import { defineInstruction, type Forms, type Operands, type Requirements } from "@bfsim/registry";
import { suffixOf } from "./precisions.js";
import { prefixableUnderPg, sve, sve2p2 } from "./requirements.js";

/** Bits 31 to 13 of the merging form, and of the zeroing one. */
export type Encodings = readonly [merging: string, zeroing: string];

/** Most zeroing forms have the merging form's five bits of opcode, in other places. */
export function usualEncodings(size: string, opcode: string): Encodings {
  return [`01100101 ${size} 0 ${opcode} 101`, `01100100 ${size} 011 ${opcode.slice(0, 3)} 1 ${opcode.slice(3)}`];
}

export interface OneSource {
  readonly mnemonic: string;
  readonly to: Type;
  readonly from: Type;
  readonly encodings: Encodings;
  readonly operation: (n: Expression) => Expression;
  /** What the merging form needs. Every zeroing form needs SVE2.2 or SME2.2. */
  readonly requires?: Requirements;
  /** Whether the narrower value is the top half of its element, and not the bottom. */
  readonly top?: boolean;
}

function behaviourOf({ to, from, operation, top }: OneSource, zeroing: boolean, { Zd, Pg, Zn }: Operands): Statement {
  const element = Math.max(bytesOf(to), bytesOf(from));
  const active = p(Pg, element);
  const within = (register: number, type: Type): Lanes => {
    const ways = element / bytesOf(type);
    return ways === 1 ? z(register, type) : pick(z(register, type), (at) => ways * at + (top ? 1 : 0));
  };
  const computed = operation(within(Zn, from));
  const result = zeroing ? select(active, computed, 0) : computed;
  const when = zeroing ? undefined : active;
  const ways = element / bytesOf(to);
  if (top || ways === 1) return set(within(Zd, to), result, { when });
  // A narrow result fills its element: an integer is extended by its own sign, and any other value with zeros.
  if (!isFloat(to)) return set(z(Zd, resized(to, ways)), convert(resized(to, ways), result), { when });
  const padded = interleave(result, ...new Array<number>(ways - 1).fill(0));
  return set(z(Zd, to), padded, { when: when && pick(when, (at) => Math.floor(at / ways)) });
}

export function oneSource(declaration: OneSource): Forms {
  const { mnemonic, to, from, encodings, requires = sve, top } = declaration;
  return [false, true].map((zeroing) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.${suffixOf(to)}, <Pg>/${zeroing ? "z" : "m"}, <Zn>.${suffixOf(from)}`,
      encoding: `${encodings[Number(zeroing)]} Pg:3 Zn:5 Zd:5`,
      requires: zeroing ? sve2p2 : requires,
      prefixable: zeroing || top ? undefined : prefixableUnderPg("Zd", Math.max(bytesOf(to), bytesOf(from))),
      behaviour: (operands) => behaviourOf(declaration, zeroing, operands),
    }),
  );
}
