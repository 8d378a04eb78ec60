import { Fault } from "@bfsim/state";
import type { Guest } from "./guest.js";

/** Takes what a program writes to standard output (1) or standard error (2). */
export type Write = (bytes: Uint8Array, descriptor: 1 | 2) => void;

export const NO_WRITE = 'the program writes output; give the "write" option a function to take it';

const WRITE = 64n;
const EXIT = 93n;
const EXIT_GROUP = 94n;

/** Does the Linux system call in X8. Gives the exit status if that ends the program. */
export function systemCall(guest: Guest, write: Write | undefined): number | undefined {
  const number = guest.x(8);
  if (number === EXIT || number === EXIT_GROUP) return guest.byte(0);
  if (number !== WRITE)
    throw new Fault(
      "system-call",
      `system call ${number} is not supported; there are only write (64), exit (93) and exit_group (94). To run a Linux program, use "bfsim exec"`,
    );
  const descriptor = Number(BigInt.asIntN(32, guest.x(0)));
  if (descriptor !== 1 && descriptor !== 2)
    throw new Fault("system-call", `write to file descriptor ${descriptor} is not supported; there are only 1 and 2`);
  if (!write) throw new Fault("system-call", NO_WRITE);
  const bytes = guest.read(guest.x(1), guest.x(2));
  write(bytes, descriptor);
  guest.setX(0, BigInt(bytes.length));
  return undefined;
}
