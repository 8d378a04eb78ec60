import { bytesOf } from "@bfsim/behaviour";
import type { Computation } from "@bfsim/behaviour/internal";
import type { Comparison, Shape } from "@bfsim/simd";
import { either, extractLane, int, type Node, splat } from "@bfsim/wasm";
import { assemble } from "../lowering/bytes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import type { Lowering } from "../lowering/lowering.js";
import { effectiveControls } from "./controls.js";
import { Native } from "./native.js";
import { bytesOfQuads } from "./quads.js";

/** For values that are not NaNs. */
export function holds(comparison: Comparison, shape: Shape, a: Node, b: Node): Node {
  if (comparison === "unordered") return splat(0);
  return comparison === "equal" ? shape.equal(a, b) : comparison === "greater" ? shape.less(b, a) : shape.atMost(b, a);
}

function comparands(lowering: Lowering, { operation, operands }: Computation, lanes: LaneSet): [Shape, Node, Node] {
  const [first, second] = operands;
  const { flushBinary16 } = effectiveControls(operation, lowering.controls);
  const native = new Native(lowering, first.type === "f16" ? "f32" : first.type, lanes);
  const [a, b] = [first, second].map((operand) =>
    operand.type === "f16" ? native.fromBinary16(operand, flushBinary16) : native.operand(operand),
  );
  native.notNaN(a, b);
  return [native.shape, a, b];
}

/** A mask in lanes of the operands' size. */
export function compareFloats(lowering: Lowering, computation: Computation, lanes: LaneSet): Node {
  const [{ type }] = computation.operands;
  if (type === "f16" || (type === "f32" && lowering.surroundings.isGeneral)) {
    return assemble(bytesOfQuads(lowering, computation, lanes, bytesOf(type)));
  }
  return holds(computation.operation.name as Comparison, ...comparands(lowering, computation, lanes));
}

/** NZCV as FCMP sets it. */
export function flagsOfFloats(lowering: Lowering, computation: Computation, lane: LaneSet): Node {
  const [shape, a, b] = comparands(lowering, computation, lane);
  const isSet = (mask: Node): Node => extractLane(mask, 4, 0);
  return either(
    isSet(shape.less(a, b)),
    int(0x8000_0000),
    either(isSet(shape.equal(a, b)), int(0x6000_0000), int(0x2000_0000)),
  );
}
