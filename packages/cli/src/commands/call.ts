import { CallingConventionError, isFault, type Program, type Run } from "@bfsim/core";
import { writeOutput } from "../files/output.js";
import { ELEMENT_TYPES, type Tensor } from "../files/tensor.js";
import type { Invocation } from "../invocation.js";
import { type CallBuffer, instantiate, planArguments } from "../running/call-arguments.js";
import { formatElement } from "../running/elements.js";
import { execute, failureJson, reportAfter, withBacktrace } from "../running/execute.js";
import type { ProfileOptions } from "../running/profile.js";
import { resultReader } from "../running/returned.js";
import type { SetupOptions } from "../running/setup.js";
import { readSlack, withSlack } from "../running/slack.js";
import { type LinkOptions, tryProgram } from "../running/trial.js";
import { type TraceOptions, watch } from "../running/watch.js";

export interface CallOptions extends SetupOptions, TraceOptions, LinkOptions, ProfileOptions {
  readonly returns?: string;
  readonly slack?: readonly string[];
  readonly checkCalls?: boolean;
  readonly keepGoing?: boolean;
}

/** A call for `execute` to run. A fault in the program's constructors is held back, and thrown by the first `advance`. */
class StartedCall implements Run<unknown> {
  /** The function returned, but with something changed that it must preserve. */
  brokeConvention = false;
  readonly #run: Run<unknown> | undefined;
  readonly #fault: unknown;

  constructor(start: () => Run<unknown>) {
    try {
      this.#run = start();
    } catch (error) {
      if (!isFault(error)) throw error;
      this.#fault = error;
    }
  }

  get result(): unknown {
    return this.#run?.result;
  }

  advance(steps?: number): ReturnType<Run<unknown>["advance"]> {
    if (!this.#run) throw this.#fault;
    try {
      return this.#run.advance(steps);
    } catch (error) {
      this.brokeConvention = error instanceof CallingConventionError;
      throw error;
    }
  }

  cancel(): void {
    this.#run?.cancel();
  }
}

export async function call(
  invocation: Invocation,
  file: string,
  name: string,
  texts: readonly string[],
  options: CallOptions,
): Promise<void> {
  const readResult = options.returns === undefined ? undefined : resultReader(options.returns);
  const slack = readSlack(options.slack);
  const planned = await planArguments(invocation.host, texts);
  await tryProgram(invocation, file, options, async ({ machine, program, render }) => {
    const buffers = new Map<CallBuffer, Uint8Array>();
    const args = withSlack(instantiate(planned, buffers), slack);
    const started = new StartedCall(() => program.startCall(name, args, options));
    const printStop = watch(invocation, machine, options, render);
    const reportProfile =
      (options.profile || options.profileJson !== undefined) &&
      (await import("../running/profile.js")).startProfile(invocation, machine, options, symbolsIn(program));
    const innerFailure =
      options.checkCalls &&
      (await import("../hosting/checks.js")).checkInnerCalls(invocation, machine, program, options);
    const ending = await withBacktrace(invocation, machine, program, await execute(invocation, machine, started));
    if (reportProfile) await reportProfile();
    const failure = innerFailure ? innerFailure(ending) : ending;
    const results = Array.from(buffers, ([buffer, bytes]) => ({
      ...buffer,
      bytes,
      changed: Buffer.compare(bytes, buffer.bytes) !== 0,
    }));
    const returned = started.result !== undefined || (started.brokeConvention && options.keepGoing === true);
    if (readResult && returned) {
      results.unshift({ name: "return value", role: "out", ...readResult(machine.state), changed: true });
    }

    async function report(): Promise<void> {
      const wanted = returned ? results.filter(({ role, changed }) => role === "out" || changed) : [];
      for (const { destination, framing, bytes } of wanted)
        if (destination && framing) await writeOutput(invocation, destination, framing(bytes));
      reportAfter(invocation, failure, () => {
        printStop();
        const printed = wanted.filter(({ destination }) => !destination);
        if (options.json) {
          const values = Object.fromEntries(printed.map((result) => [result.name, elementsOf(result, options)]));
          invocation.out.line(JSON.stringify({ values, ...failureJson(failure) }));
        } else for (const result of printed) invocation.out.lines(linesOf(result, options));
        if (returned && wanted.length === 0 && !options.json)
          invocation.note(`${name} returned; --returns TYPE prints its value`);
      });
      if ((started.brokeConvention || (!ending && failure)) && !returned && !options.json)
        invocation.note("--keep-going gives its results all the same");
    }
    const isScalable = options.returns?.startsWith("sv");
    const findings = results.map((result) => ({ ...result, scalable: isScalable && result.name === "return value" }));
    return { failure, findings: () => findings, report };
  });
}

/** Names the function at an address, by taking the offset and line from a place such as `gemm+0x1c, gemm.s:12`. */
function symbolsIn(program: Program): (address: bigint) => string | undefined {
  return (address) => program.locate(address)?.replace(/(\+0x[\da-f]+)?((^|, )[^,]*:\d+)?$/, "") || undefined;
}

function elementsOf({ type, bytes }: Tensor, { hex }: CallOptions): string[] {
  return Array.from({ length: bytes.length / ELEMENT_TYPES[type].bytes }, (_, index) =>
    formatElement(type, bytes, index, hex),
  );
}

/** A vector on one line, and anything with more dimensions a row a line. */
function* linesOf(buffer: CallBuffer, options: CallOptions): Iterable<string> {
  const elements = elementsOf(buffer, options);
  if (buffer.shape.length < 2) return yield `${buffer.name}: ${elements.join(" ")}`;
  const row = buffer.shape[buffer.shape.length - 1];
  const width = elements.reduce((widest, { length }) => Math.max(widest, length), 0);
  yield `${buffer.name}:`;
  for (let at = 0; at < elements.length; at += row) {
    yield `  ${elements
      .slice(at, at + row)
      .map((element) => element.padStart(width))
      .join(" ")}`;
  }
}
