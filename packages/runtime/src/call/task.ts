import type { Module } from "@bfsim/linker";
import type { Processor, RunOptions } from "@bfsim/processor";
import { Fault, InputError, type State } from "@bfsim/state";
import { RETURN_ADDRESS, STACK_TOP } from "../addresses.js";
import type { Task } from "../run.js";
import { growStack } from "../stack.js";
import { type Argument, ArgumentReader, bitsOf, type Scalar } from "./arguments.js";
import { mapBuffers } from "./buffers.js";
import { CALLER_SAVED, CallingConventionError, Preserved } from "./convention.js";
import { type CallResult, readResult } from "./result.js";

export interface CallOptions extends RunOptions {
  /** PSTATE.SM and PSTATE.ZA on entry. By default as the machine has them, apart from what earlier calls left. */
  readonly streaming?: boolean;
  readonly za?: boolean;
  /** Also checks FPCR's controls, that ZA is not left on, and X18 on Apple's CPUs. */
  readonly checkCalls?: boolean;
}

/** A function, and whose variant of the calling convention it follows. */
export interface Callee {
  readonly name: string;
  readonly entry: bigint;
  readonly platform: Module["platform"];
}

type Modes = readonly [sm: boolean, za: boolean];

/** The modes stay after a call, so that its registers and ZA can be read. The next call must not inherit them. */
const lastCalls = new WeakMap<State, { readonly before: Modes; readonly after: Modes }>();

function enterModes(state: State, { streaming, za }: CallOptions): Modes {
  const last = lastCalls.get(state);
  const now: Modes = [state.sm, state.za];
  const before = last?.after.every((mode, at) => mode === now[at]) ? last.before : now;
  const { fpsr, fpmr } = state.cpu;
  state.sm = streaming ?? before[0];
  state.za = za ?? before[1];
  Object.assign(state.cpu, { fpsr, fpmr });
  return before;
}

/**
 * The first eight integers and pointers go in X0 to X7, the first eight floats in V0 to V7, and the rest on the stack.
 * There AAPCS64 gives each 8 bytes, and Apple only its own size and alignment.
 */
function passArguments(state: State, scalars: readonly Scalar[], platform: Callee["platform"]): bigint {
  const { cpu } = state;
  const onStack: number[] = [];
  let [nextX, nextV] = [0, 0];
  for (const scalar of scalars) {
    const bits = bitsOf(scalar);
    if (scalar.isFloat && nextV < 8) {
      const at = cpu.writeZ(nextV++);
      cpu.bytes.fill(0, at, at + cpu.vectorBytes);
      cpu.view.setBigUint64(at, bits, true);
    } else if (!scalar.isFloat && nextX < 8) state.set(`x${nextX++}`, bits);
    else {
      const size = platform === "apple" ? scalar.size : 8;
      while (onStack.length % size !== 0) onStack.push(0);
      onStack.push(...new Uint8Array(BigUint64Array.of(bits).buffer, 0, size));
    }
  }
  const sp = STACK_TOP - BigInt(16 * Math.ceil(onStack.length / 16));
  growStack(state.memory, sp);
  state.memory.write(sp, Uint8Array.from(onStack));
  return sp;
}

/** Calls a function as AAPCS64 says. The stack must be mapped. */
export function callTask(
  processor: Processor,
  { name, entry, platform }: Callee,
  args: readonly Argument[],
  options: CallOptions,
): Task<CallResult> {
  const { state } = processor;
  if (!Array.isArray(args)) throw new InputError(`the arguments of ${name} must be given in an array`);
  const reader = new ArgumentReader();
  const scalars = Array.from(args, (argument, index) => reader.read(argument, `argument ${index + 1}`));
  const before = enterModes(state, options);
  const rememberModes = (): unknown => lastCalls.set(state, { before, after: [state.sm, state.za] });
  rememberModes();
  const unmapBuffers = mapBuffers(state.memory, reader.pointees);
  const sp = passArguments(state, scalars, platform);
  const saved = ["sp", "x30"].map((register) => [register, state.get(register)] as const);
  state.set("sp", sp);
  state.set("x30", RETURN_ADDRESS);
  const { checkCalls = false } = options;
  const keepsX18 = platform === "apple" || (checkCalls && /^\s*apple-/i.test(state.features.cpu));
  const preserved = new Preserved(state.cpu, { keepsX18, keepsControls: checkCalls });

  return {
    entry,
    endsAt: (pc) => pc === RETURN_ADDRESS,
    beforeExit(status) {
      throw new Fault("system-call", `${name} exits with status ${status} instead of returning`);
    },
    result() {
      const result = readResult(state);
      const changes = preserved.changes(sp, state.get("sp"));
      if (changes.length === 0) return result;
      const changed = changes.map(([register]) => register);
      const hint = changed.includes("d8") && changed.includes("d15") ? " (SMSTART and SMSTOP clear d8 to d15)" : "";
      const x18 = changed.includes("x18")
        ? " (on Apple's systems x18 is reserved, and may be cleared at any time)"
        : "";
      const message = `${name} returned with ${changes.map(([, how]) => how).join(", ")} changed, which ${x18 ? "Apple's convention" : "AAPCS64"} says a function must preserve${hint}${x18}`;
      throw new CallingConventionError(message, changed, result);
    },
    release() {
      unmapBuffers();
      preserved.removeMarkers();
      rememberModes();
      if (state.get("pc") === RETURN_ADDRESS) for (const [register, value] of saved) state.set(register, value);
      // Done now and not as the next call starts, so that registers which are set in between count as its arguments.
      processor.forgetWrites(CALLER_SAVED);
    },
  };
}
