import type { Neighbours, RuleName } from "../explanation.js";
import type { Controls } from "./controls.js";
import { decimal, type Exact } from "./exact.js";
import { describe, type Float, type Format, float } from "./formats.js";
import type { Working } from "./working.js";

/** A size, cut at some bit: `whole` units and `rest / unit` of another. */
interface Cut {
  readonly whole: number;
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
  return { whole: Number(size >> BigInt(droppedBits)), rest: size % unit, unit };
}

/** Whether an inexact value goes to the neighbour further from zero, and why. */
function choose({ whole, rest, unit }: Cut, negative: boolean, mode: Controls["rounding"]): Choice {
  const choice = (away: boolean, rule: RuleName, reason: string): Choice => {
    return { away, rule, text: `${reason} the one ${away === negative ? "below" : "above"}.` };
  };
  const odd = whole % 2 === 1;
  if (mode === "odd") return choice(!odd, "round-to-odd", "Round to odd takes the neighbour whose last bit is 1:");
  if (mode !== "RN") {
    const away = mode === (negative ? "RM" : "RP");
    return choice(away, "directed", `FPCR.RMode rounds ${DIRECTIONS[mode]}, which takes`);
  }
  if (2n * rest !== unit) return choice(2n * rest > unit, "nearest", "Round to nearest takes the closer neighbour:");
  return choice(odd, "tie-to-even", "A tie goes to the even neighbour, whose last bit is 0:");
}

function neighboursOf(format: Format, negative: boolean, inner: number, { rest, unit }: Cut): Neighbours {
  const near = Math.min(inner, format.largest);
  const [toward, away] = [near, near + 1].map((magnitude) => describe(float(format, negative, magnitude)));
  const sides = negative ? { below: away, above: toward } : { below: toward, above: away };
  if (near === format.largest) return sides;
  return { ...sides, position: Number(((negative ? unit - rest : rest) << 900n) / unit) / 2 ** 900 };
}

/** Rounds a value that is not zero. With `saturate`, overflow gives the largest finite number. */
export function round(working: Working, exact: Exact, format: Format, saturate = false): Float {
  const { rounding, alternate, flushResults, flushCause = "FPCR.FZ is set" } = working.controls;
  const { fractionBits, minExponent } = format;
  const negative = exact.significand < 0n;
  const size = negative ? -exact.significand : exact.significand;
  const leading = size.toString(2).length - 1 + exact.exponent;
  const cutFor = (binade: number): Cut => cut(size, binade - fractionBits - exact.exponent);
  const roundsAway = (at: Cut): boolean => at.rest !== 0n && choose(at, negative, rounding).away;

  const binade = Math.max(leading, minExponent);
  const kept = cutFor(binade);
  const inner = (binade - minExponent) * 2 ** fractionBits + kept.whole;
  const inexact = kept.rest !== 0n;
  working.exact = decimal(exact);
  if (inexact || inner > format.largest) working.neighbours = neighboursOf(format, negative, inner, kept);

  const unbounded = cutFor(leading);
  const carries = roundsAway(unbounded) && unbounded.whole + 1 === 2 ** (fractionBits + 1);
  const tiny = leading + (alternate && carries ? 1 : 0) < minExponent;
  if (leading < minExponent && !tiny) {
    working.note("controls", `With FPCR.AH it is not tiny, since at full precision it rounds to 2^${minExponent}.`);
  }
  if (tiny && flushResults) {
    const text = `Its size is below 2^${minExponent} and ${flushCause}, so it is flushed to zero.`;
    working.note("flush-result", text, "UFC");
    if (alternate) working.raise("IXC");
    return float(format, negative, 0);
  }

  const magnitude = inner + (roundsAway(kept) ? 1 : 0);
  if (magnitude > format.largest) return overflow(working, format, negative, saturate);
  if (inexact) {
    const { rule, text } = choose(kept, negative, rounding);
    working.note(rule, text, "IXC");
    if (tiny) working.note("underflow", `It is inexact and its size is below 2^${minExponent}: an underflow.`, "UFC");
  } else working.note("exact", `It fits ${format.title} exactly, so nothing is rounded.`);
  return float(format, negative, magnitude);
}

function overflow(working: Working, format: Format, negative: boolean, saturate: boolean): Float {
  const { rounding } = working.controls;
  const beyond = format.hasInfinity ? "infinity" : "NaN, for want of an infinity";
  const inward = rounding === "RZ" || rounding === (negative ? "RP" : "RM");
  let outcome = `gives ${beyond}`;
  if (saturate) outcome = "FPMR.OSC saturates it to the largest finite number";
  else if (inward) outcome = `rounding ${DIRECTIONS[rounding]} stops at the largest finite number`;
  working.note("overflow", `It overflows ${format.title}, and ${outcome}.`, "OFC", "IXC");
  return float(format, negative, format.largest + (saturate || inward ? 0 : 1));
}
