import { formatOf } from "@bfsim/behaviour";
import { type Environment, parse } from "@bfsim/bfloat16/softfloat";
import { didYouMean, InputError, type LaneFormat } from "@bfsim/state";
import { CONTROL_BITS, RMODE_SHIFT, ROUNDING_MODES } from "./arithmetic/controls.js";
import { bitsOf, describeBits, isInteger, LANE_BYTES } from "./arithmetic/formats.js";
import { KNOWN_OPERATIONS, type KnownOperation } from "./arithmetic/operations.js";
import { conclude } from "./derivation.js";
import type { Explanation, Value } from "./explanation.js";
import { FLAG_BITS, type FlagName } from "./flags.js";

export interface Operand extends Value {
  /** The text that was given, where it had to be rounded to fit the format. */
  readonly roundedFrom?: string;
}

/** What a change to FPCR would make of the same operation. */
export interface Alternative {
  /** The fields that differ, such as `["FZ=1", "AH=1"]`. Each of them is needed. */
  readonly settings: readonly string[];
  readonly fpcr: number;
  readonly result: Value;
  readonly flags: readonly FlagName[];
}

export interface OperationExplanation extends Explanation {
  readonly operation: string;
  readonly operands: readonly Operand[];
  readonly fpcr: number;
  readonly alternatives: readonly Alternative[];
}

export interface OperationOptions {
  readonly fpcr?: number;
  readonly fpmr?: bigint;
}

const IN_ZA = ["add", "sub", "muladd", "muladd-wide"];

/** What `explainOperation` takes. The rest are explained only in a lane, where an instruction gives their settings. */
const OFFERED =
  /^(add|sub|mul|muladd(-wide)?|negate|(min|max)(num)?|scale|narrow|dotadd|div|sqrt|abs|convert|to-fp8|from-fp8-.)$/;

/** An operation on BFloat16 has its bare name. Any other is followed by its format, and `convert` by both. */
function nameOf({ name, operands, result }: KnownOperation): string {
  if (name === "convert") return `convert-${operands[0]}-${result}`;
  const formats = [result, ...operands];
  return formats.includes("bf16")
    ? name
    : `${name}-${formats.includes("f16") ? "f16" : formats.find((format) => format !== "fp8")}`;
}

const OPERATIONS = new Map(
  KNOWN_OPERATIONS.filter(({ name }) => OFFERED.test(name)).flatMap((known): [string, KnownOperation][] => {
    const name = nameOf(known);
    return (IN_ZA.includes(name) ? [name, `${name}-za`] : [name]).map((each) => [each, known]);
  }),
);

/** The formats of the operands of each operation that `explainOperation` takes. */
export const operationFormats: Readonly<Record<string, readonly LaneFormat[]>> = Object.freeze(
  Object.fromEntries(Array.from(OPERATIONS, ([name, { operands }]) => [name, operands])),
);

function readOperand(place: string, format: LaneFormat, given: string): Operand {
  const text = given.trim();
  const width = 8 * LANE_BYTES[format];
  if (/^0x[\da-f]+$/i.test(text)) {
    if (BigInt(text) >> BigInt(width) === 0n) return describeBits(format, BigInt(text));
    throw new InputError(`${place}: ${text} does not fit in the ${width} bits of ${format}`);
  }
  if (format === "fp8") throw new InputError(`${place}: expected the 0x bits of an FP8 value, not "${text}"`);
  if (isInteger(format)) {
    const limit = 1n << BigInt(width - 1);
    const integer = /^[+-]?\d+$/.test(text) ? BigInt(text) : limit;
    if (integer >= -limit && integer < limit) return describeBits(format, BigInt.asUintN(width, integer));
    throw new InputError(`${place}: expected an integer from ${-limit} to ${limit - 1n}, not "${text}"`);
  }
  const refusal = new InputError(`${place}: expected a number, inf, nan or 0x bits, not "${text}"`);
  // With a sign, 0x1 could mean bits or a hexadecimal float.
  if (/^[+-]0x[\da-f]+$/i.test(text)) throw refusal;
  const environment = { flags: 0 } satisfies Environment;
  try {
    const value = describeBits(format, BigInt(parse(formatOf(format), text, environment)));
    return environment.flags & FLAG_BITS.IXC ? { ...value, roundedFrom: text } : value;
  } catch {
    throw refusal;
  }
}

/** Every other FPCR that could matter, with those that differ in fewer fields first. */
function variations(fpcr: number, hasBinary16: boolean): Pick<Alternative, "settings" | "fpcr">[] {
  let all = ROUNDING_MODES.map((mode, bits) => {
    const changed = (fpcr & ~(3 << RMODE_SHIFT)) | (bits << RMODE_SHIFT);
    return { settings: changed === fpcr ? [] : [`RMode=${mode}`], fpcr: changed };
  });
  for (const [name, bit] of Object.entries(CONTROL_BITS)) {
    if (name === "AHP" || (name === "FZ16" && !hasBinary16)) continue;
    const setting = `${name}=${fpcr & bit ? 0 : 1}`;
    all = [...all, ...all.map((each) => ({ settings: [...each.settings, setting], fpcr: each.fpcr ^ bit }))];
  }
  return all.sort((a, b) => a.settings.length - b.settings.length);
}

/** Explains one operation. An operand is a decimal number, `inf`, `nan`, or `0x` and its bits. */
export function explainOperation(
  operation: string,
  texts: readonly string[],
  { fpcr = 0, fpmr = 0n }: OperationOptions = {},
): OperationExplanation {
  const known = OPERATIONS.get(operation);
  if (!known) {
    const hint = didYouMean(operation, OPERATIONS.keys()) || `; choose from ${[...OPERATIONS.keys()].join(", ")}`;
    throw new InputError(`unknown operation "${operation}"${hint}`);
  }
  if (texts.length !== known.operands.length) {
    const wanted = `${known.operands.length} operand${known.operands.length > 1 ? "s" : ""}`;
    throw new InputError(`${operation} takes ${wanted} (${known.operands.join(", ")}), not ${texts.length}`);
  }
  if (fpcr !== (fpcr & 0x7fff_ffff)) throw new InputError(`fpcr: ${fpcr} is no value of FPCR`);
  const operands = known.operands.map((format, at) =>
    readOperand(`operand ${at + 1} of ${operation}`, format, String(texts[at])),
  );
  const under = (controls: number): Explanation => {
    const calculations = known.calculate(operands, { fpcr: controls, fpmr, inZa: operation.endsWith("-za") });
    return conclude(calculations, calculations[calculations.length - 1].result);
  };

  // The first is the given FPCR itself. A later one is left out if some of its changes suffice for its outcome.
  const outcomes: Alternative[] = [];
  for (const variation of variations(fpcr, [known.result, ...known.operands].includes("f16"))) {
    const { result, flags } = under(variation.fpcr);
    const suffices = (other: Alternative): boolean =>
      bitsOf(other.result) === bitsOf(result) &&
      other.flags.join() === flags.join() &&
      other.settings.every((setting) => variation.settings.includes(setting));
    if (!outcomes.some(suffices)) outcomes.push({ ...variation, result, flags });
  }
  return { operation, operands, fpcr, ...under(fpcr), alternatives: outcomes.slice(1) };
}
