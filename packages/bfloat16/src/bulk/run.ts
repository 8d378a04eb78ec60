import { editBits, type Region, readBits } from "../array/storage.js";
import type { Environment } from "../core/environment.js";
import type { ArrayLoop, Elements } from "./array-loop.js";
import { canStage, runStaged } from "./staged.js";

type Operand = Region & { readonly BYTES_PER_ELEMENT: number };

/** Fills `out` from arrays of its length. */
export function run(loop: ArrayLoop, out: Operand, operands: readonly Operand[], env: Environment): void {
  const inputs = operands.map((operand) =>
    isOverwritten(operand, out) ? elementsOf(operand).slice() : elementsOf(operand),
  );
  const fill = (results: Elements): void => {
    const { pass, scalar } = loop;
    if (pass && canStage(results.length, env)) runStaged(pass, scalar, results, inputs, env);
    else scalar(results, inputs, 0, results.length, env);
  };
  if (out.BYTES_PER_ELEMENT === 2) editBits(out, fill);
  else fill(elementsOf(out));
}

function elementsOf(operand: Operand): Elements {
  if (operand.BYTES_PER_ELEMENT === 2) return readBits(operand);
  const { buffer, byteOffset, byteLength } = operand;
  if (operand.BYTES_PER_ELEMENT === 4) return new Int32Array(buffer, byteOffset, byteLength / 4);
  return new Float64Array(buffer, byteOffset, byteLength / 8);
}

/** Whether writing an element of `out` could change a later element of `input`. Working exactly in place cannot. */
function isOverwritten(input: Region, out: Region): boolean {
  if (input.buffer !== out.buffer) return false;
  if (input.byteOffset === out.byteOffset && input.byteLength === out.byteLength) return false;
  return input.byteOffset < out.byteOffset + out.byteLength && out.byteOffset < input.byteOffset + input.byteLength;
}
