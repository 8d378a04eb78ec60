import { errorNumberOf, fail } from "../errno.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { Task } from "../thread.js";
import { checkOwnProcess, type SystemCalls } from "./call.js";
import { wakeFutex } from "./futex.js";

const Clone = {
  /** CLONE_VM, CLONE_SIGHAND and CLONE_THREAD. */
  thread: 0x1_0900,
  setTls: 0x8_0000,
  parentSetId: 0x10_0000,
  childClearId: 0x20_0000,
  childSetId: 0x100_0000,
};
const MOST_THREADS = 4096;
const ROBUST_HEAD_BYTES = 24n;
const MOST_ROBUST_LOCKS = 2048;
const Robust = { waiters: 1 << 31, ownerDied: 1 << 30, owner: 2 ** 30 - 1 };
/** The status with which a loader gives up. */
const LOADER_FAILED = 127;

/** Marks the robust mutexes that a thread still holds, and wakes a waiter for each. */
function releaseRobustLocks(kernel: Kernel, { id, robustList }: Task): void {
  const { user } = kernel;
  let [entry, offset] = user.readLongs(robustList, 2);
  for (let count = 0; entry !== robustList && count < MOST_ROBUST_LOCKS; count++) {
    const address = BigInt.asUintN(64, (entry & ~1n) + offset);
    const word = user.readInt(address);
    if ((word & Robust.owner) === id) {
      user.writeInt(address, (word & Robust.waiters) | Robust.ownerDied);
      wakeFutex(kernel, address, 1);
    }
    [entry] = user.readLongs(entry & ~1n, 1);
  }
}

/** For the pointers that Linux uses as a thread starts or ends, where a bad one is not an error. */
function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (errorNumberOf(error) === undefined) throw error;
  }
}

export const threadCalls: SystemCalls = {
  gettid: ({ scheduler }) => scheduler.current.id,
  getpid: ({ id }) => id,
  getppid: () => 1,
  wait4: () => fail("ECHILD"),
  waitid: () => fail("ECHILD"),

  clone(kernel, flagBits, stack, parentId, tls, childId) {
    const { state, scheduler, user } = kernel;
    const flags = int(flagBits);
    if ((flags & Clone.thread) !== Clone.thread) {
      kernel.note("starting another process, as fork and system do, is not supported, and gives ENOSYS");
      fail("ENOSYS");
    }
    if (scheduler.threads.length >= MOST_THREADS) fail("EAGAIN");
    const parent = scheduler.current;
    const child = new Task(++kernel.lastThreadId, parent.name);
    if (flags & Clone.parentSetId) ignoringFailure(() => user.writeInt(parentId, child.id));
    if (flags & Clone.childSetId) ignoringFailure(() => user.writeInt(childId, child.id));
    if (flags & Clone.childClearId) child.clearOnExit = childId;
    child.blocked = parent.blocked;
    child.lengthFlags = { ...parent.lengthFlags };

    const parentRegisters = state.snapshot({ memory: false });
    state.za = false;
    state.set("tpidr2_el0", 0);
    state.set("x0", 0);
    if (stack) state.set("sp", stack);
    if (flags & Clone.setTls) state.set("tpidr_el0", tls);
    child.saved = state.snapshot({ memory: false });
    state.restore(parentRegisters);
    scheduler.threads.push(child);
    return child.id;
  },

  exit(kernel, status) {
    const { scheduler } = kernel;
    const thread = scheduler.current;
    if (thread.id === kernel.id) kernel.firstStatus = int(status) & 0xff;
    if (thread.robustList) ignoringFailure(() => releaseRobustLocks(kernel, thread));
    if (thread.clearOnExit) {
      ignoringFailure(() => kernel.user.writeInt(thread.clearOnExit, 0));
      wakeFutex(kernel, thread.clearOnExit, 1);
    }
    if (scheduler.threads.length === 1) kernel.exit = { status: kernel.firstStatus };
    else scheduler.remove(thread);
    return undefined;
  },

  exit_group(kernel, status) {
    const pc = kernel.state.get("pc");
    const loader = kernel.space.images[1];
    const isInLoader = loader && loader.start <= pc && pc < loader.end;
    if (int(status) === LOADER_FAILED && isInLoader && kernel.missingLibrary) {
      kernel.note(
        `${kernel.missingLibrary} was not found; give a sysroot that has it (-L), or allow its folder (--dir) and put that in LD_LIBRARY_PATH (-E)`,
      );
    }
    kernel.exit = { status: int(status) & 0xff };
    return undefined;
  },

  set_tid_address({ scheduler: { current } }, address) {
    current.clearOnExit = address;
    return current.id;
  },

  set_robust_list({ scheduler: { current } }, address, size) {
    if (size !== ROBUST_HEAD_BYTES) fail("EINVAL");
    current.robustList = address;
    return 0;
  },

  sched_yield({ scheduler }) {
    scheduler.endTurn();
    return 0;
  },

  // There is one CPU, and one policy with one priority.
  sched_getaffinity(kernel, id, size, address) {
    if (int(size) < 8 || size % 8n !== 0n) fail("EINVAL");
    checkOwnProcess(kernel, int(id));
    kernel.user.writeLongs(address, 1);
    return 8;
  },

  sched_setaffinity(kernel, id, size, address) {
    checkOwnProcess(kernel, int(id));
    return int(size) > 0 && kernel.user.read(address, 1)[0] & 1 ? 0 : fail("EINVAL");
  },

  getcpu({ user }, cpu, node) {
    for (const address of [cpu, node]) if (address) user.writeInt(address, 0);
    return 0;
  },

  sched_getscheduler: () => 0,
  sched_setscheduler: (_kernel, _id, policy) => (isRealTime(policy) ? fail("EPERM") : 0),
  sched_get_priority_min: (_kernel, policy) => (isRealTime(policy) ? 1 : 0),
  sched_get_priority_max: (_kernel, policy) => (isRealTime(policy) ? 99 : 0),
  sched_setparam: ({ user }, _id, address) => (user.readInt(address) === 0 ? 0 : fail("EINVAL")),
  // The call gives 20 minus the nice value.
  getpriority: () => 20,
  setpriority: (_kernel, _which, _who, nice) => (int(nice) < 0 ? fail("EACCES") : 0),

  sched_getparam({ user }, _id, address) {
    user.writeInt(address, 0);
    return 0;
  },
};

/** SCHED_FIFO and SCHED_RR. */
function isRealTime(policy: bigint): boolean {
  return int(policy) === 1 || int(policy) === 2;
}
