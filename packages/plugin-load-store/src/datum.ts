import {
  type Behaviour,
  convert,
  type Expression,
  load,
  type Operand,
  type Statement,
  scalar,
  set,
  signed,
  store,
  type Type,
  unsigned,
  x,
} from "@bfsim/behaviour";

/** What a load or store moves between memory and one register. */
export interface Datum {
  readonly access: "read" | "write";
  /** The letter of the register's placeholder. */
  readonly R: "W" | "X" | "B" | "H" | "S" | "D" | "Q";
  /** Its bytes in memory. */
  readonly size: number;
  readonly signed?: boolean;
}

const REGISTERS: readonly Omit<Datum, "access">[] = [
  { R: "X", size: 8 },
  { R: "W", size: 4 },
  { R: "W", size: 2 },
  { R: "W", size: 1 },
  { R: "Q", size: 16 },
  { R: "D", size: 8 },
  { R: "S", size: 4 },
  { R: "H", size: 2 },
  { R: "B", size: 1 },
];

/** All that one register can be loaded with, or stored as. */
export const DATA: readonly Datum[] = [
  ...REGISTERS.flatMap((register): Datum[] => [
    { ...register, access: "read" },
    { ...register, access: "write" },
  ]),
  ...[4, 2, 1].map((size): Datum => ({ access: "read", R: "X", size, signed: true })),
  ...[2, 1].map((size): Datum => ({ access: "read", R: "W", size, signed: true })),
];

export function isGeneral({ R }: Datum): boolean {
  return R === "W" || R === "X";
}

/** The mnemonic's ending, which tells what the register does not: `sb` for LDRSB. */
export function suffixOf(datum: Datum): string {
  const { size, signed } = datum;
  if (signed) return size === 4 ? "sw" : size === 2 ? "sh" : "sb";
  return !isGeneral(datum) || size > 2 ? "" : size === 2 ? "h" : "b";
}

/** The field that, with the size, tells one datum from another. */
export function opcOf({ access, R, size, signed }: Datum): number {
  if (signed) return R === "X" ? 2 : 3;
  return (size === 16 ? 2 : 0) + (access === "read" ? 1 : 0);
}

/** Two bits of an encoding. */
export function twoBits(value: number): string {
  return `${(value >> 1) & 1}${value & 1}`;
}

/** The type that it has in memory. */
export function typeOf(datum: Datum): Type {
  return datum.signed ? signed(datum.size) : unsigned(datum.size);
}

/** What a store takes from a register. */
export function storedFrom(datum: Datum, Rt: number): Expression {
  return (isGeneral(datum) ? x : scalar)(Rt, typeOf(datum));
}

export function loadInto(datum: Datum, Rt: number, value: Expression): Statement {
  if (!isGeneral(datum)) return set(scalar(Rt, value.type), value);
  const type = datum.R === "W" ? "u32" : "u64";
  return set(x(Rt, type), convert(type, value));
}

/** Loads or stores one register. */
export function transfer(datum: Datum, Rt: number, address: Operand): Behaviour {
  if (datum.access === "write") return store(address, storedFrom(datum, Rt));
  return loadInto(datum, Rt, load(typeOf(datum), address));
}
