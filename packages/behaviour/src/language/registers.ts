import type { Expression, Lanes, Place, Register, SpecialName } from "../nodes.js";
import { bytesOf, type Size, type Type } from "../types.js";

const FIRST_FAULT_REGISTER = 16;

const identity = (lane: number): number => lane;
const first = (): number => 0;

function numbered(number: number): number {
  if (number >= 0) return number;
  throw new Error(`a register's number is ${number}: operands are named as the encoding's fields are`);
}

function register(name: Register["name"], type: Type): Register {
  return { kind: "register", type, varies: false, name, isKept: false };
}

type Changes = Partial<Omit<Lanes, "kind" | "file" | "number" | "displacement" | "elementBytes">>;

/** A copy with some changes. A spread would give each copy a shape of its own, and slow all the code that reads them. */
export function changed<Source extends Place>(place: Source, changes: Changes): Source {
  const type = changes.type ?? place.type;
  const isKept = changes.isKept ?? place.isKept;
  if (place.kind === "register") return { kind: "register", type, varies: false, name: place.name, isKept } as Source;
  return {
    kind: "lanes",
    type,
    varies: changes.varies ?? place.varies,
    file: place.file,
    number: place.number,
    displacement: place.displacement,
    elementBytes: place.elementBytes,
    element: changes.element ?? place.element,
    rowStep: changes.rowStep ?? place.rowStep,
    rows: changes.rows ?? place.rows,
    count: changes.count ?? place.count,
    clearFrom: "clearFrom" in changes ? changes.clearFrom : place.clearFrom,
    isKept,
  } as Source;
}

/**
 * A general register: `x(n)` is Xn, and `x(n, "u32")` is Wn. Number 31 is the zero register, and an operand such as
 * `<Xn|SP>` gives the number of the stack pointer instead. Writing a narrow type clears the bytes above it.
 */
export function x(number: number, type: Type = "u64"): Register {
  return register(numbered(number), type);
}

/**
 * Reads a destination only for the bits that stay in place, as MOVK, BFI and SLI do. `--check-unwritten` does not count
 * this as a read.
 */
export function kept<Destination extends Place>(destination: Destination): Destination {
  return changed(destination, { isKept: true });
}

/**
 * A register that no operand names. `nzcv` (with N in bit 31) and `fpsr` are of type `u32`, and the others of type
 * `u64`. The exclusive monitor is clear while `exclusiveSize` is zero. FPCR, FPMR and SVCR are read from the context,
 * and written by a `helper`.
 */
export function special(name: SpecialName): Register {
  return register(name, name === "nzcv" || name === "fpsr" ? "u32" : "u64");
}

export function lanesOf(
  file: Lanes["file"],
  number: number,
  type: Type,
  elementBytes = bytesOf(type),
  count?: number,
  displacement?: Expression,
): Lanes {
  return {
    kind: "lanes",
    type,
    varies: true,
    file,
    number,
    displacement,
    elementBytes,
    element: identity,
    rowStep: 0,
    rows: 1,
    count,
    clearFrom: undefined,
    isKept: false,
  };
}

/**
 * The lanes of a Z register. Numbers past 31 wrap, as lists of registers do. The type `bool` gives its single bits,
 * which can only be read.
 */
export function z(number: number, type: Type): Lanes {
  return lanesOf("z", numbered(number) % 32, type);
}

/** The first `count` lanes of a V register. Writing them clears the rest of the Z register. */
export function v(number: number, type: Type, count: number): Lanes {
  if (count === undefined) throw new Error('v needs a count of lanes, as in v(Rd, "u32", 4)');
  return Object.assign(z(number, type), { count, clearFrom: count * bytesOf(type) });
}

/** A B, H, S, D or Q register. Writing it clears the rest of the Z register. */
export function scalar(number: number, type: Type): Lanes {
  return Object.assign(v(number, type, 1), { varies: false, element: first });
}

/** Whether each element of this size is active in a P register. Writing an element clears its other bits. */
export function p(number: number, element: Size): Lanes {
  return lanesOf("p", numbered(number) % 16, "bool", bytesOf(element));
}

/** The first-fault register, as `p` gives a P register. */
export function ffr(element: Size): Lanes {
  return lanesOf("p", FIRST_FAULT_REGISTER, "bool", bytesOf(element));
}

/** The bits of a P register as data, in lanes of `u8` or `u16`. */
export function predicateData(number: number, type: "u8" | "u16"): Lanes {
  return lanesOf("p", number, type);
}

/** Whether each element of this size is active in a predicate-as-counter, which governs up to four vectors. */
export function counter(number: number, element: Size): Expression {
  return { kind: "counter", type: "bool", varies: true, number, elementBytes: bytesOf(element) };
}

/** The 64 bytes of ZT0. */
export function zt0(type: Type): Lanes {
  return lanesOf("zt0", 0, type);
}
