import { type Cpu, isFault } from "@bfsim/state";
import { type Access, forEachExpression, type Statement } from "../nodes.js";
import { Evaluator } from "./evaluator.js";
import { Frame } from "./frame.js";

/** Gives a function for the addresses at which some statements would now access memory: one a lane for a gather. */
export function accessedAddresses(cpu: Cpu, statements: readonly Statement[]): () => bigint[] {
  const accesses: Access[] = statements.filter((statement) => statement.kind === "store");
  forEachExpression(statements, (expression) => {
    if (expression.kind === "load") accesses.push(expression);
  });
  const frame = new Frame(cpu, false);
  const evaluator = new Evaluator(frame);
  const readers = accesses.map(({ address, count }) => ({
    read: evaluator.of(address),
    length: address.varies ? count : 1,
  }));
  return () => {
    frame.run++;
    try {
      return readers.flatMap(({ read, length }) => Array.from({ length }, (_, lane) => read(lane) as bigint));
    } catch (error) {
      // An address may itself come from memory. The instruction will raise that fault when it runs.
      if (isFault(error)) return [];
      throw error;
    }
  };
}
