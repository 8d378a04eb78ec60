import {
  and,
  bytesOf,
  convert,
  type Expression,
  interleave,
  lookUp,
  pick,
  set,
  shiftRight,
  startingAt,
  type Type,
  unsigned,
  z,
  zt0,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  list,
  modes,
} from "@bfsim/registry";

/** For each packed index from byte `first` of a register, the low bits of the table's 32-bit entry that it names. */
function entries(type: Type, indexBits: number, register: number, first: number): Expression {
  const bytes = startingAt(z(register, "u8"), first);
  const fields = Array.from({ length: 8 / indexBits }, (_, at) =>
    and(shiftRight(bytes, at * indexBits), 2 ** indexBits - 1),
  );
  const table = pick(zt0(type), (entry) => (entry * 4) / bytesOf(type));
  return lookUp(table, 2 ** indexBits, convert(type, interleave(...fields)));
}

/** The registers that take the results. */
interface Destination {
  readonly count: number;
  readonly strided: boolean;
  /** The low five bits of the encoding. */
  readonly bits: string;
}

const DESTINATIONS: readonly Destination[] = [
  { count: 1, strided: false, bits: "Zd:5" },
  { count: 2, strided: false, bits: "Zd:4 0" },
  { count: 4, strided: false, bits: "Zd:3 00" },
  { count: 2, strided: true, bits: "Zd:1 0 Zd:3" },
  { count: 4, strided: true, bits: "Zd:1 00 Zd:2" },
];

function registersOf({ count, strided }: Destination, first: number): number[] {
  return Array.from({ length: count }, (_, r) => first + r * (strided ? 16 / count : 1));
}

/** `Zn` has indices for more registers than are written, and `index` picks among its segments, wrapping. */
function fromSegment(indexBits: number, size: number, destination: Destination): Instruction {
  const { count, strided, bits } = destination;
  const [letter, type] = ["bhs"[size], unsigned(1 << size)];
  const segments = (8 << size) / indexBits / count;
  const indexWidth = Math.log2(32 / indexBits / count);
  const index = `${indexBits === 2 ? "1" : "01"} index:${indexWidth} ${count === 1 ? "" : count === 2 ? "1" : "10"}`;
  return defineInstruction({
    syntax: `luti${indexBits} <Zd>${count === 1 ? `.${letter}` : ""}, zt0, <Zn>[<index>]`,
    encoding: `11000000 1 ${Number(count === 1)} 0 ${Number(strided)} 1 ${index} ${size >> 1} ${size & 1} 00 Zn:5 ${bits}`,
    operands: count === 1 ? {} : { Zd: list(count, letter, { strided }) },
    requires: { features: [strided ? "sme2p1" : "sme2"], mode: modes.streamingWithZa },
    behaviour({ Zd, Zn, index: segment }, { vectorBytes }) {
      const bytesEach = vectorBytes / segments / count;
      return registersOf(destination, Zd).map((number, r) =>
        set(z(number, type), entries(type, indexBits, Zn, ((segment % segments) * count + r) * bytesEach)),
      );
    },
  });
}

/** Four registers of bytes take two registers of 4-bit indices. */
function fromPair(destination: Destination): Instruction {
  const { strided, bits } = destination;
  return defineInstruction({
    syntax: "luti4 <Zd>, zt0, <Zn>",
    encoding: `11000000 100 ${Number(strided)} 1011 000000 Zn:4 0 ${bits}`,
    operands: { Zd: list(4, "b", { strided }), Zn: list(2, "") },
    requires: { features: strided ? ["sme2p1", "sme-lutv2"] : ["sme-lutv2"], mode: modes.streamingWithZa },
    behaviour: ({ Zd, Zn }, { vectorBytes }) =>
      registersOf(destination, Zd).map((number, r) =>
        set(z(number, "u8"), entries("u8", 4, Zn + (r >> 1), ((r & 1) * vectorBytes) / 2)),
      ),
  });
}

function formsOf(destination: Destination): Forms {
  return (destination.strided ? [0, 1] : [0, 1, 2]).map((size) => [
    fromSegment(2, size, destination),
    size === 0 && destination.count === 4 ? fromPair(destination) : fromSegment(4, size, destination),
  ]);
}

export const lookups: FormGroup = defineGroup({
  mnemonics: "luti2 luti4",
  encodings: ["11000000 1x0x1xxx xxxx00"],
  forms: () => DESTINATIONS.map(formsOf),
});
