import type { Statement } from "../statement.js";
import { evaluate } from "../symbols.js";
import { checkFits, type Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";
import { floatBits } from "./floats.js";
import { stringBytes } from "./strings.js";

/** The size of a LEB128 number that has to wait for the layout. Padding is part of that format. */
const PADDED_LEB128 = 5;

function each(emit: (operand: Statement, unit: Unit) => void): Directive {
  return (operands, { unit }) => {
    for (const operand of operands.list()) emit(operand, unit);
  };
}

function append(bytes: readonly number[], operand: Statement, { sections }: Unit): void {
  sections.current.setBytes(sections.reserve(bytes.length, operand), bytes);
}

function fill(count: number, size: number, value: bigint, operands: Statement, { sections }: Unit): void {
  sections.current.fill(sections.reserve(count * size, operands), count, size, value);
}

function integers(size: number): Directive {
  return each((operand, unit) => {
    const { now } = unit;
    unit.sections.reserve(size, operand);
    unit.store(operand, now, size);
  });
}

function floats(exponentBits: number, fractionBits: number): Directive {
  const size = (1 + exponentBits + fractionBits) / 8;
  return each((operand, unit) => fill(1, size, floatBits(operand, exponentBits, fractionBits), operand, unit));
}

function leb128Bytes(value: bigint, signed: boolean, least: number): number[] {
  const bytes = [];
  for (let rest = signed ? value : BigInt.asUintN(64, value); ; rest >>= 7n) {
    const isLast: boolean = bytes.length + 1 >= least && (signed ? BigInt.asIntN(7, rest) : rest & 0x7fn) === rest;
    bytes.push(Number(rest & 0x7fn) | (isLast ? 0 : 0x80));
    if (isLast) return bytes;
  }
}

function leb128(signed: boolean): Directive {
  return each((operand, unit) => {
    const { now } = unit;
    const settled = unit.symbols.settle(operand, now);
    if (typeof settled === "bigint") return append(leb128Bytes(settled, signed, 1), operand, unit);
    unit.sections.reserve(PADDED_LEB128, operand);
    unit.defer(operand, () => {
      const bytes = leb128Bytes(evaluate(operand, unit.linker.contextAt(now)).value, signed, PADDED_LEB128);
      if (bytes.length > PADDED_LEB128) operand.fail("a LEB128 value this large must be defined before it is used");
      now.section.setBytes(now.offset, bytes);
    });
  });
}

export const dataDirectives: Directives = {
  ".byte .1byte": integers(1),
  ".hword .short .2byte": integers(2),
  ".word .long .int .4byte": integers(4),
  ".xword .dword .quad .8byte": integers(8),
  ".bfloat16": floats(8, 7),
  ".float16": floats(5, 10),
  ".float .single": floats(8, 23),
  ".double": floats(11, 52),
  ".uleb128": leb128(false),
  ".sleb128": leb128(true),
  ".ascii": each((operand, unit) => append(stringBytes(operand), operand, unit)),
  ".asciz .string": each((operand, unit) => append([...stringBytes(operand), 0], operand, unit)),
  ".zero .space .skip": (operands, { unit }) => {
    const [count, value] = operands.operands(1, 2);
    fill(unit.count(count), 1, value ? checkFits(unit.constant(value), 1, value) : 0n, operands, unit);
  },
  ".fill": (operands, { unit }) => {
    const [count, width, value] = operands.operands(1, 3);
    const size = width ? unit.count(width) : 1;
    if (size > 8) width.fail(`the size is at most 8, not ${size}`);
    // In other assemblers only the low four bytes of each item come from the value.
    const bits = value && size > 0 ? checkFits(unit.constant(value), Math.min(size, 4), value) : 0n;
    fill(unit.count(count), size, BigInt.asUintN(32, bits), operands, unit);
  },
  ".inst": (operands, { unit, instructions }) => {
    for (const operand of operands.text ? operands.list() : [operands]) {
      const moment = instructions.reserve(operand);
      const write = (word: bigint): void => moment.section.setWord(moment.offset, Number(checkFits(word, 4, operand)));
      const settled = unit.symbols.settle(operand, moment);
      if (typeof settled === "bigint") write(settled);
      else {
        unit.defer(operand, () => {
          const { value, isAddress } = evaluate(operand, unit.linker.contextAt(moment));
          write(isAddress ? operand.fail("a constant is needed here, not an address") : value);
        });
      }
    }
  },
  ".ltorg .pool": (_, { unit, instructions }) => instructions.pools.write(unit.sections.current),
};
