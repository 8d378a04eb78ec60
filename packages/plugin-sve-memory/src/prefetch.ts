import { defineGroup, type FormGroup, immediate, type OperandKind } from "@bfsim/registry";
import { bothAddressingModes, MEMORY_LETTERS, SIZES, sve, twoBits, wholeVector } from "./addressing.js";

/** A kind of access, a cache level and a policy. What would be level 4 has only a number. */
const prefetchOperation: OperandKind = (width) => {
  const numbered = immediate()(width);
  return {
    ...numbered,
    allowed: `a name such as pldl1keep or pstl3strm, or ${numbered.allowed}`,
    print(bits) {
      const level = ((bits >> 1) & 3) + 1;
      return level === 4 ? `#${bits}` : `${bits & 8 ? "pst" : "pld"}l${level}${bits & 1 ? "strm" : "keep"}`;
    },
    parse(scanner) {
      const name = scanner.match(/p(?:ld|(st))l([123])(?:keep|(strm))\b/y);
      return name ? (name[1] ? 8 : 0) + 2 * (Number(name[2]) - 1) + (name[3] ? 1 : 0) : numbered.parse(scanner);
    },
  };
};

/** A prefetch is a hint, which never faults. */
export const prefetches: FormGroup = defineGroup({
  mnemonics: "prfb prfd prfh prfw",
  encodings: ["10000101 11xxxxxx 0", "1000010x x00xxxxx 110"],
  forms: () =>
    SIZES.map((size) =>
      bothAddressingModes({
        syntax: `prf${MEMORY_LETTERS[size]} <prfop>, <Pg>`,
        encodings: [
          `1000010 11 1 imm:6 0 ${twoBits(size)} Pg:3 Rn:5 0 prfop:4`,
          `1000010 ${twoBits(size)} 00 Rm:5 110 Pg:3 Rn:5 0 prfop:4`,
        ],
        operands: { prfop: prefetchOperation },
        requires: sve,
        size,
        step: 1,
        vectorBytes: wholeVector,
        bind: () => () => {},
      }),
    ),
});
