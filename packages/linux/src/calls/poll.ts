import { fail } from "../errno.js";
import { MOST_DESCRIPTORS } from "../files/descriptors.js";
import type { OpenFile } from "../files/open-file.js";
import { int, roundUp, viewOf } from "../integers.js";
import type { Kernel } from "../kernel.js";
import type { Result, Wait } from "../thread.js";
import type { SystemCalls } from "./call.js";
import { blockWhileWaiting } from "./signals.js";
import { deadlineAfter } from "./time.js";

const Event = { readable: 0x41, writable: 0x104, invalid: 0x20 };
const ENTRY_BYTES = 8;

function eventsOf(file: OpenFile): number {
  if (!file.isReady()) return 0;
  if (file.isSeekable) return Event.readable | Event.writable;
  return file.isReadable ? Event.readable : Event.writable;
}

/** `examine` writes what is ready, and counts it. */
function waitUntilReady(kernel: Kernel, examine: () => number, timeout: bigint, [mask, size]: bigint[]): Result | Wait {
  const deadline = deadlineAfter(kernel, timeout);
  const ready = examine();
  if (ready > 0) return ready;
  const unblock = mask ? blockWhileWaiting(kernel, mask, size) : undefined;
  const finish = (count: number): number => {
    unblock?.();
    return count;
  };
  const poll = (): number | undefined => {
    const count = examine();
    return count > 0 ? finish(count) : undefined;
  };
  return { purpose: "for a descriptor or a signal", deadline, poll, onTimeout: () => finish(0) };
}

export const pollCalls: SystemCalls = {
  ppoll(kernel, address, count, timeout, mask, maskSize) {
    if (count > MOST_DESCRIPTORS) fail("EINVAL");
    const entries = kernel.user.read(address, ENTRY_BYTES * Number(count));
    const view = viewOf(entries);
    const examine = (): number => {
      let ready = 0;
      for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
        const descriptor = view.getInt32(at, true);
        const file = kernel.descriptors.find(descriptor);
        const events = file ? eventsOf(file) & view.getUint16(at + 4, true) : descriptor < 0 ? 0 : Event.invalid;
        view.setUint16(at + 6, events, true);
        if (events) ready++;
      }
      kernel.user.write(address, entries);
      return ready;
    };
    return waitUntilReady(kernel, examine, timeout, [mask, maskSize]);
  },

  pselect6(kernel, limit, readers, writers, exceptions, timeout, maskAddress) {
    const { user, descriptors } = kernel;
    if (int(limit) < 0) fail("EINVAL");
    const count = Math.min(int(limit), MOST_DESCRIPTORS);
    const sets = [[readers, Event.readable] as const, [writers, Event.writable] as const, [exceptions, 0] as const]
      .filter(([address]) => address)
      .map(([address, events]) => ({ address, events, wanted: user.read(address, roundUp(count, 64) / 8) }));
    const examine = (): number => {
      let ready = 0;
      for (const { address, events, wanted } of sets) {
        const found = new Uint8Array(wanted.length);
        for (let number = 0; number < count; number++) {
          const bit = wanted[number >> 3] & (1 << (number & 7));
          if (!bit || !(eventsOf(descriptors.get(number)) & events)) continue;
          found[number >> 3] |= bit;
          ready++;
        }
        user.write(address, found);
      }
      return ready;
    };
    const result = waitUntilReady(kernel, examine, timeout, maskAddress ? user.readLongs(maskAddress, 2) : []);
    // A call that fails with EINTR leaves the sets as they were given, so a program may try again with them.
    const onSignal = (): undefined => {
      for (const { address, wanted } of sets) user.write(address, wanted);
    };
    return typeof result === "object" ? { ...result, onSignal } : result;
  },
};
