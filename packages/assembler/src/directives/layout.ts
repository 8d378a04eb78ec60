import { NOP } from "../section.js";
import type { Statement } from "../statement.js";
import { symbolName } from "../symbols.js";
import { checkFits, type Unit } from "../unit.js";
import type { Directive, Directives } from "./directive.js";

const LARGEST_ALIGNMENT = 2 ** 24;

/** How an alignment is written. */
type ToBytes = (written: number) => number;
export const asPower: ToBytes = (power) => 2 ** power;
const asBytes: ToBytes = (bytes) => bytes;

function alignmentOf(operand: Statement, toBytes: ToBytes, unit: Unit): number {
  const bytes = toBytes(unit.count(operand));
  if (bytes <= LARGEST_ALIGNMENT && (bytes & (bytes - 1)) === 0) return bytes || 1;
  return operand.fail(`an alignment is a power of two up to ${LARGEST_ALIGNMENT} bytes, not ${bytes}`);
}

function align(toBytes: ToBytes, fillerSize: number): Directive {
  return (operands, { unit }) => {
    const [amount, filler, most] = operands.operands(1, 3);
    const { current } = unit.sections;
    const alignment = alignmentOf(amount, toBytes, unit);
    const padding = -current.size & (alignment - 1);
    current.alignment = Math.max(current.alignment, alignment);
    if (most && padding > (unit.count(most) || padding)) return;
    const offset = unit.sections.reserve(padding, operands);
    if (filler?.text) {
      if (padding % fillerSize !== 0) filler.fail(`${padding} bytes cannot be filled with values of ${fillerSize}`);
      current.fill(offset, padding / fillerSize, fillerSize, checkFits(unit.constant(filler), fillerSize, filler));
    } else if (current.isCode) current.fill(offset + (padding & 3), padding >> 2, 4, BigInt(NOP));
  };
}

/**
 * Defines `name, size, alignment` as zeroed data. Each gets a section to itself, so that an access past its end faults
 * under its name.
 */
export function defineZeroed(
  [written, size, alignment]: readonly Statement[],
  toBytes: ToBytes,
  unit: Unit,
): Statement {
  const name = symbolName(written);
  const section = unit.sections.add(name.text, "rw", name);
  unit.symbols.define(name, { section, offset: 0 }, true);
  if (alignment) section.alignment = alignmentOf(alignment, toBytes, unit);
  unit.sections.reserve(unit.count(size), size, section);
  return name;
}

/** Other files may define a common symbol too, so it is weak. */
export function common(toBytes: ToBytes, isShared: boolean): Directive {
  return (operands, { unit }) => {
    const name = defineZeroed(operands.operands(2, 3), toBytes, unit);
    if (isShared && unit.symbols.declared.get(name.text) !== "local") unit.symbols.declare(name, "weak");
  };
}

/** Pads the section up to an offset, or to an address within it. */
export function moveTo(target: Statement, filler: bigint, unit: Unit): void {
  const { current } = unit.sections;
  const place = unit.symbols.settle(target, unit.now);
  if (typeof place === "object" && place.section !== current) target.fail("this address is in another section");
  const padding = (typeof place === "object" ? place.offset : unit.count(target)) - current.size;
  if (padding < 0) target.fail(`the section already has ${current.size} bytes, and cannot go back`);
  current.fill(unit.sections.reserve(padding, target), padding, 1, filler);
}

export const layoutDirectives: Directives = {
  ".align .p2align": align(asPower, 1),
  ".p2alignw": align(asPower, 2),
  ".p2alignl": align(asPower, 4),
  ".balign": align(asBytes, 1),
  ".balignw": align(asBytes, 2),
  ".balignl": align(asBytes, 4),
  ".org": (operands, { unit }) => {
    const [target, filler] = operands.operands(1, 2);
    moveTo(target, filler ? checkFits(unit.constant(filler), 1, filler) : 0n, unit);
  },
  ".comm .common": common(asBytes, true),
  ".lcomm": common(asBytes, false),
};
