import { Errno, fail } from "../errno.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { infoBytes } from "../signal-frame.js";
import { blockable, HIGHEST_SIGNAL, Sender, Signal } from "../signal-numbers.js";
import { StackFlag } from "../signals.js";
import type { Task } from "../thread.js";
import { checkOwnProcess, type SystemCalls } from "./call.js";
import { deadlineAfter } from "./time.js";

const LEAST_STACK_BYTES = 5120n;

function checkMaskSize(size: bigint): void {
  if (size !== 8n) fail("EINVAL");
}

function readMask({ user }: Kernel, address: bigint): bigint {
  return blockable(user.readLongs(address, 1)[0]);
}

/** Zero stands for no signal, which only tests whether one could be sent. */
function signalOf(register: bigint): number {
  return int(register) >>> 0 > HIGHEST_SIGNAL ? fail("EINVAL") : int(register);
}

function threadOf({ scheduler }: Kernel, id: bigint): Task {
  if (int(id) <= 0) fail("EINVAL");
  return scheduler.threads.find((thread) => thread.id === int(id)) ?? fail("ESRCH");
}

function raise({ signals }: Kernel, signal: bigint, code: number, thread?: Task): number {
  if (signalOf(signal)) signals.raise(int(signal), code, thread);
  return 0;
}

function queue(kernel: Kernel, id: bigint, signal: bigint, address: bigint, thread?: Task): number {
  const [, code, detail, value] = kernel.user.readLongs(address, 4);
  checkOwnProcess(kernel, int(id));
  if (signalOf(signal)) kernel.signals.send({ signal: int(signal), code: int(code), detail, value }, thread);
  return 0;
}

/** Blocks other signals while a call waits. A handler, or the function that this gives, puts the old mask back. */
export function blockWhileWaiting(kernel: Kernel, address: bigint, size: bigint): () => void {
  const thread = kernel.scheduler.current;
  checkMaskSize(size);
  [thread.blockedBefore, thread.blocked] = [thread.blocked, readMask(kernel, address)];
  return () => {
    [thread.blocked, thread.blockedBefore] = [thread.blockedBefore ?? thread.blocked, undefined];
  };
}

export const signalCalls: SystemCalls = {
  tkill: (kernel, id, signal) => raise(kernel, signal, Sender.thread, threadOf(kernel, id)),
  tgkill: (kernel, group, id, signal) =>
    int(group) === kernel.id ? raise(kernel, signal, Sender.thread, threadOf(kernel, id)) : fail("ESRCH"),
  rt_sigqueueinfo: (kernel, id, signal, address) => queue(kernel, id, signal, address),
  rt_tgsigqueueinfo: (kernel, group, id, signal, address) =>
    queue(kernel, group, signal, address, threadOf(kernel, id)),
  rt_sigreturn: ({ signals }) => void signals.return(),

  kill(kernel, id, signal) {
    checkOwnProcess(kernel, Math.abs(int(id)));
    return raise(kernel, signal, Sender.user);
  },

  rt_sigaction({ signals, user }, number, address, oldAddress, size) {
    checkMaskSize(size);
    const signal = signalOf(number) || fail("EINVAL");
    const old = signals.action(signal);
    if (address) {
      if (signal === Signal.kill || signal === Signal.stop) fail("EINVAL");
      const [handler, flags, restorer, mask] = user.readLongs(address, 4);
      signals.setAction(signal, { handler, flags, restorer, mask: blockable(mask) });
    }
    if (oldAddress) user.writeLongs(oldAddress, old.handler, old.flags, old.restorer, old.mask);
    return 0;
  },

  rt_sigprocmask(kernel, how, address, oldAddress, size) {
    checkMaskSize(size);
    const thread = kernel.scheduler.current;
    const old = thread.blocked;
    if (address) {
      const mask = readMask(kernel, address);
      thread.blocked = [old | mask, old & ~mask, mask][int(how)] ?? fail("EINVAL");
    }
    if (oldAddress) kernel.user.writeLongs(oldAddress, old);
    return 0;
  },

  rt_sigpending({ signals, scheduler: { current }, user }, address, size) {
    checkMaskSize(size);
    user.writeLongs(address, signals.pendingFor(current) & current.blocked);
    return 0;
  },

  rt_sigsuspend(kernel, address, size) {
    blockWhileWaiting(kernel, address, size);
    return { purpose: "for a signal" };
  },

  rt_sigtimedwait(kernel, address, infoAddress, timeout, size) {
    checkMaskSize(size);
    const [thread, mask] = [kernel.scheduler.current, readMask(kernel, address)];
    const deadline = deadlineAfter(kernel, timeout);
    const poll = (): number | undefined => {
      const info = kernel.signals.take(thread, mask);
      if (info && infoAddress) kernel.user.write(infoAddress, infoBytes(info));
      return info?.signal;
    };
    return poll() ?? { purpose: "for a signal", deadline, poll, onTimeout: () => -Errno.EAGAIN };
  },

  sigaltstack({ signals, scheduler: { current }, user }, address, oldAddress) {
    const old = signals.signalStackOf(current);
    if (address) {
      const [start, flags, size] = user.readLongs(address, 3);
      const mode = BigInt(int(flags));
      if (old[1] === StackFlag.inUse) fail("EPERM");
      if (mode < 0n || mode > StackFlag.disabled) fail("EINVAL");
      if (mode !== StackFlag.disabled && size < LEAST_STACK_BYTES) fail("ENOMEM");
      current.signalStack = mode === StackFlag.disabled ? { address: 0n, size: 0n } : { address: start, size };
    }
    if (oldAddress) user.writeLongs(oldAddress, ...old);
    return 0;
  },
};
