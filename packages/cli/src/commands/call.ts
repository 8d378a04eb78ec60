import { ELEMENT_TYPES, type ElementType, npyHeader, type Tensor } from "../files/npy.js";
import { writeOutput } from "../files/replace.js";
import type { Invocation } from "../invocation.js";
import { type CallBuffer, instantiate, planArguments } from "../running/call-arguments.js";
import { formatElement, packElements } from "../running/elements.js";
import { execute, failureJson, reportAfter } from "../running/execute.js";
import type { SetupOptions } from "../running/setup.js";
import { tryProgram } from "../running/trial.js";
import { type TraceOptions, watch } from "../running/watch.js";

export interface CallOptions extends SetupOptions, TraceOptions {
  readonly returns?: ElementType;
}

export async function call(
  invocation: Invocation,
  file: string,
  name: string,
  texts: readonly string[],
  options: CallOptions,
): Promise<void> {
  const planned = await planArguments(invocation.host, texts);
  await tryProgram(invocation, file, options, async ({ machine, program, render }) => {
    const buffers = new Map<CallBuffer, Uint8Array>();
    const started = program.startCall(name, instantiate(planned, buffers), options);
    const printStop = watch(invocation, machine, options, render);
    const failure = await execute(invocation, machine, started);
    const results = Array.from(buffers, ([buffer, bytes]) => ({
      ...buffer,
      bytes,
      changed: Buffer.compare(bytes, buffer.bytes) !== 0,
    }));
    if (options.returns) {
      const type = options.returns;
      const register = /^[iu]/.test(type) ? packElements("u64", [machine.state.get("x0")]) : machine.state.bytes("z0");
      const bytes = register.subarray(0, ELEMENT_TYPES[type].bytes);
      results.unshift({ name: "return value", role: "out", type, shape: [], bytes, changed: true });
    }

    async function report(): Promise<void> {
      const returned = started.result !== undefined;
      const wanted = returned ? results.filter(({ role, changed }) => role === "out" || changed) : [];
      for (const result of wanted) if (result.destination) await save(invocation, result.destination, result);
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
    }
    return { failure, findings: () => results, report };
  });
}

function save(invocation: Invocation, file: string, tensor: Tensor): Promise<void> {
  return writeOutput(
    invocation,
    file,
    /\.npy(\.gz)?$/i.test(file) ? [npyHeader(tensor), tensor.bytes] : [tensor.bytes],
  );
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
