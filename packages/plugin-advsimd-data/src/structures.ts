import {
  type AccessOptions,
  add,
  type Behaviour,
  concatenate,
  deinterleave,
  type Expression,
  interleave,
  type Lanes,
  lane,
  load,
  set,
  startingAt,
  store,
  unsigned,
  v,
  x,
  z,
} from "@bfsim/behaviour";
import {
  type Alias,
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  fromFields,
  list,
  type OperandKind,
  type Operands,
} from "@bfsim/registry";
import { arrangedList, countOf, LETTERS, SIZES, sizeOf } from "./arrangements.js";
import { insert } from "./moves.js";
import { oneOf } from "./one-of.js";
import { requires } from "./requirements.js";

/** A load or store, apart from how it is addressed. */
interface Transfer {
  /** The text that comes before the address. */
  readonly syntax: string;
  readonly loads: boolean;
  /** Bits 31 to 24, bit 21, and bits 15 to 10. */
  readonly bits: readonly [top: string, R: number, opcode: string];
  readonly operands: Readonly<Record<string, OperandKind>>;
  /** The count of bytes that it moves, which is the only immediate that it can be post-indexed by. */
  readonly length: OperandKind;
  bytes(operands: Operands): number;
  move(operands: Operands, address: Expression): Behaviour;
}

function addressingModes({ syntax, loads, bits: [top, R, opcode], operands, length, bytes, move }: Transfer): Forms {
  const L = loads ? 1 : 0;
  const byLength: Alias = { syntax: `${syntax}, [<Xn|SP>], #<length>`, operands: { length }, where: { Rm: 31 } };
  return [
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>]`,
      encoding: `${top} 0 ${L} ${R} 00000 ${opcode} Rn:5 Rt:5`,
      operands,
      requires,
      behaviour: (values) => move(values, x(values.Rn)),
    }),
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>], <Xm>`,
      encoding: `${top} 1 ${L} ${R} Rm:5 ${opcode} Rn:5 Rt:5`,
      operands,
      requires,
      aliases: [byLength],
      behaviour(values) {
        const base = x(values.Rn);
        return [move(values, base), set(base, add(base, values.Rm === 31 ? bytes(values) : x(values.Rm)))];
      },
    }),
  ];
}

/** The registers of a list that `arrangedList` read. */
function membersOf(bits: number, length: number): { members: Lanes[]; count: number } {
  const [type, count] = [unsigned(1 << sizeOf(bits >> 5)), countOf(bits >> 5)];
  return { members: Array.from({ length }, (_, member) => v((bits & 31) + member, type, count)), count };
}

function multiple(loads: boolean, registers: number, interleaved: boolean, opcode: string): Forms {
  return addressingModes({
    syntax: `${loads ? "ld" : "st"}${interleaved ? registers : 1} <list>`,
    loads,
    bits: ["0 Q:1 001100", 0, `${opcode} size:2`],
    operands: { list: arrangedList(registers, !interleaved) },
    length: fromFields(["Q"], oneOf([8 * registers, 16 * registers])),
    bytes: ({ list: bits }) => (registers * countOf(bits >> 5)) << sizeOf(bits >> 5),
    move({ list: bits }, address) {
      const { members, count } = membersOf(bits, registers);
      const extent = interleaved ? { count, group: registers } : { count: count * registers };
      const access: AccessOptions = { ...extent, laneOf: (element) => element % count };
      if (!loads) return store(address, interleaved ? interleave(...members) : concatenate(count, ...members), access);
      const loaded = load(members[0].type, address, access);
      const parts = interleaved
        ? deinterleave(loaded, registers)
        : members.map((_, at) => startingAt(loaded, at * count));
      return members.map((member, at) => set(member, parts[at]));
    },
  });
}

function singleLane(loads: boolean, registers: number, size: number): Forms {
  const three = (registers - 1) >> 1;
  const opcode = [`00 ${three} index:3`, `01 ${three} index:2 0`, `10 ${three} index:1 00`, `10 ${three} 0 01`][size];
  const type = unsigned(1 << size);
  return addressingModes({
    syntax: `${loads ? "ld" : "st"}${registers} <Vt>[<index>]`,
    loads,
    bits: ["0 index:1 001101", (registers - 1) & 1, opcode],
    operands: { Vt: list(registers, LETTERS[size], { prefix: "v" }) },
    length: fromFields(["Rm"], oneOf({ 31: registers << size })),
    bytes: () => registers << size,
    move({ Rt, index }, address) {
      const access: AccessOptions = { group: registers, laneOf: () => index };
      const numbers = Array.from({ length: registers }, (_, member) => Rt + member);
      if (!loads) return store(address, interleave(...numbers.map((number) => lane(z(number, type), index))), access);
      const loaded = load(type, address, access);
      return numbers.map((number, member) => insert(number, index, lane(loaded, member)));
    },
  });
}

function replicating(registers: number): Forms {
  return addressingModes({
    syntax: `ld${registers}r <list>`,
    loads: true,
    bits: ["0 Q:1 001101", (registers - 1) & 1, `11 ${(registers - 1) >> 1} 0 size:2`],
    operands: { list: arrangedList(registers, true) },
    length: fromFields(["size"], oneOf(SIZES.map((size) => registers << size))),
    bytes: ({ list: bits }) => registers << sizeOf(bits >> 5),
    move({ list: bits }, address) {
      const { members } = membersOf(bits, registers);
      const loaded = load(members[0].type, address, { group: registers, laneOf: () => 0 });
      return members.map((member, at) => set(member, lane(loaded, at)));
    },
  });
}

const COUNTS = [1, 2, 3, 4];

export const wholeRegisterTransfers: FormGroup = defineGroup({
  mnemonics: "ld1 ld2 ld3 ld4 st1 st2 st3 st4",
  encodings: ["0x001100 0x000000", "0x001100 1x0xxxxx 01", "0x001100 1x0xxxxx x0x0"],
  forms: () =>
    [true, false].map((loads) => [
      multiple(loads, 1, false, "0111"),
      multiple(loads, 2, false, "1010"),
      multiple(loads, 3, false, "0110"),
      multiple(loads, 4, false, "0010"),
      multiple(loads, 2, true, "1000"),
      multiple(loads, 3, true, "0100"),
      multiple(loads, 4, true, "0000"),
    ]),
});

export const structureLoads: FormGroup = defineGroup({
  mnemonics: "ld1 ld1r ld2 ld2r ld3 ld3r ld4 ld4r",
  encodings: ["0x001101 01x00000", "0x001101 11xxxxxx 0", "0x001101 11xxxxxx 10xx0", "0x001101 11xxxxxx 11x0"],
  forms: () =>
    COUNTS.map((registers) => [SIZES.map((size) => singleLane(true, registers, size)), replicating(registers)]),
});

export const structureStores: FormGroup = defineGroup({
  mnemonics: "st1 st2 st3 st4",
  encodings: ["0x001101 00x00000", "0x001101 10xxxxxx 0", "0x001101 10xxxxxx 10xx0"],
  forms: () => COUNTS.map((registers) => SIZES.map((size) => singleLane(false, registers, size))),
});
