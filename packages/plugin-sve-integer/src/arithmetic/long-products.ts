// Products of the bottom or the top element of each pair, in the size of the pair.
import {
  doublingMulLong,
  indexed,
  mul,
  mulAdd,
  polynomialMul,
  saturatingAdd,
  saturatingSub,
  sub,
  z,
} from "@bfsim/behaviour";
import { choice, defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { byPart, bySign, PARTS, setZ, signedOf, type TypeOf, unsignedOf } from "../elements.js";
import { indexAmong, LETTERS } from "../operands.js";
import { sve2 } from "../requirements.js";
import type { Ternary } from "../shapes.js";
import { extended, long } from "./widening.js";

/** `row` is bits 31 to 11 of the forms with two vectors, and `indexedOpc` bits 15 to 12 of those with an index. */
function product(
  stem: string,
  row: string,
  indexedOpc: string,
  typeOf: TypeOf,
  operation: Ternary,
  accumulates = false,
): Forms {
  return byPart((t, top) => [
    long(`${stem}${t}`, `${row} ${top}`, typeOf, [top, top], operation, { accumulates }),
    [2, 3].map((size) => {
      const [letter, narrow, part] = [LETTERS[size - 1], typeOf(size - 1), PARTS[top]];
      return defineInstruction({
        syntax: `${stem}${t} <Zd>.${LETTERS[size]}, <Zn>.${letter}, <Zm>.${letter}[<index>]`,
        encoding: `01000100 ${indexAmong(16 >> size)} ${indexedOpc} index:1 ${top} Zn:5 Zd:5`,
        requires: sve2,
        prefixable: accumulates ? { destination: "Zd" } : undefined,
        behaviour: ({ Zd, Zn, Zm, index }) =>
          setZ(Zd, operation(part(z(Zn, narrow)), part(indexed(z(Zm, narrow), index)), z(Zd, typeOf(size)))),
      });
    }),
  ]);
}

function pmull(t: string, top: number): Forms {
  const operation: Ternary = (n, m, { type }) => polynomialMul(type, n, m);
  const sizes = choice([undefined, "h", undefined, "d"]);
  return [long(`pmull${t}`, `01000101 T:2 0 Zm:5 01101 ${top}`, unsignedOf, [top, top], operation, { sizes })];
}

function doublingInto(stem: string, S: number): Forms {
  const operation: Ternary = (n, m, d) => (S ? saturatingSub : saturatingAdd)(d, doublingMulLong(n, m));
  return [
    product(stem, `01000100 T:2 0 Zm:5 0110 ${S}`, `001 ${S}`, signedOf, operation, true),
    long(`${stem}bt`, `01000100 T:2 0 Zm:5 00001 ${S}`, signedOf, [0, 1], operation, { accumulates: true }),
  ];
}

export const longProducts: FormGroup = defineGroup({
  mnemonics: "pmullb pmullt smlalb smlalt smlslb smlslt smullb smullt umlalb umlalt umlslb umlslt umullb umullt",
  encodings: ["01000100 1x1xxxxx 1", "01000100 xx0xxxxx 010", "01000101 xx0xxxxx 011"],
  forms: () => [
    bySign((s, U, typeOf) => [
      product(`${s}mull`, `01000101 T:2 0 Zm:5 0111 ${U}`, `110 ${U}`, typeOf, extended(mul)),
      product(`${s}mlal`, `01000100 T:2 0 Zm:5 0100 ${U}`, `100 ${U}`, typeOf, (n, m, d) => mulAdd(d, n, m), true),
      product(
        `${s}mlsl`,
        `01000100 T:2 0 Zm:5 0101 ${U}`,
        `101 ${U}`,
        typeOf,
        (n, m, d) => sub(d, extended(mul)(n, m, d)),
        true,
      ),
    ]),
    byPart(pmull),
  ],
});

export const saturatingLongProducts: FormGroup = defineGroup({
  mnemonics: "sqdmlalb sqdmlalbt sqdmlalt sqdmlslb sqdmlslbt sqdmlslt sqdmullb sqdmullt",
  encodings: ["01000100 1x1xxxxx 001", "01000100 1x1xxxxx 1110", "01000100 xx0xxxxx 00001", "0100010x xx0xxxxx 0110"],
  forms: () => [
    product("sqdmull", "01000101 T:2 0 Zm:5 01100", "1110", signedOf, (n, m) => doublingMulLong(n, m)),
    ["sqdmlal", "sqdmlsl"].map(doublingInto),
  ],
});
