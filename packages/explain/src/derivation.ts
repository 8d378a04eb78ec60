import type { ComputedValue, Derivation, LaneValue } from "@bfsim/state";
import { describeBits } from "./arithmetic/formats.js";
import { KNOWN_OPERATIONS, type Setting } from "./arithmetic/operations.js";
import type { Calculation, ComputedLane, Executed, Explanation, SourceLane, Value } from "./explanation.js";
import { flagBits, flagNames } from "./flags.js";

export function describeLane({ register, lane, format, bits }: LaneValue): SourceLane {
  return { register, lane, ...describeBits(format, bits) };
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
    if (!("operation" in node)) return describeBits(node.format, node.bits);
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
  const { operation, format, bits, flags } = node;
  const formats = operands.map((operand) => operand.format).join();
  const known = KNOWN_OPERATIONS.find(
    (candidate) => candidate.name === operation && candidate.result === format && candidate.operands.join() === formats,
  );
  if (known) return known.calculate(operands, setting);
  return [
    {
      operation,
      formula: `${operation}(${operands.map(({ text }) => text).join(", ")})`,
      operands,
      rules: [{ name: "unknown", text: "A plugin defines this operation. Its result and flags are as it gave them." }],
      result: describeBits(format, bits),
      flags: flagNames(flags),
    },
  ];
}

/** The flags that the executed operations of a derivation raised. */
export function raisedBy(node: Derivation): number {
  return "operation" in node ? node.operands.reduce((flags, operand) => flags | raisedBy(operand), node.flags) : 0;
}
