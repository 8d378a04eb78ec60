import type { Neighbours, RuleName } from "../explanation.js";
import type { Controls } from "./controls.js";
import { decimal, type Exact } from "./exact.js";
import { ALTERNATIVE_BINARY16, describe, type Float, type Format, float, zero } from "./formats.js";
import type { Working } from "./working.js";

/** A size, cut at some bit: `whole` units and `rest / unit` of another. */
interface Cut {
  readonly whole: bigint;
  readonly rest: bigint;
  readonly unit: bigint;
}

interface Choice {
  readonly away: boolean;
  readonly rule: RuleName;
  readonly text: string;
}

const DIRECTIONS = { RP: "toward +∞", RM: "toward −∞", RZ: "toward zero" };

function cut(size: bigint, droppedBits: number): Cut {
  const unit = 1n << BigInt(Math.max(droppedBits, 0));
  return { whole: size >> BigInt(droppedBits), rest: size % unit, unit };
}

/** Whether an inexact value goes to the neighbour further from zero, and why. */
function choose({ whole, rest, unit }: Cut, negative: boolean, controls: Controls): Choice {
  const { rounding: mode, hasOwnRounding } = controls;
  const choice = (away: boolean, rule: RuleName, reason: string): Choice => {
    return { away, rule, text: `${reason} the one ${away === negative ? "below" : "above"}.` };
  };
  const odd = whole % 2n === 1n;
  if (mode === "odd") return choice(!odd, "round-to-odd", "Round to odd takes the neighbour whose last bit is 1:");
  if (mode !== "RN" && mode !== "away") {
    const away = mode === (negative ? "RM" : "RP");
    return choice(
      away,
      "directed",
      `${hasOwnRounding ? "The instruction" : "FPCR.RMode"} rounds ${DIRECTIONS[mode]}, which takes`,
    );
  }
  if (2n * rest !== unit) return choice(2n * rest > unit, "nearest", "Round to nearest takes the closer neighbour:");
  if (mode === "away") return choice(true, "nearest", "The instruction rounds a tie away from zero, which takes");
  return choice(odd, "tie-to-even", "A tie goes to the even neighbour, whose last bit is 0:");
}

function neighboursOf(format: Format, negative: boolean, inner: bigint, { rest, unit }: Cut): Neighbours {
  const near = inner < format.largest ? inner : format.largest;
  const [toward, away] = [near, near + 1n].map((magnitude) => describe(float(format, negative, magnitude)));
  const sides = negative ? { below: away, above: toward } : { below: toward, above: away };
  if (near === format.largest) return sides;
  return { ...sides, position: Number(((negative ? unit - rest : rest) << 900n) / unit) / 2 ** 900 };
}

/** The whole number that the rounding mode picks for a value, and whether that changed it. */
export function roundToWhole(working: Working, exact: Exact, isBinary64: boolean): { whole: bigint; inexact: boolean } {
  const negative = exact.significand < 0n;
  const kept = cut(negative ? -exact.significand : exact.significand, -exact.exponent);
  const signed = (size: bigint): bigint => (negative ? -size : size);
  working.exact = decimal(exact, isBinary64);
  if (kept.rest === 0n) {
    working.note("exact", "It is a whole number, so nothing is rounded.");
    return { whole: signed(kept.whole), inexact: false };
  }
  const { away, rule, text } = choose(kept, negative, working.controls);
  const below = negative ? -kept.whole - 1n : kept.whole;
  working.note(rule, `It lies between ${below} and ${below + 1n}. ${text}`);
  return { whole: signed(kept.whole + (away ? 1n : 0n)), inexact: true };
}

/** Why tiny results of this format are flushed to zero, if they are. */
export function resultFlushCause(
  { flushResults, flushBinary16, flushCause }: Controls,
  format: Format,
): string | undefined {
  if (format.lane === "f16") return flushBinary16 ? "FPCR.FZ16 is set" : undefined;
  return flushResults ? (flushCause ?? "FPCR.FZ is set") : undefined;
}

/** Rounds a value that is not zero. `saturatedBy` names the control, if any, by which overflow gives the largest finite number. */
export function round(working: Working, exact: Exact, format: Format, saturatedBy?: string): Float {
  const { controls } = working;
  const { alternate } = controls;
  const flushCause = resultFlushCause(controls, format);
  const { fractionBits, minExponent } = format;
  const negative = exact.significand < 0n;
  const size = negative ? -exact.significand : exact.significand;
  const leading = size.toString(2).length - 1 + exact.exponent;
  const cutFor = (binade: number): Cut => cut(size, binade - fractionBits - exact.exponent);
  const roundsAway = (at: Cut): boolean => at.rest !== 0n && choose(at, negative, controls).away;

  const binade = Math.max(leading, minExponent);
  const kept = cutFor(binade);
  const inner = (BigInt(binade - minExponent) << BigInt(fractionBits)) + kept.whole;
  const inexact = kept.rest !== 0n;
  working.exact = decimal(exact, format.lane === "f64");
  if (inexact || inner > format.largest) working.neighbours = neighboursOf(format, negative, inner, kept);

  const unbounded = cutFor(leading);
  const carries = roundsAway(unbounded) && unbounded.whole + 1n === 2n << BigInt(fractionBits);
  const tiny = leading + (alternate && carries ? 1 : 0) < minExponent;
  if (leading < minExponent && !tiny) {
    working.note("controls", `With FPCR.AH it is not tiny, since at full precision it rounds to 2^${minExponent}.`);
  }
  if (tiny && flushCause) {
    const text = `Its size is below 2^${minExponent} and ${flushCause}, so it is flushed to zero.`;
    working.note("flush-result", text, "UFC");
    if (alternate) working.raise("IXC");
    return zero(format, negative);
  }

  const magnitude = inner + (roundsAway(kept) ? 1n : 0n);
  if (magnitude > format.largest) return overflow(working, format, negative, saturatedBy);
  if (inexact) {
    const { rule, text } = choose(kept, negative, controls);
    working.note(rule, text, "IXC");
    if (tiny) working.note("underflow", `It is inexact and its size is below 2^${minExponent}: an underflow.`, "UFC");
  } else working.note("exact", `It fits ${format.title} exactly, so nothing is rounded.`);
  return float(format, negative, magnitude);
}

function overflow(working: Working, format: Format, negative: boolean, saturatedBy: string | undefined): Float {
  if (format === ALTERNATIVE_BINARY16) {
    working.note(
      "overflow",
      `It is too large for ${format.title}, which is invalid and gives the largest number.`,
      "IOC",
    );
    return float(format, negative, format.largest);
  }
  const { rounding, hasOwnRounding } = working.controls;
  const beyond = format.hasInfinity ? "infinity" : "NaN, for want of an infinity";
  const inward = rounding === "RZ" || rounding === (negative ? "RP" : "RM");
  let outcome = `gives ${beyond}`;
  // BFloat16's dot product also rounds to odd, but overflows to infinity.
  const stopsOdd = rounding === "odd" && hasOwnRounding;
  if (saturatedBy) outcome = `${saturatedBy} saturates it to the largest finite number`;
  else if (stopsOdd) outcome = "rounding to odd stops at the largest finite number";
  else if (inward) outcome = `rounding ${DIRECTIONS[rounding]} stops at the largest finite number`;
  working.note("overflow", `It overflows ${format.title}, and ${outcome}.`, "OFC", "IXC");
  return float(format, negative, format.largest + (saturatedBy || stopsOdd || inward ? 0n : 1n));
}
