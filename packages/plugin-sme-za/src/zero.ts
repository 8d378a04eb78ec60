import { set, tile, zaVectors } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  modes,
  type OperandKind,
  offsetRange,
  type Scanner,
} from "@bfsim/registry";
import { ELEMENT_LETTERS } from "./slice-operand.js";

/** For each size, the doubleword tiles that make up tile 0. */
const FIRST_TILE = [0xff, 0x55, 0x11, 0x01];

/** Its value has a bit for each doubleword tile. */
const tileList: OperandKind = () => ({
  allowed: "a list of tiles of one size, such as {za} or {za0.s, za1.s}",
  decode: (bits) => bits,
  print(bits) {
    if (bits === 0xff) return "{za}";
    const size = bits === 0x55 || bits === 0xaa ? 1 : bits >> 4 === (bits & 15) ? 2 : 3;
    const tiles = Array.from({ length: 1 << size }, (_, number) => number).filter((number) => (bits >> number) & 1);
    // LLVM puts spaces between doubleword tiles only.
    return `{${tiles.map((number) => `za${number}.${ELEMENT_LETTERS[size]}`).join(size === 3 ? ", " : ",")}}`;
  },
  parse(scanner) {
    if (!scanner.accept("{")) return undefined;
    if (scanner.accept("}")) return 0;
    const bits = scanner.match(/za(?![\w.])/y) ? 0xff : readTiles(scanner);
    return bits !== undefined && scanner.accept("}") ? bits : undefined;
  },
});

function readTiles(scanner: Scanner): number | undefined {
  let bits = 0;
  let letter: string | undefined;
  do {
    const match = scanner.match(/za([0-7])\.([bhsd])/y);
    if (!match) return undefined;
    letter ??= match[2];
    const size = ELEMENT_LETTERS.indexOf(letter);
    if (match[2] !== letter) return scanner.fail("the tiles of a list must have one size");
    if (Number(match[1]) >> size) return scanner.fail(`there is no tile ${match[0]}`);
    bits |= FIRST_TILE[size] << Number(match[1]);
  } while (scanner.accept(","));
  return bits;
}

function zeroTiles(): Instruction {
  return defineInstruction({
    syntax: "zero <mask>",
    encoding: "11000000 00001000 00000000 mask:8",
    operands: { mask: tileList },
    requires: { features: ["sme"], mode: modes.anyWithZa },
    behaviour: ({ mask }, context) =>
      Array.from({ length: 8 }, (_, number) => ((mask >> number) & 1) === 1 && set(tile(context, number, "u64"), 0)),
  });
}

function zeroVectors(opc: string, groups: number, span: number, offsetBits: string): Instruction {
  return defineInstruction({
    syntax: `zero za.d[<Wv>, <offset>${groups > 1 ? `, vgx${groups}` : ""}]`,
    encoding: `11000000 000011 ${opc} Rv:2 0000000000 ${offsetBits}`,
    operands: span > 1 ? { offset: offsetRange(span) } : {},
    requires: { features: ["sme2p1"], mode: modes.streamingWithZa },
    behaviour: ({ Rv, offset }, context) =>
      zaVectors(context, "u64", { selector: Rv, offset, groups, span }).map((vector) => set(vector, 0)),
  });
}

export const zero: FormGroup = defineGroup({
  mnemonics: "zero",
  encodings: ["11000000 00001xxx xxx000"],
  forms: () => [
    zeroTiles(),
    zeroVectors("000", 2, 1, "offset:3"),
    zeroVectors("100", 4, 1, "offset:3"),
    zeroVectors("001", 1, 2, "offset:3"),
    zeroVectors("010", 2, 2, "0 offset:2"),
    zeroVectors("011", 4, 2, "0 offset:2"),
    zeroVectors("101", 1, 4, "0 offset:2"),
    zeroVectors("110", 2, 4, "00 offset:1"),
    zeroVectors("111", 4, 4, "00 offset:1"),
  ],
});
