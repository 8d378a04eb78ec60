import { fail } from "../errno.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { Sender, Signal } from "../signal-numbers.js";
import type { Wait } from "../thread.js";
import { type Moment, SECOND, UPTIME } from "../time.js";
import type { SystemCalls } from "./call.js";

export const ClockId = { realTime: 0, monotonic: 1 };
const DATE_CLOCKS = [0, 5, 8, 11];
const ELAPSED_CLOCKS = [1, 4, 6, 7, 9];
const PROCESS_CLOCK = 2;
const THREAD_CLOCK = 3;
const ABSOLUTE = 1;
const MICROSECOND = 1000n;
const TICK = SECOND / 100n;
/** A wait of a century is a wait for ever. */
const NEVER = 2n ** 62n;

/** What a clock showed at the start. Clocks of CPU time have no such origin. */
function originOf({ time }: Kernel, clock: number): bigint | undefined {
  if (DATE_CLOCKS.includes(clock)) return time.epoch;
  if (ELAPSED_CLOCKS.includes(clock)) return UPTIME;
  return clock < 0 || clock === PROCESS_CLOCK || clock === THREAD_CLOCK ? undefined : fail("EINVAL");
}

function readClock(kernel: Kernel, clock: number): bigint {
  const origin = originOf(kernel, clock);
  if (origin === undefined) return kernel.time.busy;
  const { now } = kernel.time;
  kernel.scheduler.current.lastReading = now;
  return origin + now.shown;
}

/** A `timespec` in nanoseconds, or with a larger unit a `timeval`. */
function readTime({ user }: Kernel, address: bigint, unit = 1n): bigint {
  const [seconds, fraction] = user.readLongs(address, 2);
  return seconds >= 2n ** 63n || fraction * unit >= SECOND ? fail("EINVAL") : seconds * SECOND + fraction * unit;
}

function timeFields(nanoseconds: bigint, unit = 1n): bigint[] {
  return [nanoseconds / SECOND, (nanoseconds % SECOND) / unit];
}

/** The end of a span of time. A null pointer gives none. */
export function deadlineAfter(kernel: Kernel, address: bigint): Moment | undefined {
  const span = address === 0n ? NEVER : readTime(kernel, address);
  return span >= NEVER ? undefined : kernel.time.after(span);
}

/**
 * The moment at which a clock shows some time. A thread gets that time by adding to its last reading, so counting from
 * that reading gives the same deadline in every run.
 */
export function deadlineAt(kernel: Kernel, clock: number, address: bigint): Moment | undefined {
  if (address === 0n) return undefined;
  const shown = readTime(kernel, address) - (originOf(kernel, clock) ?? fail("EINVAL"));
  const from = kernel.scheduler.current.lastReading ?? kernel.time.now;
  return shown >= NEVER ? undefined : kernel.time.after(shown - from.shown, from);
}

function timeLeft({ time }: Kernel, { counted }: Moment): bigint {
  return counted > time.counted ? counted - time.counted : 0n;
}

function sleep(kernel: Kernel, deadline: Moment | undefined, remaining: bigint): Wait {
  const onSignal = (): undefined => {
    if (remaining) kernel.user.writeLongs(remaining, ...timeFields(deadline ? timeLeft(kernel, deadline) : NEVER));
  };
  return { purpose: "in a sleep", deadline, onSignal };
}

function setAlarm(kernel: Kernel, span: bigint): void {
  const expire = (): void => {
    setAlarm(kernel, kernel.alarmInterval);
    kernel.signals.raise(Signal.alrm, Sender.kernel);
  };
  kernel.scheduler.alarm = span === 0n || span >= NEVER ? undefined : { deadline: kernel.time.after(span), expire };
}

function writeAlarm(kernel: Kernel, which: bigint, address: bigint): number {
  if (int(which) !== 0) {
    kernel.note("the only interval timer is ITIMER_REAL; the others give EINVAL");
    fail("EINVAL");
  }
  const { alarm } = kernel.scheduler;
  const spans = [kernel.alarmInterval, alarm ? timeLeft(kernel, alarm.deadline) : 0n];
  if (address) kernel.user.writeLongs(address, ...spans.flatMap((span) => timeFields(span, MICROSECOND)));
  return 0;
}

export const timeCalls: SystemCalls = {
  getitimer: writeAlarm,
  nanosleep: (kernel, span, remaining) => sleep(kernel, deadlineAfter(kernel, span || fail("EFAULT")), remaining),

  clock_gettime(kernel, clock, address) {
    kernel.user.writeLongs(address, ...timeFields(readClock(kernel, int(clock))));
    return 0;
  },

  clock_getres(kernel, clock, address) {
    // This refuses an unknown clock.
    originOf(kernel, int(clock));
    if (address) kernel.user.writeLongs(address, 0, 1);
    return 0;
  },

  gettimeofday(kernel, address, zone) {
    if (address) kernel.user.writeLongs(address, ...timeFields(readClock(kernel, ClockId.realTime), MICROSECOND));
    if (zone) kernel.user.writeLongs(zone, 0);
    return 0;
  },

  clock_nanosleep(kernel, clock, flags, address, remaining) {
    if (originOf(kernel, int(clock)) === undefined) fail("EINVAL");
    if (address === 0n) fail("EFAULT");
    if (int(flags) & ABSOLUTE) return sleep(kernel, deadlineAt(kernel, int(clock), address), 0n);
    return sleep(kernel, deadlineAfter(kernel, address), remaining);
  },

  setitimer(kernel, which, address, old) {
    const [interval, span] = [0n, 16n].map((offset) => address && readTime(kernel, address + offset, MICROSECOND));
    writeAlarm(kernel, which, old);
    kernel.alarmInterval = span && interval;
    setAlarm(kernel, span);
    return 0;
  },

  times({ time, user }, address) {
    if (address) user.writeLongs(address, time.busy / TICK, 0, 0, 0);
    return (UPTIME + time.now.shown) / TICK;
  },

  getrusage({ time, user }, who, address) {
    if (Math.abs(int(who)) > 1) fail("EINVAL");
    const isOfChildren = int(who) < 0;
    user.writeLongs(address, ...timeFields(isOfChildren ? 0n : time.busy, MICROSECOND), ...Array<number>(16).fill(0));
    return 0;
  },
};
