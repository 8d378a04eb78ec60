import { SP } from "@bfsim/state";
import { type Expression, forEachExpression, type Lanes, type Statement } from "./nodes.js";
import type { Type } from "./types.js";

/** A vector register or predicate that an instruction uses, and in what lanes. */
export interface LaneUse {
  /** `z3`, `p0`, `ffr`, `zt0`, or `za` for any part of ZA. */
  readonly register: string;
  readonly type: Type;
  readonly elementBytes: number;
}

function useOf({ file, number, type, elementBytes }: Lanes): LaneUse {
  const isWhole = file === "za" || file === "zt0";
  return { register: isWhole ? file : file === "p" && number === 16 ? "ffr" : `${file}${number}`, type, elementBytes };
}

/** The lanes that an expression or some statements read, in the order that they are met. */
export function lanesRead(nodes: readonly (Expression | Statement)[]): LaneUse[] {
  const uses: LaneUse[] = [];
  forEachExpression(nodes, (expression) => {
    if (expression.kind === "lanes") uses.push(useOf(expression));
  });
  return uses;
}

export function lanesWritten(statements: readonly Statement[]): LaneUse[] {
  return statements.flatMap((each) => (each.kind === "assignment" && each.to.kind === "lanes" ? [useOf(each.to)] : []));
}

const FRAME_POINTER = 29;

/** Whether some statements put registers on the stack as they are, as a function does with those that it must preserve. */
export function savesRegisters(statements: readonly Statement[]): boolean {
  const store = statements.find((statement) => statement.kind === "store");
  if (!store) return false;
  let [isOnStack, isUnchanged] = [false, true];
  forEachExpression([store.address], (each) => {
    isOnStack ||= each.kind === "register" && (each.name === SP || each.name === FRAME_POINTER);
  });
  forEachExpression([store.value], (each) => {
    isUnchanged &&= each.kind !== "computation";
  });
  return isOnStack && isUnchanged;
}
