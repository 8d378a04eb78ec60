import { BFLOAT16, BINARY16, BINARY32, BINARY64, type Format } from "@bfsim/bfloat16/softfloat";
import { leb128Bytes } from "../leb128.js";
import type { Statement } from "../statement.js";
import { evaluate } from "../symbols.js";
import { checkFits, type Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";
import { floatBits } from "./floats.js";
import { stringBytes } from "./strings.js";

function each(emit: (operand: Statement, unit: Unit) => void): Directive {
  return (operands, { unit }) => {
    for (const operand of operands.list()) emit(operand, unit);
  };
}

export function append(bytes: ArrayLike<number>, operand: Statement, { sections }: Unit): void {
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

/** Only a plain number can have more than 64 bits. */
function octaBits(operand: Statement, unit: Unit): bigint {
  const { text } = operand;
  if (!/^-?(?:0x[\da-f]{1,200}|0b[01]{1,200}|0[0-7]{0,200}|[1-9]\d{0,200})$/i.test(text)) return unit.constant(operand);
  const magnitude = BigInt(text.replace("-", "").replace(/^0(?=\d)/, "0o"));
  return checkFits(text.startsWith("-") ? -magnitude : magnitude, 16, operand);
}

function floats(format: Format): Directive {
  return each((operand, unit) => fill(1, format.width / 8, floatBits(operand, format), operand, unit));
}

/** `.dcb count, value` repeats a value. */
function block(size: number, format?: Format): Directive {
  return (operands, { unit }) => {
    const [count, value] = operands.operands(2);
    const bits = format ? floatBits(value, format) : checkFits(unit.constant(value), size, value);
    fill(unit.count(count), size, bits, operands, unit);
  };
}

/** `.ds count` reserves zeros. */
function storage(size: number): Directive {
  return (operands, { unit }) => fill(unit.count(operands), size, 0n, operands, unit);
}

function leb128(signed: boolean): Directive {
  return each((operand, unit) => {
    const { now, leb128Sizes } = unit;
    const settled = unit.symbols.settle(operand, now);
    if (typeof settled === "bigint") return append(leb128Bytes(settled, signed, 1), operand, unit);
    const room = leb128Sizes.next(now.section.permissions !== undefined);
    const { size } = room;
    unit.sections.reserve(size, operand);
    unit.defer(operand, () => {
      const bytes = leb128Bytes(evaluate(operand, unit.linker.contextAt(now)).value, signed, size);
      if (bytes.length > size) leb128Sizes.grow(room, bytes.length);
      else now.section.setBytes(now.offset, bytes);
    });
  });
}

function base64Bytes(operand: Statement): number[] {
  if (!/^"(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}[A-Za-z\d+/=]=)?"$/.test(operand.text))
    operand.fail(`expected Base64 in double quotes, not ${operand.quoted}`);
  return Array.from(atob(operand.text.slice(1, -1)), (character) => character.charCodeAt(0));
}

export const dataDirectives: Directives = {
  ".byte .1byte .dc.b": integers(1),
  ".hword .short .2byte .value .dc .dc.w": integers(2),
  ".word .long .int .4byte .dc.l": integers(4),
  ".xword .dword .quad .8byte .dc.a": integers(8),
  ".octa": each((operand, unit) => fill(1, 16, octaBits(operand, unit), operand, unit)),
  ".bfloat16": floats(BFLOAT16),
  ".float16": floats(BINARY16),
  ".float .single .dc.s": floats(BINARY32),
  ".double .dc.d": floats(BINARY64),
  ".dcb.b": block(1),
  ".dcb .dcb.w": block(2),
  ".dcb.l": block(4),
  ".dcb.s": block(4, BINARY32),
  ".dcb.d": block(8, BINARY64),
  ".ds.b": storage(1),
  ".ds .ds.w": storage(2),
  ".ds.l .ds.s": storage(4),
  ".ds.d": storage(8),
  ".uleb128": leb128(false),
  ".sleb128": leb128(true),
  ".base64": each((operand, unit) => append(base64Bytes(operand), operand, unit)),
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
