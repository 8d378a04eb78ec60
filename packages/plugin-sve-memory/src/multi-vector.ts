import { type Address, activeReader, activeWriter, copier, counterMask, type Mask } from "@bfsim/lanes";
import { defineGroup, type FormGroup, type Forms, list, modes, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { bothAddressingModes, ELEMENT_LETTERS, MEMORY_LETTERS, SIZES, twoBits, wholeVector } from "./addressing.js";

/** Each takes the numbers of the registers, and a mask over them all. */
type Binder = (cpu: Cpu, address: Address, numbers: number[], mask: Mask) => Step;

const bindLoad: Binder = (cpu, address, numbers, mask) => {
  const { vectorBytes } = cpu;
  const read = activeReader(cpu, address, mask.elementBytes, mask);
  const targets = numbers.map((number) => cpu.writeZ(number));
  const [first] = targets;
  if (targets[1] - first === vectorBytes) {
    const copyAll = copier(cpu, mask.size);
    return () => copyAll(first, read());
  }
  const copy = copier(cpu, vectorBytes);
  return () => {
    const from = read();
    for (let r = 0; r < targets.length; r++) copy(targets[r], from + r * vectorBytes);
  };
};

const bindStore: Binder = (cpu, address, numbers, mask) => {
  const { vectorBytes, scratch } = cpu;
  const write = activeWriter(cpu, address, mask.elementBytes, mask);
  const sources = numbers.map((number) => cpu.readZ(number));
  const [first] = sources;
  if (sources[1] - first === vectorBytes) return () => write(first);
  const copy = copier(cpu, vectorBytes);
  return () => {
    for (let r = 0; r < sources.length; r++) copy(scratch + r * vectorBytes, sources[r]);
    write(scratch);
  };
};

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
  return bothAddressingModes({
    syntax: `${stem}${MEMORY_LETTERS[size]} <Zt>, <PNg>${isStore ? "" : "/z"}`,
    encodings: [`${top} 01 ${Number(isStore)} 0 imm:4 ${bottom}`, `${top} 00 ${Number(isStore)} Rm:5 ${bottom}`],
    operands: { Zt: list(count, ELEMENT_LETTERS[size], { strided }) },
    requires: strided ? stridedNeeds : consecutiveNeeds,
    size,
    step: count,
    vectorBytes: wholeVector,
    allowsXzr: true,
    bind({ Zt, PNg }, cpu, address) {
      const numbers = Array.from({ length: count }, (_, r) => Zt + r * (strided ? 16 / count : 1));
      return (isStore ? bindStore : bindLoad)(cpu, address, numbers, counterMask(cpu, PNg, 1 << size, count));
    },
  });
}

export const multiVector: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1w ldnt1b ldnt1d ldnt1h ldnt1w st1b st1d st1h st1w stnt1b stnt1d stnt1h stnt1w",
  encodings: ["1010000x 00", "1010000x 01x0"],
  forms: () =>
    ["ld1", "ldnt1", "st1", "stnt1"].map((stem) =>
      GROUPS.map((group) => SIZES.map((size) => transfer(stem, group, size))),
    ),
});
