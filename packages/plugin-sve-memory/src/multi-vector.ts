import { concatenate, counter, load, set, startingAt, store, unsigned, z } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms, list, modes } from "@bfsim/registry";
import { type Access, bothAddressingModes, wholeVector } from "./addressing.js";
import { ELEMENT_LETTERS, SIZES, twoBits } from "./sizes.js";
import { headOf } from "./widths.js";

interface Group {
  readonly count: number;
  readonly strided: boolean;
  /** Bits 4 to 0, given the bit that says non-temporal. */
  readonly registers: (n: number) => string;
}

const GROUPS: readonly Group[] = [
  { count: 2, strided: false, registers: (n) => `Zt:4 ${n}` },
  { count: 4, strided: false, registers: (n) => `Zt:3 0 ${n}` },
  { count: 2, strided: true, registers: (n) => `Zt:1 ${n} Zt:3` },
  { count: 4, strided: true, registers: (n) => `Zt:1 ${n} 0 Zt:2` },
];

const consecutiveNeeds = { features: ["sme2|sve2p1"], mode: modes.sve2p1OrStreaming };
const stridedNeeds = { features: ["sme2"], mode: modes.streaming };

function transfer(stem: string, { count, strided, registers }: Group, size: number): Forms {
  const isStore = stem.startsWith("st");
  const top = `1010000 ${Number(strided)}`;
  const bottom = `${count >> 2} ${twoBits(size)} PNg:3 Rn:5 ${registers(Number(stem.includes("nt")))}`;
  const type = unsigned(1 << size);
  const access: Access = {
    syntax: headOf(stem, { memory: size }, "PNg"),
    operands: { Zt: list(count, ELEMENT_LETTERS[size], { strided }) },
    requires: strided ? stridedNeeds : consecutiveNeeds,
    size,
    step: count,
    bytesInMemory: wholeVector,
    xzr: "written",
    behaviour({ Zt, PNg }, address, { vectorBytes }) {
      const lanes = vectorBytes >> size;
      const vectors = Array.from({ length: count }, (_, r) => z(Zt + r * (strided ? 16 / count : 1), type));
      const elements = { count: count * lanes, when: counter(PNg, type) };
      if (isStore) return store(address, concatenate(lanes, ...vectors), elements);
      const loaded = load(type, address, elements);
      return vectors.map((vector, r) => set(vector, startingAt(loaded, r * lanes)));
    },
  };
  return bothAddressingModes(access, [
    `${top} 01 ${Number(isStore)} 0 imm:4 ${bottom}`,
    `${top} 00 ${Number(isStore)} Rm:5 ${bottom}`,
  ]);
}

export const multiVector: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1w ldnt1b ldnt1d ldnt1h ldnt1w st1b st1d st1h st1w stnt1b stnt1d stnt1h stnt1w",
  encodings: ["1010000x 00", "1010000x 01x0"],
  forms: () =>
    ["ld1", "ldnt1", "st1", "stnt1"].map((stem) =>
      GROUPS.map((group) => SIZES.map((size) => transfer(stem, group, size))),
    ),
});
