import type { Cpu } from "@bfsim/state";
import { type Access, forEachExpression, type Statement } from "../nodes.js";
import { Evaluator } from "./evaluator.js";
import { Frame } from "./frame.js";

/** Gives a function for the addresses at which some statements would now access memory: one a lane for a gather. */
export function accessedAddresses(cpu: Cpu, statements: readonly Statement[]): () => bigint[] {
  const accesses: Access[] = statements.filter((statement) => statement.kind === "store");
  forEachExpression(statements, (expression) => {
    if (expression.kind === "load") accesses.push(expression);
  });
  // An address that is itself loaded could fault here.
  const isFromRegisters = ({ address }: Access): boolean => {
    let hasLoad = false;
    forEachExpression([address], ({ kind }) => {
      hasLoad ||= kind === "load";
    });
    return !hasLoad;
  };
  const frame = new Frame(cpu, false);
  const evaluator = new Evaluator(frame);
  const readers = accesses
    .filter(isFromRegisters)
    .map(({ address, count }) => ({ read: evaluator.of(address), length: address.varies ? count : 1 }));
  return () => {
    frame.run++;
    return readers.flatMap(({ read, length }) => Array.from({ length }, (_, lane) => read(lane) as bigint));
  };
}
