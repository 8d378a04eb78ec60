import { type Changes, didYouMean, type FaultKind, InputError, type StateJson } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";

/** Some words, a state to run them on, and perhaps what should come of it. docs/formats.md describes the form. */
export interface Case {
  /** For people: which instruction form it tests. */
  readonly form?: string;
  /** For people: the code as assembly. */
  readonly text?: string;
  /** A name such as `apple-m4+sme-b16b16`. By default `max`. */
  readonly cpu?: string;
  readonly code: readonly number[];
  readonly state: StateJson;
  /** The registers whose value differs afterwards. */
  readonly changes?: StateJson;
  readonly fault?: FaultKind;
}

/** What came of running a case. */
export interface CaseResult {
  readonly changes: Changes;
  readonly fault?: FaultKind;
  /** The fault's message. */
  readonly message?: string;
}

const KEYS = ["code", "state", "cpu", "changes", "fault", "form", "text"];
const STATE_KEY = /^(s?vl|sm|za|fp[csm]r|nzcv|sp|pc|[xwzp]\d+(\..)?|(za|mem)\[.*)$/;
const FAULT_KINDS = Object.keys({
  undefined: true,
  "not-streaming": true,
  "illegal-in-streaming": true,
  "za-disabled": true,
  unpredictable: true,
  memory: true,
  alignment: true,
  unwritten: true,
  "step-limit": true,
  breakpoint: true,
  "system-call": true,
} satisfies Record<FaultKind, true>);

/** Reads one line of a case file. The registers of its state are judged when it runs. */
export function parseCase(line: string): Case {
  const { code, state = {}, cpu, changes, fault, form, text } = readKeys(parseJson(line));
  if (code === undefined) throw new InputError('a case needs "code", a list of words such as ["0x65020020"]');
  if (cpu !== undefined && typeof cpu !== "string") throw new InputError(`cpu: expected a name, not ${shown(cpu)}`);
  return {
    form: typeof form === "string" ? form : undefined,
    text: typeof text === "string" ? text : undefined,
    cpu,
    code: (Array.isArray(code) ? code : [code]).map(readWord),
    state: readObject("state", state) as StateJson,
    changes: changes === undefined ? undefined : (readObject("changes", changes) as StateJson),
    fault: fault === undefined ? undefined : readFault(fault),
  };
}

/** A case as one line, with no line end. */
export function formatCase({ form, text, cpu, code, state, changes, fault }: Case): string {
  return JSON.stringify({ form, text, cpu, code: code.map(hexWord), state, changes, fault });
}

function parseJson(line: string): unknown {
  try {
    // A byte-order mark counts as white space here.
    return JSON.parse(line.trim());
  } catch (error) {
    throw new InputError(`a case is one line of JSON: ${(error as Error).message}`);
  }
}

/** Other keys are left to other tools, unless they look like mistakes. */
function readKeys(json: unknown): Record<string, unknown> {
  const object = readObject("a case", json);
  const values: Record<string, unknown> = {};
  for (const key of Object.keys(object)) {
    const name = key.trim().toLowerCase();
    if (KEYS.includes(name)) {
      if (name in values) throw new InputError(`"${name}" is given twice`);
      values[name] = object[key] ?? undefined;
    } else if (STATE_KEY.test(name)) throw new InputError(`${shown(key)} belongs inside "state" or "changes"`);
    else if (name !== "qemu") {
      const hint = didYouMean(name, ["state", "changes", "fault", "cpu"]);
      if (hint) throw new InputError(`unknown key ${shown(key)}${hint}`);
    }
  }
  return values;
}

function readObject(place: string, value: unknown): Record<string, unknown> {
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`${place} must be a JSON object, not ${shown(value)}`);
}

function readWord(value: unknown, index: number): number {
  const word = typeof value === "string" && /^\s*(0x[\da-f]+|\d+)\s*$/i.test(value) ? Number(value) : value;
  if (typeof word === "number" && word === word >>> 0) return word;
  throw new InputError(`code[${index}]: expected a 32-bit word, such as "0x65020020", not ${shown(value)}`);
}

function readFault(value: unknown): FaultKind {
  const kind = typeof value === "string" ? value.trim().toLowerCase() : "";
  if (FAULT_KINDS.includes(kind)) return kind as FaultKind;
  const hint = didYouMean(kind, FAULT_KINDS) || `; choose from ${FAULT_KINDS.join(", ")}`;
  throw new InputError(`fault: unknown kind ${shown(value)}${hint}`);
}

/** Names a container without walking it, as it may be nested deeper than the stack allows. */
function shown(value: unknown): string {
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  const text = JSON.stringify(value);
  return text.length > 40 ? `${text.slice(0, 37)}...` : text;
}
