import type { Machine } from "@bfsim/core";
import { LaneTypes, type RenderOptions, renderStep, renderStop, Tracer, type TraceStep } from "@bfsim/explain";
import { asUsage } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { paletteFor } from "../terminal/palette.js";

export interface ViewOptions {
  readonly hex?: boolean;
  readonly json?: boolean;
  readonly tiles?: "b" | "h" | "s" | "d";
}

export interface TraceOptions extends ViewOptions {
  readonly set?: readonly string[];
  readonly trace?: boolean;
  readonly stopAt?: readonly string[];
}

export async function renderOptions(invocation: Invocation, { hex, tiles }: ViewOptions): Promise<RenderOptions> {
  return { lanes: hex ? "hex" : "decimal", za: tiles, palette: await paletteFor(invocation.color) };
}

/** The names that `--set` gives values under, which tell the types of their lanes. */
export function givenNames({ set = [] }: TraceOptions): string[] {
  return set.map((assignment) => assignment.split("=")[0].trim());
}

/** Prints a trace, if one is asked for. Gives a function for after the run, which prints where it stopped, if it did. */
export function watch(
  invocation: Invocation,
  machine: Machine,
  options: TraceOptions,
  render: RenderOptions,
): () => void {
  const { trace, stopAt, json } = options;
  if (!trace && !stopAt) return () => {};
  const { out } = invocation;
  const printStep = ({ stop: _, ...step }: TraceStep): void =>
    out.line(json ? JSON.stringify(step) : renderStep(step, render));
  const types = new LaneTypes(machine.registry, givenNames(options));
  const tracer = asUsage(
    "--stop-at",
    () => new Tracer(machine, { onStep: trace ? printStep : undefined, stopAt, types }),
  );
  return () => {
    const { stop } = tracer;
    if (trace && !json) out.line();
    if (!stop) return;
    invocation.status = 1;
    out.line(json ? JSON.stringify({ stop }) : `${renderStop(stop, render)}\n`);
  };
}

/** Passes on what a program writes, which in JSON is a line for each write. */
export function passOutput(invocation: Invocation, json = false): (bytes: Uint8Array, descriptor: 1 | 2) => void {
  const decoder = new TextDecoder();
  return (bytes, descriptor) => {
    if (descriptor === 2) invocation.tell(bytes);
    else if (json) invocation.out.line(JSON.stringify({ output: decoder.decode(bytes, { stream: true }) }));
    else invocation.out.raw(bytes);
  };
}
