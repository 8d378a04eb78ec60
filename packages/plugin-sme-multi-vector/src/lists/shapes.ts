// The shapes of the instructions whose results go to a list of Z registers.
import { type Expression, isFloat, type Lanes, max, maxNum, min, minNum, set, type Type, z } from "@bfsim/behaviour";
import { defineInstruction, type Forms, type Instruction, list, modes, type Requirements } from "@bfsim/registry";
import { aligned, COUNTS, eachOf, letterOf, sizeBits } from "../fields.js";

export function needing(...features: string[]): Requirements {
  return { features, mode: modes.streaming };
}

/** What the forms of one mnemonic and one type share. */
export interface Family {
  readonly mnemonic: string;
  readonly type: Type;
  readonly requires: Requirements;
  operation(n: Lanes, m: Lanes): Expression;
}

export type SecondSource = "single" | "multiple";

/** Computes on `source`, a list, and on `Zm`, into the list `destination`. `bits` are bits 20 to 0. */
export function twoSources(
  { mnemonic, type, requires, operation }: Family,
  count: number,
  [destination, source, second]: readonly [string, string, SecondSource],
  bits: string,
): Instruction {
  const lists = list(count, letterOf(type));
  const isMultiple = second === "multiple";
  return defineInstruction({
    syntax: `${mnemonic} <${destination}>, <${source}>, <Zm>${isMultiple ? "" : `.${letterOf(type)}`}`,
    encoding: `11000001 ${sizeBits(type)} 1 ${bits}`,
    operands: { [destination]: lists, [source]: lists, ...(isMultiple && { Zm: lists }) },
    requires,
    behaviour: ({ [destination]: Zd, [source]: Zn, Zm }) =>
      eachOf(count, (r) => set(z(Zd + r, type), operation(z(Zn + r, type), z(isMultiple ? Zm + r : Zm, type)))),
  });
}

/** The first source is the destination. `opc` is bits 10 to 5, and `U` is bit 0. */
export function destructive(
  family: Family,
  opc: string,
  U: number,
  seconds: readonly SecondSource[] = ["single", "multiple"],
): Forms {
  // Programs read operands by name, and the BFloat16 forms were released with `Zd`.
  const name = family.type === "bf16" ? "Zd" : "Zdn";
  return seconds.map((second) =>
    COUNTS.map((count) => {
      const Zm = second === "single" ? "0 Zm:4 1010" : `${aligned("Zm", count)} 0 1011`;
      return twoSources(family, count, [name, name, second], `${Zm} ${count >> 2} ${opc} ${aligned(name, count)} ${U}`);
    }),
  );
}

/** Keeps each lane of a list between those of `Zn` and `Zm`. `U` is bit 0. */
export function clamp(mnemonic: string, type: Type, requires: Requirements, U = 0): Forms {
  const letter = letterOf(type);
  const [greater, lesser] = isFloat(type) ? [maxNum, minNum] : [max, min];
  return COUNTS.map((count) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>.${letter}, <Zm>.${letter}`,
      encoding: `11000001 ${sizeBits(type)} 1 Zm:5 1100 ${count >> 2} ${Number(!isFloat(type))} Zn:5 ${aligned("Zd", count)} ${U}`,
      operands: { Zd: list(count, letter) },
      requires,
      behaviour: ({ Zd, Zn, Zm }) =>
        eachOf(count, (r) => set(z(Zd + r, type), lesser(greater(z(Zn, type), z(Zd + r, type)), z(Zm, type)))),
    }),
  );
}
