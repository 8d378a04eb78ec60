import { conditionTable } from "@bfsim/state";
import { I64, i32, i64, int, long, type Node } from "@bfsim/wasm";
import type { PendingFlags } from "./lowering.js";

/** N, Z, C and V, each 0 or 1. */
function eachFlag({ isSubtraction, first: a, second: b }: PendingFlags): Node[] {
  const [op, zero] = a.type === I64 ? [i64, long(0)] : [i32, int(0)];
  const result = (isSubtraction ? op.sub : op.add)(a, b);
  const overflow = op.and(op.xor(a, result), op.xor(b, isSubtraction ? a : result));
  return [
    op.less(result, zero),
    op.isZero(result),
    isSubtraction ? op.atLeastUnsigned(a, b) : op.lessUnsigned(result, a),
    op.less(overflow, zero),
  ];
}

/** The value of NZCV. */
export function settled(flags: PendingFlags | Node): Node {
  if ("code" in flags) return flags;
  return eachFlag(flags)
    .map((flag, at) => i32.shiftLeft(flag, int(31 - at)))
    .reduce((all, flag) => i32.or(all, flag));
}

/** 1 if the flags meet an A64 condition. After a comparison, most conditions are one comparison of its operands. */
export function meets(flags: PendingFlags | Node, condition: number): Node {
  if ("code" in flags)
    return i32.and(i32.shiftRight(int(conditionTable(condition)), i32.shiftRight(flags, int(28))), int(1));
  const [n, z, c, v] = eachFlag(flags);
  const op = flags.first.type === I64 ? i64 : i32;
  const direct = [op.equal, undefined, undefined, undefined, op.greaterUnsigned, op.atLeast, op.greater][
    condition >> 1
  ];
  const general = [z, c, n, v, i32.and(c, i32.isZero(z)), i32.equal(n, v), i32.and(i32.equal(n, v), i32.isZero(z))];
  const holds = flags.isSubtraction && direct ? direct(flags.first, flags.second) : general[condition >> 1];
  return condition & 1 ? i32.isZero(holds) : holds;
}
