import type { Cpu } from "@bfsim/state";
import { Errno, errorNumberOf } from "../errno.js";
import { int } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { clearExclusiveMonitor, type Result, type Wait } from "../thread.js";
import type { SystemCall, SystemCalls } from "./call.js";
import { descriptorCalls } from "./descriptors.js";
import { futexCalls } from "./futex.js";
import { memoryCalls } from "./memory.js";
import { nameOfCall } from "./names.js";
import { openCalls } from "./open.js";
import { pathCalls } from "./paths.js";
import { pollCalls } from "./poll.js";
import { settingCalls } from "./settings.js";
import { signalCalls } from "./signals.js";
import { statusCalls } from "./status.js";
import { threadCalls } from "./threads.js";
import { timeCalls } from "./time.js";
import { transferCalls } from "./transfer.js";

/** A C library tries these and then does without, as on an older kernel, so they get no note. */
const OPTIONAL = /^(clone3|rseq|close_range|openat2|fchmodat2|copy_file_range|sendfile|membarrier|[gs]et_mempolicy)$/;

const ARGUMENTS = ["x0", "x1", "x2", "x3", "x4", "x5"];

const CALLS: SystemCalls = Object.assign(
  {},
  transferCalls,
  memoryCalls,
  futexCalls,
  timeCalls,
  openCalls,
  descriptorCalls,
  pathCalls,
  statusCalls,
  pollCalls,
  signalCalls,
  threadCalls,
  settingCalls,
);

/** Makes the system call whose number is in X8, for the current thread. */
export function systemCall(kernel: Kernel): void {
  const { state, scheduler, time } = kernel;
  const thread = scheduler.current;
  const number = int(state.get("x8"));
  const name = nameOfCall(number);
  const call = name === undefined ? undefined : CALLS[name];
  discardScalableState(state.cpu);
  time.countCall();
  const args = ARGUMENTS.map((register) => state.get(register));
  const result = call ? attempt(call, kernel, args) : refuse(kernel, number, name);
  if (typeof result === "object") scheduler.block(result);
  else thread.result = result;
}

function attempt(call: SystemCall, kernel: Kernel, args: readonly bigint[]): Result | Wait | undefined {
  const result = orErrorNumber(() => call(kernel, ...args));
  if (typeof result !== "object") return result;
  const { poll, onSignal, onTimeout, deadline } = result;
  if (!poll && !onSignal && !deadline) return result;
  return {
    ...result,
    poll: poll && (() => orErrorNumber(poll)),
    onSignal: onSignal && (() => orErrorNumber(onSignal)),
    onTimeout: onTimeout && (() => orErrorNumber(onTimeout)),
  };
}

function orErrorNumber<T>(action: () => T): T | number {
  try {
    return action();
  } catch (error) {
    const number = errorNumberOf(error);
    if (number === undefined) throw error;
    return -number;
  }
}

function refuse(kernel: Kernel, number: number, name: string | undefined): Result {
  if (!OPTIONAL.test(name ?? "")) {
    kernel.note(`system call ${name ? `${name} (${number})` : number} is not supported, and gives ENOSYS`);
  }
  return -Errno.ENOSYS;
}

/** A system call leaves streaming mode, and zeroes P, FFR and all of Z except the V registers. It keeps ZA. */
function discardScalableState(cpu: Cpu): void {
  cpu.streaming = false;
  clearExclusiveMonitor(cpu);
  const { bytes, vectorBytes } = cpu;
  for (let n = 0; n < 32 && vectorBytes > 16; n++) {
    const z = cpu.writeZ(n);
    bytes.fill(0, z + 16, z + vectorBytes);
  }
  for (let n = 0; n <= 16; n++) {
    const p = cpu.writeP(n);
    bytes.fill(0, p, p + vectorBytes / 8);
  }
}
