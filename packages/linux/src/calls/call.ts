import { fail } from "../errno.js";
import type { Kernel } from "../kernel.js";
import type { Result, Wait } from "../thread.js";

/** Its arguments are X0 to X5, unsigned. If it returns `undefined`, X0 is left alone. */
export type SystemCall = (kernel: Kernel, ...args: bigint[]) => Result | Wait | undefined;

/** By their names in asm-generic/unistd.h. Each follows its page in section 2 of Linux's manual. */
export type SystemCalls = Readonly<Record<string, SystemCall>>;

/** Refuses a value that has any other flag. */
export function checkFlags(flags: number, known: number): void {
  if (flags & ~known) fail("EINVAL");
}

/** Refuses to act on another process, since there is none. Zero stands for the caller. */
export function checkOwnProcess({ scheduler, id: own }: Kernel, id: number): void {
  if (id !== 0 && id !== own && !scheduler.threads.some((thread) => thread.id === id)) fail("ESRCH");
}
