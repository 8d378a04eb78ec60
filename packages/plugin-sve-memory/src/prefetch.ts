import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
} from "@bfsim/registry";
import { type Access, bothAddressingModes, wholeVector } from "./addressing.js";
import { nonStreaming, sve } from "./requirements.js";
import { MEMORY_LETTERS, SIZES, twoBits } from "./sizes.js";
import { scalarPlusVector, type VectorAddress, vectorPlusImmediate } from "./vector-addresses.js";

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

function contiguous(size: number): Forms {
  const access: Access = {
    syntax: `prf${MEMORY_LETTERS[size]} <prfop>, <Pg>`,
    operands: { prfop: prefetchOperation },
    requires: sve,
    size,
    step: 1,
    bytesInMemory: wholeVector,
    behaviour: () => [],
  };
  return bothAddressingModes(access, [
    `1000010 11 1 imm:6 0 ${twoBits(size)} Pg:3 Rn:5 0 prfop:4`,
    `1000010 ${twoBits(size)} 00 Rm:5 110 Pg:3 Rn:5 0 prfop:4`,
  ]);
}

function gathering(size: number, element: number): Forms {
  const msz = twoBits(size);
  const form = (address: VectorAddress, opcode: string): Instruction =>
    defineInstruction({
      syntax: `prf${MEMORY_LETTERS[size]} <prfop>, <Pg>, [${address.syntax}]`,
      encoding: `1 ${element - 2} 00010 ${opcode} Pg:3 ${address.base} 0 prfop:4`,
      operands: { prfop: prefetchOperation, ...address.operands },
      requires: nonStreaming("sve"),
      behaviour: () => [],
    });
  const [extended, whole] = scalarPlusVector(element, size);
  return [
    form(extended, `00 xs:1 1 Zm:5 0 ${msz}`),
    whole ? form(whole, `00 11 Zm:5 1 ${msz}`) : [],
    form(vectorPlusImmediate(element, size), `${msz} 00 imm:5 111`),
  ];
}

/** A prefetch is a hint, which never faults. */
export const prefetches: FormGroup = defineGroup({
  mnemonics: "prfb prfd prfh prfw",
  encodings: ["10000101 11xxxxxx 0", "11000100 011xxxxx 1", "1x000100 0x1xxxxx 0", "1x00010x x00xxxxx 11"],
  forms: () => SIZES.map((size) => [contiguous(size), gathering(size, 2), gathering(size, 3)]),
});
