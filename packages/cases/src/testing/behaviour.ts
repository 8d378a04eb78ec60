import { Processor } from "@bfsim/processor";
import type { Decoded, Description, Plugin, Registry } from "@bfsim/registry";
import { parseCpu, State } from "@bfsim/state";
import type { Case } from "../case.js";
import { generateCases } from "../generate/cases.js";

const LENGTHS = [128, 256];

/** Runs a form on generated states, and says what is first found wrong. */
export function behaviourProblem(
  registry: Registry,
  { instruction }: Description,
  count: number,
  seed: number,
): string | undefined {
  const features = parseCpu("max", registry.features);
  const options = { instructions: [instruction], count, seed, vl: LENGTHS, svl: LENGTHS };
  for (const testCase of generateCases(registry, options)) {
    if (testCase.fault) continue;
    const state = State.fromJSON(testCase.state, features);
    const problem =
      missingOperand(registry.decode(testCase.code[0]) as Decoded, state) ?? unaskedWrite(registry, testCase, state);
    if (problem) return `for "${testCase.text}", ${problem}`;
  }
  return undefined;
}

/** Siblings may share a `bind` that names an operand which only some of them have. */
function isOperandOfSome({ instructions }: Plugin, name: string): boolean {
  return instructions.some(
    ({ encoding, operands }) => operands?.[name]?.fields || encoding.match(/[a-z]\w*/gi)?.includes(name),
  );
}

/** A misspelt operand is `undefined`, which arithmetic on addresses would quietly turn into something else. */
function missingOperand({ instruction, operands, plugin }: Decoded, state: State): string | undefined {
  let missing: string | undefined;
  const watched = new Proxy(operands, {
    get(target, name): unknown {
      if (typeof name === "string" && !(name in target) && !isOperandOfSome(plugin, name)) missing ??= name;
      return Reflect.get(target, name);
    },
  });
  instruction.bind(watched, state.cpu, { address: state.get("pc") });
  return missing && `bind reads an operand ${missing}, but there are only ${Object.keys(operands).join(", ")}`;
}

function unaskedWrite(registry: Registry, { code, changes = {} }: Case, state: State): string | undefined {
  const asked = new Set<string>();
  const processor = new Processor(registry, state);
  processor.observer = { register: (access, name) => access === "write" && asked.add(name) };
  processor.load(code);
  processor.step();
  const unasked = Object.keys(changes).find((name) => /^([xzp]\d|za\[)/.test(name) && !asked.has(name));
  return unasked && `${unasked} changes, but was not asked for with writeX, writeZ, writeP or writeZa`;
}
