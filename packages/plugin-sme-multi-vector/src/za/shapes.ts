// The shapes of the instructions whose results go to a group of ZA vectors.
import { bytesOf, type Expression, indexed, type Lanes, set, type Type, z, zaVectors } from "@bfsim/behaviour";
import { defineInstruction, type Forms, type Instruction, list, modes, offsetRange } from "@bfsim/registry";
import { aligned, COUNTS, letterOf } from "../fields.js";

/** The types of ZA, `Zn` and `Zm`. */
export type Types = readonly [za: Type, n: Type, m: Type];

/** Where a result goes: with the `r`-th register of the lists, into the `part`-th vector of its span. */
export interface Position {
  readonly r: number;
  readonly part: number;
}

/** What the forms of one mnemonic and one combination of types share. */
export interface Family {
  readonly mnemonic: string;
  readonly types: Types;
  /** The consecutive vectors that each source register accumulates into. Without it, an index picks a whole element of ZA. */
  readonly span?: number;
  /** In place of the features that the types need. */
  readonly features?: readonly string[];
  /** The number of vectors in the group, if that is not the number of registers. */
  readonly groups?: number;
  value(za: Lanes, n: Lanes, m: Lanes, position: Position): Expression;
}

function featuresOf([za, n]: Types): string[] {
  if (n === "fp8") return [za === "f16" ? "sme-f8f16" : "sme-f8f32"];
  if (bytesOf(za) === 8) return ["sme2", za === "f64" ? "sme-f64f64" : "sme-i16i64"];
  return [za === "bf16" ? "sme-b16b16" : za === "f16" ? "sme-f16f16" : "sme2"];
}

type SecondSource = "none" | "single" | "indexed" | "multiple";

/** `bits` are the low 24, and have the fields `Wv`, `offset`, `Zn` and, as needed, `Zm` and `index`. */
export function form(family: Family, count: number, second: SecondSource, bits: string): Instruction {
  const { mnemonic, types, span = 1, groups = count, features = featuresOf(types) } = family;
  const [za, n, m] = types;
  const letter = letterOf(n);
  // Programs read operands by name, and these are the names that binary32's forms were released with.
  const offset = n === "f32" ? "offs" : "offset";
  const first = n === "f32" && second === "none" ? "Zm" : "Zn";
  const group = count === 1 ? "" : groups === count ? `(, vgx${groups})` : `, vgx${groups}`;
  const last = { none: "", single: `, <Zm>.${letter}`, indexed: `, <Zm>.${letter}[<index>]`, multiple: ", <Zm>" }[
    second
  ];
  return defineInstruction({
    syntax: `${mnemonic} za.${letterOf(za)}[<Wv>, <${offset}>${group}], <${first}>${count === 1 ? `.${letter}` : ""}${last}`,
    encoding: `11000001 ${bits.replace("offset", offset).replace("Zn", first)}`,
    operands: {
      ...(count > 1 && { [first]: list(count, letter) }),
      ...(second === "multiple" && { Zm: list(count, letter) }),
      ...(span > 1 && { [offset]: offsetRange(span) }),
    },
    requires: { features, mode: modes.streamingWithZa },
    behaviour({ Wv, Zm = 0, index, [offset]: step, [first]: Zn }, context) {
      const shared = second === "indexed" ? indexed(z(Zm, m), index, bytesOf(za) / bytesOf(m) / span) : z(Zm, m);
      return zaVectors(context, za, { selector: Wv, offset: step, groups, span }).map((to, member) => {
        const r = Math.floor(member / span);
        const position = { r, part: member % span };
        return set(to, family.value(to, z(Zn + r, n), second === "multiple" ? z(Zm + r, m) : shared, position));
      });
    },
  });
}

/** A list and one vector. The other arguments are bit 22, bits 12 to 10, and bits 4 to 0. */
export function bySingle(family: Family, sz: number, opc: string, low: string): Forms {
  return COUNTS.map((count) => form(family, count, "single", `0 ${sz} 1 ${count >> 2} Zm:4 0 Wv:2 ${opc} Zn:5 ${low}`));
}

/** Two lists. The other arguments are bit 22, bits 12 to 10, and bits 5 to 0. */
export function byMultiple(family: Family, sz: number, opc: string, low: string): Forms {
  return COUNTS.map((count) => {
    const [Zm, Zn] = [aligned("Zm", count), aligned("Zn", count)];
    return form(family, count, "multiple", `1 ${sz} 1 ${Zm} ${count >> 2} 0 Wv:2 ${opc} ${Zn} ${low}`);
  });
}

/** A list and an indexed vector. The other arguments are bits 23 and 22, bits 12 to 10, and bits 5 to 0. */
export function byElement(family: Family, top: string, opc: string, low: string, counts = COUNTS): Forms {
  return counts.map((count) =>
    form(family, count, "indexed", `${top} 01 Zm:4 ${count >> 2} Wv:2 ${opc} ${aligned("Zn", count)} ${low}`),
  );
}

/** Each of two byte factors may be signed or unsigned. In encodings, the bit `U` comes before the bit `mixed`. */
export const BYTE_SIGNS: readonly { prefix: string; types: Types; U: number; mixed: number }[] = [
  { prefix: "s", types: ["i32", "i8", "i8"], U: 0, mixed: 0 },
  { prefix: "u", types: ["u32", "u8", "u8"], U: 1, mixed: 0 },
  { prefix: "us", types: ["i32", "u8", "i8"], U: 0, mixed: 1 },
  { prefix: "su", types: ["i32", "i8", "u8"], U: 1, mixed: 1 },
];

/** 16-bit integers, unsigned if `U` is set, with sums of so many bits. */
export function from16Bits(U: number, sumBits: 32 | 64): Types {
  const kind = U ? "u" : "i";
  return [`${kind}${sumBits}`, `${kind}16`, `${kind}16`];
}
