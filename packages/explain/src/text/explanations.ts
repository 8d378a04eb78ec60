import { hex } from "@bfsim/state/internal";
import { controlNames } from "../arithmetic/controls.js";
import { abbreviated } from "../arithmetic/exact.js";
import { bitsOf, hexOf } from "../arithmetic/formats.js";
import type { Calculation, Explanation, LaneExplanation, SourceLane, Value } from "../explanation.js";
import { FLAG_MEANINGS, type FlagName } from "../flags.js";
import { sizeOfFormat } from "../lane-types.js";
import type { OperationExplanation } from "../operation.js";
import { paints, type RenderOptions, vectorName } from "./style.js";

const UNCOMPUTED = {
  inactive: "The lane is inactive, so it keeps its value and raises no flag.",
  written: "This instruction reports no floating-point arithmetic for the lane.",
  untouched: "This instruction does not write the lane.",
};

/** `z0.h[3]`, `z0.f16[3]` or `za[5].s[2]`. With `za` set to a size, a lane of ZA is named by its tile: `za1.s[1][2]`. */
export function laneName({ register, lane, format }: SourceLane, { za = "vectors" }: RenderOptions = {}): string {
  return `${vectorName(register, sizeOfFormat(format), za !== "vectors", format)}[${lane}]`;
}

function valueText(value: Value): string {
  return value.text.startsWith("0x") ? value.text : `${value.text} (${hexOf(value)})`;
}

function flagsText(flags: readonly FlagName[], options: RenderOptions): string {
  return flags.map((flag) => `${paints(options).flag(flag)} (${FLAG_MEANINGS[flag]})`).join(", ") || "none";
}

function field(label: string, text: string, options: RenderOptions): string {
  return `  ${paints(options).faint(label.padEnd(8))}${text}`;
}

function positionText(position: number | undefined): string {
  if (position === undefined) return "";
  // A position that is very nearly 0.5 or 1 must not be shown as that.
  const rounded = Number(position.toPrecision(4));
  return `, ${rounded === position ? "" : "about "}${rounded} of the way up`;
}

function calculationLines(calculation: Calculation, options: RenderOptions): string[] {
  const { operation, formula, operands, exact, neighbours, rules, result } = calculation;
  const { instruction, changed } = paints(options);
  const fields: [string, string][] = [];
  const hasBinary64 = [result, ...operands].some(({ format }) => format === "f64");
  if (exact) fields.push(["exact", abbreviated(exact, hasBinary64) + positionText(neighbours?.position)]);
  if (neighbours) fields.push(["below", valueText(neighbours.below)], ["above", valueText(neighbours.above)]);
  for (const { text } of rules) fields.push(["rule", text]);
  fields.push(["result", changed(valueText(result))]);
  return ["", `${instruction(operation)}  ${formula}`, ...fields.map(([label, text]) => field(label, text, options))];
}

function workingLines({ calculations, flags }: Explanation, fpcr: number, options: RenderOptions): string[] {
  return [
    field("fpcr", `${hex(fpcr)} (${controlNames(fpcr).join(" ") || "the defaults"})`, options),
    field("flags", flagsText(flags, options), options),
    ...calculations.flatMap((calculation) => calculationLines(calculation, options)),
  ];
}

function laneLines(explanation: LaneExplanation, options: RenderOptions): string[] {
  const { register, changed, instruction: paintText, alert } = paints(options);
  const { executed, instruction } = explanation;
  const agrees = explanation.kind === "computed" && bitsOf(explanation.result) === bitsOf(executed);
  const name = (lane: SourceLane): string => register(laneName(lane, options));
  const heading = `${name(executed)} = ${changed(valueText(agrees ? explanation.result : executed))}`;
  if (!instruction) return [heading, "  No instruction of the run wrote this lane."];
  const site = field(
    "by",
    `${paintText(instruction.text)} (step ${instruction.step}, at ${instruction.address})`,
    options,
  );
  if (explanation.kind !== "computed") return [heading, site, `  ${UNCOMPUTED[explanation.kind]}`];
  return [
    heading,
    site,
    ...explanation.sources.map((lane, at) => field(at ? "" : "from", `${name(lane)} = ${valueText(lane)}`, options)),
    ...workingLines(explanation, explanation.fpcr, options),
    ...(agrees
      ? []
      : ["", alert("The run got another value: a plugin's operation has a built-in name, or this is a bug.")]),
  ];
}

function operationLines(explanation: OperationExplanation, options: RenderOptions): string[] {
  const { instruction, changed, flag } = paints(options);
  const { operation, operands, result, alternatives, fpcr } = explanation;
  const settings = alternatives.map((alternative) => alternative.settings.join(" "));
  const width = Math.max(...settings.map(({ length }) => length));
  return [
    `${instruction(operation)} = ${changed(valueText(result))}`,
    ...operands.map((operand, at) => {
      const note = operand.roundedFrom ? `, the nearest ${operand.format} to ${operand.roundedFrom}` : "";
      return field(at ? "" : "from", valueText(operand) + note, options);
    }),
    ...workingLines(explanation, fpcr, options),
    "",
    alternatives.length > 0 ? "With other FPCR settings" : "No FPCR setting changes the result or the flags.",
    ...alternatives.map((other, at) => {
      const flags = other.flags.length > 0 ? flag(other.flags.join(" ")) : "no flags";
      return `  ${settings[at].padEnd(width)}  ${valueText(other.result)}, ${flags}`;
    }),
  ];
}

export function renderExplanation(
  explanation: LaneExplanation | OperationExplanation,
  options: RenderOptions = {},
): string {
  return ("kind" in explanation ? laneLines(explanation, options) : operationLines(explanation, options)).join("\n");
}
