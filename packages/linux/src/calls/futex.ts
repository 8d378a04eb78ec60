import { hex } from "@bfsim/state/internal";
import { Errno, fail } from "../errno.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import type { Task, Wait } from "../thread.js";
import type { Moment } from "../time.js";
import type { SystemCalls } from "./call.js";
import { ClockId, deadlineAfter, deadlineAt } from "./time.js";

const Futex = {
  wait: 0,
  wake: 1,
  requeue: 3,
  compareAndRequeue: 4,
  wakeAndChange: 5,
  waitForBits: 9,
  wakeBits: 10,
};
const PRIVATE = 128;
const REAL_TIME = 256;
const ALL_BITS = -1;

function waitersAt({ scheduler }: Kernel, address: bigint, bits: number): Task[] {
  return [...scheduler.waiters].filter(({ wait }) => wait?.futex?.address === address && wait.futex.bits & bits);
}

export function wakeFutex(kernel: Kernel, address: bigint, most: number, bits = ALL_BITS): number {
  const woken = waitersAt(kernel, address, bits).slice(0, Math.max(most, 1));
  for (const thread of woken) kernel.scheduler.wake(thread, 0);
  return woken.length;
}

function wait({ user }: Kernel, address: bigint, expected: number, bits: number, deadline: Moment | undefined): Wait {
  if (user.readInt(address) !== expected) fail("EAGAIN");
  return {
    purpose: `for the futex at ${hex(address)}`,
    futex: { address, bits },
    deadline,
    onTimeout: () => -Errno.ETIMEDOUT,
    isRestartable: !deadline,
  };
}

function requeue(kernel: Kernel, from: bigint, toWake: number, toMove: number, to: bigint): number {
  if (toWake < 0 || toMove < 0) fail("EINVAL");
  const threads = waitersAt(kernel, from, ALL_BITS).slice(0, toWake + toMove);
  for (const [index, thread] of threads.entries()) {
    if (index < toWake) kernel.scheduler.wake(thread, 0);
    else if (thread.wait?.futex) thread.wait.futex.address = to;
  }
  return threads.length;
}

/** Changes a word as FUTEX_WAKE_OP's last argument says, and tells whether its old value meets the comparison there. */
function changeAndCompare({ user }: Kernel, address: bigint, code: number): boolean {
  const old = user.readInt(address);
  const [plain, bound] = [(code << 8) >> 20, (code << 20) >> 20];
  const operand = code < 0 ? 1 << plain : plain;
  const value = [operand, old + operand, old | operand, old & ~operand, old ^ operand][(code >> 28) & 7];
  const holds = [old === bound, old !== bound, old < bound, old <= bound, old > bound, old >= bound][(code >> 24) & 15];
  if (value === undefined || holds === undefined) fail("ENOSYS");
  user.writeInt(address, value);
  return holds;
}

export const futexCalls: SystemCalls = {
  futex(kernel, address, operationAndFlags, value, timeoutOrCount, other, last) {
    const operation = int(operationAndFlags) & ~(PRIVATE | REAL_TIME);
    const clock = int(operationAndFlags) & REAL_TIME ? ClockId.realTime : ClockId.monotonic;
    if (address % 4n !== 0n) fail("EINVAL");
    switch (operation) {
      case Futex.wait:
        return wait(kernel, address, int(value), ALL_BITS, deadlineAfter(kernel, timeoutOrCount));
      case Futex.waitForBits:
        return wait(
          kernel,
          address,
          int(value),
          int(last) || fail("EINVAL"),
          deadlineAt(kernel, clock, timeoutOrCount),
        );
      case Futex.wake:
        return wakeFutex(kernel, address, int(value));
      case Futex.wakeBits:
        return wakeFutex(kernel, address, int(value), int(last) || fail("EINVAL"));
      case Futex.requeue:
      case Futex.compareAndRequeue:
        if (operation !== Futex.requeue && kernel.user.readInt(address) !== int(last)) fail("EAGAIN");
        return requeue(kernel, address, int(value), int(timeoutOrCount), other);
      case Futex.wakeAndChange: {
        const wakesOther = changeAndCompare(kernel, other, int(last));
        return (
          wakeFutex(kernel, address, int(value)) + (wakesOther ? wakeFutex(kernel, other, int(timeoutOrCount)) : 0)
        );
      }
      default:
        kernel.note("futexes with priority inheritance are not supported, and give ENOSYS");
        return fail("ENOSYS");
    }
  },
};
