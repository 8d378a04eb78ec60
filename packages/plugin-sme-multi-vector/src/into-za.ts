import {
  add,
  dotAdd,
  dotAddPairs,
  type Expression,
  even,
  indexed,
  type Lanes,
  lanewise,
  mulAdd,
  negate,
  odd,
  sub,
  z,
  zaVectors,
} from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
  offsetRange,
} from "@bfsim/registry";

/** What the forms of one mnemonic share. */
interface Family {
  readonly mnemonic: string;
  readonly size: "h" | "s";
  /** 2 if each source register accumulates into a pair of vectors: even lanes into the first. */
  readonly span?: 2;
  /** 2 if an index picks a pair of lanes. */
  readonly indexWidth?: 2;
  /** For the `r`-th register of the lists, `n` and `m`, and the `part`-th vector of its span. */
  value(za: Lanes, n: Lanes, m: Lanes, place: { readonly r: number; readonly part: number }): Expression;
}

const SECOND_SOURCE = { none: "", single: ", <Zm>.h", indexed: ", <Zm>.h[<index>]", multiple: ", <Zm>" };

function form(family: Family, count: 1 | 2 | 4, second: keyof typeof SECOND_SOURCE, bits: string): Instruction {
  const { mnemonic, size, span = 1, indexWidth } = family;
  const sources = count === 1 ? "], <Zn>.h" : `(, vgx${count})], <Zn>`;
  return defineInstruction({
    syntax: `${mnemonic} za.${size}[<Wv>, <offset>${sources}${SECOND_SOURCE[second]}`,
    encoding: `11000001 ${bits}`,
    operands: {
      ...(count > 1 && { Zn: list(count, "h") }),
      ...(second === "multiple" && { Zm: list(count, "h") }),
      ...(span > 1 && { offset: offsetRange(span) }),
    },
    requires: { features: [size === "h" ? "sme-b16b16" : "sme2"], mode: modes.streamingWithZa },
    bind: ({ Wv, offset, Zn, Zm = 0, index }, cpu) =>
      lanewise(
        cpu,
        zaVectors(size, Wv, offset, count, span).map((to, member) => {
          const r = Math.floor(member / span);
          const m = z(second === "multiple" ? Zm + r : Zm, "h");
          const place = { r, part: member % span };
          return {
            to,
            value: family.value(to, z(Zn + r, "h"), second === "indexed" ? indexed(m, index, indexWidth) : m, place),
          };
        }),
      ),
  });
}

function accumulate(mnemonic: string, S: 0 | 1, operation: typeof add): Forms {
  const family: Family = { mnemonic, size: "h", value: (za, n) => operation(za, n) };
  return [
    form(family, 2, "none", `111 00100 0 Wv:2 111 Zn:4 0 0 ${S} offset:3`),
    form(family, 4, "none", `111 00101 0 Wv:2 111 Zn:3 00 0 ${S} offset:3`),
  ];
}

function multiplyAdd(mnemonic: string, S: 0 | 1): Forms {
  const family: Family = { mnemonic, size: "h", value: (za, n, m) => mulAdd(za, S ? negate(n) : n, m) };
  return [
    form(family, 2, "single", `011 0 Zm:4 0 Wv:2 111 Zn:5 0 ${S} offset:3`),
    form(family, 4, "single", `011 1 Zm:4 0 Wv:2 111 Zn:5 0 ${S} offset:3`),
    form(family, 2, "multiple", `111 Zm:4 0 0 Wv:2 100 Zn:4 0 ${S} 1 offset:3`),
    form(family, 4, "multiple", `111 Zm:3 01 0 Wv:2 100 Zn:3 00 ${S} 1 offset:3`),
    form(family, 2, "indexed", `000 1 Zm:4 0 Wv:2 1 index:2 Zn:4 1 ${S} index:1 offset:3`),
    form(family, 4, "indexed", `000 1 Zm:4 1 Wv:2 1 index:2 Zn:3 01 ${S} index:1 offset:3`),
  ];
}

function multiplyAddLong(mnemonic: string, S: 0 | 1): Forms {
  const value: Family["value"] = (za, n, m, { part }) => {
    const half = part ? odd : even;
    return mulAdd(za, S ? negate(half(n)) : half(n), half(m));
  };
  const family: Family = { mnemonic, size: "s", span: 2, value };
  return [
    form(family, 1, "single", `001 0 Zm:4 0 Wv:2 011 Zn:5 1 ${S} offset:3`),
    form(family, 2, "single", `001 0 Zm:4 0 Wv:2 010 Zn:5 1 ${S} 0 offset:2`),
    form(family, 4, "single", `001 1 Zm:4 0 Wv:2 010 Zn:5 1 ${S} 0 offset:2`),
    form(family, 2, "multiple", `101 Zm:4 0 0 Wv:2 010 Zn:4 0 1 ${S} 0 offset:2`),
    form(family, 4, "multiple", `101 Zm:3 01 0 Wv:2 010 Zn:3 00 1 ${S} 0 offset:2`),
    form(family, 1, "indexed", `100 0 Zm:4 index:1 Wv:2 1 index:2 Zn:5 1 ${S} offset:3`),
    form(family, 2, "indexed", `100 1 Zm:4 0 Wv:2 1 index:2 Zn:4 0 1 ${S} index:1 offset:2`),
    form(family, 4, "indexed", `100 1 Zm:4 1 Wv:2 1 index:2 Zn:3 00 1 ${S} index:1 offset:2`),
  ];
}

const bfdot: Family = { mnemonic: "bfdot", size: "s", indexWidth: 2, value: dotAddPairs };

const bfvdot: Family = {
  ...bfdot,
  mnemonic: "bfvdot",
  // The pair runs down the two registers of the list: their even lanes for the first result, then their odd ones.
  value: (za, n, m, { r }) => {
    const half = r ? odd : even;
    const first = n.number - r;
    return dotAdd(za, half(z(first, "h")), half(z(first + 1, "h")), even(m), odd(m));
  },
};

export const intoZa: FormGroup = defineGroup({
  mnemonics: "bfadd bfdot bfmla bfmlal bfmls bfmlsl bfsub bfvdot",
  encodings: ["11000001 0x01", "11000001 100xxxxx xxx1", "11000001 xx1xxxxx 0xx100", "11000001 xx1xxxxx 0xxx1"],
  forms: () => [
    accumulate("bfadd", 0, add),
    accumulate("bfsub", 1, sub),
    multiplyAdd("bfmla", 0),
    multiplyAdd("bfmls", 1),
    multiplyAddLong("bfmlal", 0),
    multiplyAddLong("bfmlsl", 1),
    form(bfdot, 2, "single", "001 0 Zm:4 0 Wv:2 100 Zn:5 10 offset:3"),
    form(bfdot, 4, "single", "001 1 Zm:4 0 Wv:2 100 Zn:5 10 offset:3"),
    form(bfdot, 2, "multiple", "101 Zm:4 0 0 Wv:2 100 Zn:4 0 10 offset:3"),
    form(bfdot, 4, "multiple", "101 Zm:3 01 0 Wv:2 100 Zn:3 00 10 offset:3"),
    form(bfdot, 2, "indexed", "010 1 Zm:4 0 Wv:2 1 index:2 Zn:4 0 11 offset:3"),
    form(bfdot, 4, "indexed", "010 1 Zm:4 1 Wv:2 1 index:2 Zn:3 00 11 offset:3"),
    form(bfvdot, 2, "indexed", "010 1 Zm:4 0 Wv:2 0 index:2 Zn:4 0 11 offset:3"),
  ],
});
