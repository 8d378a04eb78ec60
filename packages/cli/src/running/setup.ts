import { Machine, type MachineOptions } from "@bfsim/core";
import { InputError, parseCpu, State, type StateJson } from "@bfsim/state";
import { asUsage, SourceError, UsageError } from "../errors.js";
import { JsonError, parseLenientJson, parsePlainJson } from "../files/json.js";
import { Source } from "../files/source.js";
import { decodeText } from "../files/text.js";
import type { Invocation } from "../invocation.js";
import { quoted } from "../terminal/phrases.js";
import { noteMissingWasmMemory } from "./wasm-note.js";

/** The options of every command that runs a program. */
export interface SetupOptions extends Pick<MachineOptions, "vl" | "svl" | "cpu" | "simd" | "checkUnwritten"> {
  readonly state?: string;
  readonly set?: readonly string[];
  readonly allLengths?: boolean;
  readonly stepLimit?: number;
}

/** Makes a machine in its first state, with both vector lengths at `length` if that is given. */
export type MachineMaker = (length?: number) => Machine;

/** Registers by their lower-case names, and what messages call the place that they came from. */
interface Layer {
  readonly origin: string;
  readonly registers: StateJson;
}

export async function readSetup(invocation: Invocation, options: SetupOptions): Promise<MachineMaker> {
  const { plugins, registry } = await invocation.loadPlugins();
  noteMissingWasmMemory(invocation);
  const { cpu = "max", simd, checkUnwritten, state, set = [] } = options;
  asUsage("--cpu", () => parseCpu(cpu, registry.features));
  const layers = [
    ...(state === undefined ? [] : [await readState(new Source(invocation.host, state))]),
    ...set.map(readAssignment),
  ];
  const [vl, svl] = (["vl", "svl"] as const).map((name) => agreedLength(name, options, layers));
  return (length) => {
    const machine = new Machine({ plugins, cpu, simd, checkUnwritten, vl: length ?? vl, svl: length ?? svl });
    // The mode decides how long the vectors are, so its last setting is applied before any register.
    const mode = layers.findLast(({ registers }) => "sm" in registers);
    if (mode) blaming(mode.origin, () => machine.state.assign({ sm: mode.registers.sm }));
    for (const { origin, registers } of layers) {
      const { sm: _, ...others } = registers;
      blaming(origin, () => machine.state.assign(others));
    }
    return machine;
  };
}

function blaming<T>(origin: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    throw cause instanceof InputError ? new InputError(`${origin}: ${cause.message}`, { cause }) : cause;
  }
}

async function readState(source: Source): Promise<Layer> {
  const { name } = source;
  const text = decodeText(await source.bytes(), name);
  if (text.trim() === "") throw new InputError(`${name} is empty; a state is a JSON object, such as {"z1.h": [1, 2]}`);
  try {
    const json = (parsePlainJson(text) ?? (await parseLenientJson(text))) as StateJson;
    // This also refuses what is no object, and names that differ only in case.
    blaming(name, () => State.lengthsOf(json));
    const entries = Object.entries(json).map(([key, value]) => [key.trim().toLowerCase(), value]);
    return { origin: name, registers: Object.fromEntries(entries) };
  } catch (error) {
    throw error instanceof JsonError ? new SourceError(name, [error]) : error;
  }
}

function readAssignment(text: string): Layer {
  const match = /^([^=]+)=\s*(?:\[(.*)\]|(.*?))\s*$/s.exec(text);
  if (!match) throw new UsageError(`--set takes NAME=VALUE, such as z1.h=1.5,-2 or sm=true, not ${quoted(text)}`);
  return { origin: "--set", registers: { [match[1].trim().toLowerCase()]: match[2] ?? match[3] } };
}

/** The vectors in a state were written for its own length, so an option that gives another length is an error. */
function agreedLength(name: "vl" | "svl", options: SetupOptions, layers: readonly Layer[]): number | undefined {
  let length = options[name];
  let claim = options.allLengths ? "--all-lengths" : `--${name} ${length}`;
  for (const { origin, registers } of layers.filter((layer) => name in layer.registers)) {
    const named = blaming(origin, () => State.lengthsOf(registers)[name]);
    if (options.allLengths || (length !== undefined && length !== named)) {
      throw new InputError(`${claim} conflicts with ${name} ${named} in ${origin}; leave one of them out`);
    }
    [length, claim] = [named, `${name} ${named} in ${origin}`];
  }
  return length;
}
