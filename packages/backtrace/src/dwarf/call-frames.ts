// DWARF 5, section 6.4, with the Linux Standard Base's changes for .eh_frame and the registers of Arm's AADWARF64.
import { byStart, type Range, rangeAt } from "../search.js";
import { Cursor, damaged } from "./cursor.js";

/** Where the caller's value of a register is. */
export type Saved =
  | { readonly kind: "offset" | "valueOffset" | "register"; readonly number: number }
  | { readonly kind: "expression" | "valueExpression"; readonly code: Uint8Array }
  | { readonly kind: "undefined" };

/** How to find the caller's registers at one instruction. */
export interface Rules {
  /** The canonical frame address, which is the caller's SP. */
  readonly frame: { readonly register: number; readonly offset: number } | Uint8Array;
  readonly saved: readonly (readonly [register: number, where: Saved])[];
  readonly returnRegister: number;
}

/** A common information entry. */
interface Common {
  readonly codeScale: number;
  readonly dataScale: number;
  readonly returnRegister: number;
  readonly pointerEncoding: number;
  readonly hasAugmentation: boolean;
  readonly code: Uint8Array;
}

interface Description extends Range {
  readonly common: Common;
  readonly code: Uint8Array;
}

const Encoding = { uleb: 1, signed: 8, sleb: 9, relativeToPc: 0x10 };

function readPointer(cursor: Cursor, encoding: number, sectionAddress: number): number {
  const base = (encoding & 0x70) === Encoding.relativeToPc ? sectionAddress + cursor.at : 0;
  const format = encoding & 15;
  if (format === Encoding.uleb) return base + cursor.uleb();
  if (format === Encoding.sleb) return base + cursor.sleb();
  const size = [8, 0, 2, 4, 8][format & 7] ?? damaged(`pointer encoding ${encoding} is unknown`);
  return base + (format & Encoding.signed ? cursor.signed(size) : cursor.unsigned(size));
}

function readCommon(cursor: Cursor): Common {
  const [version, augmentation] = [cursor.u8(), cursor.string()];
  if (version >= 4) cursor.skip(2);
  const [codeScale, dataScale] = [cursor.uleb(), cursor.sleb()];
  const returnRegister = version === 1 ? cursor.u8() : cursor.uleb();
  const hasAugmentation = augmentation.startsWith("z");
  const data = new Cursor(cursor.take(hasAugmentation ? cursor.uleb() : 0));
  let pointerEncoding = 0;
  for (const letter of augmentation) {
    if (letter === "R") pointerEncoding = data.u8();
    else if (letter === "L") data.skip(1);
    else if (letter === "P") readPointer(data, data.u8(), 0);
  }
  const code = cursor.take(cursor.end - cursor.at);
  return { codeScale, dataScale, returnRegister, pointerEncoding, hasAugmentation, code };
}

/** A row of the table that the instructions describe. */
interface Row {
  register: number;
  offset: number;
  expression: Uint8Array | undefined;
  readonly saved: Map<number, Saved>;
}

/** Changes a row as instructions say, until they reach those for code more than `distance` bytes on. */
function execute(code: Uint8Array, common: Common, initial: Row, distance: number): Row {
  const copy = (from: Row): Row => ({ ...from, saved: new Map(from.saved) });
  const cursor = new Cursor(code);
  const remembered: Row[] = [];
  let row = copy(initial);
  const block = (): Uint8Array => cursor.take(cursor.uleb());
  const save = (register: number, where: Saved | undefined): unknown =>
    where ? row.saved.set(register, where) : row.saved.delete(register);
  const saveAt = (kind: "offset" | "valueOffset", register: number, factor: number): unknown =>
    save(register, { kind, number: factor * common.dataScale });
  const restore = (register: number): unknown => save(register, initial.saved.get(register));
  const defineFrame = (register: number, offset: number): unknown =>
    Object.assign(row, { register, offset, expression: undefined });
  let left = distance;
  const advance = (units: number): void => {
    left -= units * common.codeScale;
  };
  // Each is marked with its name, without the prefix `DW_CFA_`.
  const instructions: Readonly<Record<number, () => unknown>> = {
    0: () => {}, // nop
    2: () => advance(cursor.u8()), // advance_loc1
    3: () => advance(cursor.unsigned(2)), // advance_loc2
    4: () => advance(cursor.unsigned(4)), // advance_loc4
    5: () => saveAt("offset", cursor.uleb(), cursor.uleb()), // offset_extended
    6: () => restore(cursor.uleb()), // restore_extended
    7: () => save(cursor.uleb(), { kind: "undefined" }), // undefined
    8: () => save(cursor.uleb(), undefined), // same_value
    9: () => save(cursor.uleb(), { kind: "register", number: cursor.uleb() }), // register
    10: () => remembered.push(copy(row)), // remember_state
    // restore_state
    11: () => {
      row = remembered.pop() ?? damaged("a frame's state is restored before it is remembered");
    },
    12: () => defineFrame(cursor.uleb(), cursor.uleb()), // def_cfa
    13: () => defineFrame(cursor.uleb(), row.offset), // def_cfa_register
    14: () => defineFrame(row.register, cursor.uleb()), // def_cfa_offset
    15: () => Object.assign(row, { expression: block() }), // def_cfa_expression
    16: () => save(cursor.uleb(), { kind: "expression", code: block() }), // expression
    17: () => saveAt("offset", cursor.uleb(), cursor.sleb()), // offset_extended_sf
    18: () => defineFrame(cursor.uleb(), cursor.sleb() * common.dataScale), // def_cfa_sf
    19: () => defineFrame(row.register, cursor.sleb() * common.dataScale), // def_cfa_offset_sf
    20: () => saveAt("valueOffset", cursor.uleb(), cursor.uleb()), // val_offset
    21: () => saveAt("valueOffset", cursor.uleb(), cursor.sleb()), // val_offset_sf
    22: () => save(cursor.uleb(), { kind: "valueExpression", code: block() }), // val_expression
    // These two say that the return address is signed, which no modelled CPU does.
    44: () => {}, // AARCH64_negate_ra_state_with_pc
    45: () => {}, // AARCH64_negate_ra_state
    46: () => cursor.uleb(), // GNU_args_size
  };
  while (left >= 0 && !cursor.isAtEnd) {
    const byte = cursor.u8();
    const [high, low] = [byte >> 6, byte & 63];
    if (high === 1) advance(low);
    else if (high === 2) saveAt("offset", low, cursor.uleb());
    else if (high === 3) restore(low);
    else (instructions[low] ?? damaged(`call frame instruction ${low} is unknown`))();
  }
  return row;
}

/** The call frame information of one file. */
export class CallFrames {
  readonly #descriptions: Description[] = [];

  /** `.eh_frame` lies at an address in memory. `.debug_frame` does not. */
  add(section: Uint8Array, address: number | undefined): void {
    const commons = new Map<number, Common>();
    for (const entries = new Cursor(section); !entries.isAtEnd; ) {
      const offset = entries.at;
      const cursor = entries.unit();
      if (cursor.isAtEnd) continue;
      const [idOffset, id] = [cursor.at, cursor.signed(cursor.offsetBytes)];
      if (id === (address === undefined ? -1 : 0)) {
        commons.set(offset, readCommon(cursor));
        continue;
      }
      const common = commons.get(address === undefined ? id : idOffset - id) ?? damaged("a frame has no common entry");
      const start = readPointer(cursor, common.pointerEncoding, address ?? 0);
      const end = start + readPointer(cursor, common.pointerEncoding & 15, 0);
      if (common.hasAugmentation) cursor.skip(cursor.uleb());
      if (start > 0) this.#descriptions.push({ start, end, common, code: cursor.take(cursor.end - cursor.at) });
    }
    this.#descriptions.sort(byStart);
  }

  /** The function that holds an address, which is known this way even in a stripped file. */
  extentAt(address: number): Range | undefined {
    return rangeAt(this.#descriptions, address);
  }

  rulesAt(address: number): Rules | undefined {
    const description = rangeAt(this.#descriptions, address);
    if (!description) return undefined;
    const { common, code, start } = description;
    const empty = { register: 31, offset: 0, expression: undefined, saved: new Map() };
    const row = execute(code, common, execute(common.code, common, empty, 0), address - start);
    const { register, offset, expression, saved } = row;
    return { frame: expression ?? { register, offset }, saved: [...saved], returnRegister: common.returnRegister };
  }
}
