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
import { oneOf } from "./one-of.js";
import { requires } from "./requirements.js";
import { type Element, lengthOf, load, postIndexed, store, type Transfer } from "./transfer.js";

/** A load or store, apart from how it is addressed. */
interface Access {
  /** Up to the address. */
  readonly syntax: string;
  readonly loads: boolean;
  /** Bits 31 to 24, bit 21, and bits 15 to 10. */
  readonly bits: readonly [top: string, R: number, opcode: string];
  readonly operands: Readonly<Record<string, OperandKind>>;
  /** The count of bytes that it moves, which is the only immediate that it can be post-indexed by. */
  readonly length: OperandKind;
  transfer(operands: Operands): Transfer;
}

function addressingModes({ syntax, loads, bits: [top, R, opcode], operands, length, transfer }: Access): Forms {
  const move = loads ? load : store;
  const L = loads ? 1 : 0;
  const byLength: Alias = { syntax: `${syntax}, [<Xn|SP>], #<length>`, operands: { length }, where: { Rm: 31 } };
  return [
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>]`,
      encoding: `${top} 0 ${L} ${R} 00000 ${opcode} Rn:5 Rt:5`,
      operands,
      requires,
      bind: (values, cpu) => move(cpu, transfer(values), values.Rn),
    }),
    defineInstruction({
      syntax: `${syntax}, [<Xn|SP>], <Xm>`,
      encoding: `${top} 1 ${L} ${R} Rm:5 ${opcode} Rn:5 Rt:5`,
      operands,
      requires,
      aliases: [byLength],
      bind(values, cpu) {
        const moved = transfer(values);
        return postIndexed(cpu, move(cpu, moved, values.Rn), values.Rn, values.Rm, lengthOf(moved));
      },
    }),
  ];
}

/** A transfer of every lane of a list that `arrangedList` read. */
function wholeRegisters(
  registerCount: number,
  position: (member: number, lane: number, count: number) => number,
): Access["transfer"] {
  return ({ list: bits }) => {
    const arrangement = bits >> 5;
    const [size, count] = [sizeOf(arrangement), countOf(arrangement)];
    const elements = Array.from({ length: registerCount * count }, (_, index): Element => {
      const [member, lane] = [Math.floor(index / count), index % count];
      return { member, lane, position: position(member, lane, count) };
    });
    elements.sort((a, b) => a.position - b.position);
    return { firstRegister: bits & 31, registerCount, size, elements, clearFrom: count << size };
  };
}

function multiple(loads: boolean, registers: number, interleaved: boolean, opcode: string): Forms {
  return addressingModes({
    syntax: `${loads ? "ld" : "st"}${interleaved ? registers : 1} <list>`,
    loads,
    bits: ["0 Q:1 001100", 0, `${opcode} size:2`],
    operands: { list: arrangedList(registers, !interleaved) },
    length: fromFields(["Q"], oneOf([8 * registers, 16 * registers])),
    transfer: wholeRegisters(registers, (member, lane, count) =>
      interleaved ? lane * registers + member : member * count + lane,
    ),
  });
}

function singleLane(loads: boolean, registers: number, size: number): Forms {
  const three = (registers - 1) >> 1;
  const opcode = [`00 ${three} index:3`, `01 ${three} index:2 0`, `10 ${three} index:1 00`, `10 ${three} 0 01`][size];
  return addressingModes({
    syntax: `${loads ? "ld" : "st"}${registers} <Vt>[<index>]`,
    loads,
    bits: ["0 index:1 001101", (registers - 1) & 1, opcode],
    operands: { Vt: list(registers, LETTERS[size], { prefix: "v" }) },
    length: fromFields(["Rm"], oneOf({ 31: registers << size })),
    transfer({ Rt, index }) {
      const elements = Array.from({ length: registers }, (_, member) => ({ member, lane: index, position: member }));
      return { firstRegister: Rt, registerCount: registers, size, elements, clearFrom: 16 };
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
    transfer: wholeRegisters(registers, (member) => member),
  });
}

const COUNTS = [1, 2, 3, 4];

export const structures: FormGroup = defineGroup({
  mnemonics: "ld1 ld1r ld2 ld2r ld3 ld3r ld4 ld4r st1 st2 st3 st4",
  encodings: ["0x001100 1x0", "0x001101 1", "0x00110x 0xx00000"],
  forms: () => [
    [true, false].map((loads) => [
      multiple(loads, 1, false, "0111"),
      multiple(loads, 2, false, "1010"),
      multiple(loads, 3, false, "0110"),
      multiple(loads, 4, false, "0010"),
      multiple(loads, 2, true, "1000"),
      multiple(loads, 3, true, "0100"),
      multiple(loads, 4, true, "0000"),
      COUNTS.map((registers) => SIZES.map((size) => singleLane(loads, registers, size))),
    ]),
    COUNTS.map(replicating),
  ],
});
