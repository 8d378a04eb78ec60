import type { Cpu } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";
import { type Expression, forEachExpression } from "../nodes.js";
import { Evaluator } from "./evaluator.js";
import { Frame } from "./frame.js";

/**
 * Gives a function that counts the lanes in which all of some conditions now hold, and changes nothing. The conditions
 * must come from P registers alone, which lets it count anew only when one of those has changed.
 */
export function laneCounter(cpu: Cpu, conditions: readonly Expression[], rows: number, lanes: number): () => number {
  if (conditions.length === 0) return () => rows * lanes;
  const frame = new Frame(cpu, false);
  const evaluator = new Evaluator(frame);
  const tests = unwatched(cpu, () => conditions.map((condition) => evaluator.forLanes(condition)));
  const { halves, vectorBytes } = cpu;
  const places: number[] = [];
  forEachExpression(conditions, (each) => {
    if (each.kind !== "lanes" && each.kind !== "counter") return;
    const start = unwatched(cpu, () => cpu.readP(each.number)) >> 1;
    for (let at = 0; at < vectorBytes / 16; at++) if (!places.includes(start + at)) places.push(start + at);
  });
  const seen = places.map(() => -1);
  let count = -1;
  return () => {
    let isSame = count >= 0;
    for (let at = 0; at < places.length; at++) {
      isSame &&= seen[at] === halves[places[at]];
      seen[at] = halves[places[at]];
    }
    if (isSame) return count;
    count = 0;
    for (frame.row = 0; frame.row < rows; frame.row++) {
      frame.run++;
      for (let lane = 0; lane < lanes; lane++) if (tests.every((holds) => holds(lane))) count++;
    }
    return count;
  };
}
