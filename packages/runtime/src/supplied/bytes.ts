import { Fault } from "@bfsim/state";
import type { Routine, Routines } from "./routine.js";

const copy: Routine = (guest) => guest.write(guest.x(0), guest.read(guest.x(1), guest.x(2)));

const fill: Routine = (guest) => guest.fill(guest.x(0), guest.x(2), Uint8Array.of(guest.byte(1)));

const fillPattern =
  (size: bigint): Routine =>
  (guest) =>
    guest.fill(guest.x(0), guest.x(2), guest.read(guest.x(1), size));

const find: Routine = (guest) => guest.setX(0, guest.find(guest.x(0), guest.byte(1), guest.x(2)) ?? 0n);

const compare: Routine = (guest) => {
  const [left, right] = [0, 1].map((n) => guest.read(guest.x(n), guest.x(2)));
  const at = left.findIndex((byte, index) => byte !== right[index]);
  guest.setX(0, BigInt(at < 0 ? 0 : left[at] - right[at]));
};

/** `_FORTIFY_SOURCE` adds the size of the destination as a last argument. */
const fortified =
  (routine: Routine): Routine =>
  (guest, library) => {
    if (guest.x(2) > guest.x(3))
      throw new Fault(
        "memory",
        `${guest.x(2)} bytes do not fit in the destination's ${guest.x(3)}`,
        guest.x(0) + guest.x(3),
      );
    routine(guest, library);
  };

/** What compilers call in place of a loop over bytes. */
export const BYTE_ROUTINES: Routines = {
  memcpy: copy,
  memmove: copy,
  memset: fill,
  __arm_sc_memcpy: copy,
  __arm_sc_memmove: copy,
  __arm_sc_memset: fill,
  __arm_sc_memchr: find,
  memchr: find,
  memcmp: compare,
  bcmp: compare,
  __memchr: find,
  bzero: (guest) => guest.fill(guest.x(0), guest.x(1), Uint8Array.of(0)),
  memset_pattern4: fillPattern(4n),
  memset_pattern8: fillPattern(8n),
  memset_pattern16: fillPattern(16n),
  __memcpy_chk: fortified(copy),
  __memmove_chk: fortified(copy),
  __memset_chk: fortified(fill),
};
