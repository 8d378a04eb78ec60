import type { ComputedValue, Derivation, LaneValue } from "@bfsim/state";
import type { Setting } from "./arithmetic/controls.js";
import { bitsOf, describeBits } from "./arithmetic/formats.js";
import { findOperation } from "./arithmetic/operations.js";
import type { Calculation, ComputedLane, Executed, Explanation, SourceLane, Value } from "./explanation.js";
import { flagBits, flagNames } from "./flags.js";

export function describeLane(value: LaneValue): SourceLane {
  return { register: value.register, lane: value.lane, ...describeBits(value.format, bitsOf(value)) };
}

export function conclude(calculations: readonly Calculation[], result: Value): Explanation {
  return { calculations, result, flags: flagNames(flagBits(calculations.flatMap(({ flags }) => flags))) };
}

/** Works a lane out again from the leaves of its derivation. Only an unknown operation is taken at its word. */
export function explainDerivation(
  result: LaneValue,
  derivation: Derivation,
  instruction: Executed,
  controls: Omit<Setting, "inZa">,
): ComputedLane {
  const setting = { ...controls, inZa: result.register.startsWith("za") };
  const calculations: Calculation[] = [];
  const sources = new Map<string, SourceLane>();
  const evaluate = (node: Derivation): Value => {
    if ("register" in node) sources.set(`${node.register} ${node.format} ${node.lane}`, describeLane(node));
    if (!("operation" in node)) return describeBits(node.format, bitsOf(node));
    calculations.push(...calculate(node, node.operands.map(evaluate), setting));
    return calculations[calculations.length - 1].result;
  };
  const value = evaluate(derivation);
  return {
    kind: "computed",
    instruction,
    executed: describeLane(result),
    sources: [...sources.values()],
    fpcr: controls.fpcr,
    ...conclude(calculations, value),
  };
}

function calculate(node: ComputedValue, operands: readonly Value[], setting: Setting): Calculation[] {
  const { operation, format, flags, settings } = node;
  const known = findOperation(
    operation,
    operands.map((operand) => operand.format),
    format,
  );
  if (known) return known.calculate(operands, { ...setting, ...settings });
  return [
    {
      operation,
      formula: `${operation}(${operands.map(({ text }) => text).join(", ")})`,
      operands,
      rules: [
        {
          name: "unknown",
          text: "This operation is not worked through here. Its result and flags are those of the run.",
        },
      ],
      result: describeBits(format, bitsOf(node)),
      flags: flagNames(flags),
    },
  ];
}

/** The flags that the executed operations of a derivation raised. */
export function raisedBy(node: Derivation): number {
  return "operation" in node ? node.operands.reduce((flags, operand) => flags | raisedBy(operand), node.flags) : 0;
}
