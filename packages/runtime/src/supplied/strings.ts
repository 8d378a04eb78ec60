import type { Guest } from "../guest.js";
import type { Routine, Routines } from "./routine.js";

const terminated = (bytes: Uint8Array): Uint8Array =>
  Uint8Array.from({ length: bytes.length + 1 }, (_, at) => bytes[at] ?? 0);

/** The string that a register points to, or as much of it as fits in `most` bytes. */
function bounded(guest: Guest, n: number, most: bigint): Uint8Array {
  const end = guest.find(guest.x(n), 0, most);
  return guest.read(guest.x(n), end === undefined ? most : end - guest.x(n));
}

function difference(left: Uint8Array, right: Uint8Array): bigint {
  let at = 0;
  while (at < left.length && left[at] === right[at]) at++;
  return BigInt((left[at] ?? 0) - (right[at] ?? 0));
}

/** It returns a pointer into its first argument, or null for a negative index. */
const pointing =
  (indexOf: (guest: Guest) => number): Routine =>
  (guest) => {
    const index = indexOf(guest);
    guest.setX(0, index < 0 ? 0n : guest.x(0) + BigInt(index));
  };

function copy(guest: Guest): number {
  const text = guest.string(guest.x(1));
  guest.write(guest.x(0), terminated(text));
  return text.length;
}

/** The length of the first part whose bytes all are, or all are not, in the second argument. */
const span =
  (isIn: boolean): Routine =>
  (guest) => {
    const [text, set] = [0, 1].map((n) => guest.string(guest.x(n)));
    const end = text.findIndex((byte) => set.includes(byte) !== isIn);
    guest.setX(0, BigInt(end < 0 ? text.length : end));
  };

const ROUTINES: Routines = {
  strlen: (guest) => guest.setX(0, BigInt(guest.string(guest.x(0)).length)),
  strnlen: (guest) => guest.setX(0, BigInt(bounded(guest, 0, guest.x(1)).length)),
  strcmp: (guest) => guest.setX(0, difference(guest.string(guest.x(0)), guest.string(guest.x(1)))),
  strncmp: (guest) => guest.setX(0, difference(bounded(guest, 0, guest.x(2)), bounded(guest, 1, guest.x(2)))),
  strchr: pointing((guest) => terminated(guest.string(guest.x(0))).indexOf(guest.byte(1))),
  strrchr: pointing((guest) => terminated(guest.string(guest.x(0))).lastIndexOf(guest.byte(1))),
  strchrnul: pointing((guest) =>
    terminated(guest.string(guest.x(0))).findIndex((byte) => byte === 0 || byte === guest.byte(1)),
  ),
  memrchr: pointing((guest) => guest.read(guest.x(0), guest.x(2)).lastIndexOf(guest.byte(1))),
  rawmemchr: (guest) => guest.setX(0, guest.find(guest.x(0), guest.byte(1), 2n ** 64n) ?? 0n),
  strcpy: (guest) => void copy(guest),
  stpcpy: pointing(copy),
  strspn: span(true),
  strcspn: span(false),
};

/** glibc calls these by other names within itself. */
const INTERNAL = ["strnlen", "strchrnul", "memrchr", "rawmemchr", "stpcpy"];

/** A C library's versions of these read past the end of a string, which here is a fault. */
export const STRING_ROUTINES: Routines = {
  ...ROUTINES,
  ...Object.fromEntries(INTERNAL.map((name) => [`__${name}`, ROUTINES[name]])),
};
