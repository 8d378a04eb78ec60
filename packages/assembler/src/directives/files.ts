import { InputError } from "@bfsim/state";
import type { IncludedFile } from "../host.js";
import type { Statement } from "../statement.js";
import type { Unit } from "../unit.js";
import { append } from "./data.js";
import type { Directives } from "./directive.js";
import { stringBytes } from "./strings.js";

function find(operand: Statement, { host }: Unit): IncludedFile {
  const name = new TextDecoder().decode(Uint8Array.from(stringBytes(operand)));
  if (!host.include) operand.fail('the assembler reads no other files here, unless its "include" option supplies them');
  try {
    return host.include(name, operand.origin.file.name) ?? operand.fail(`there is no file ${operand.text}`);
  } catch (error) {
    throw error instanceof InputError ? operand.fail(error.message) : error;
  }
}

export const fileDirectives: Directives = {
  ".include": (operands, { unit, expander }) => {
    const { file, contents } = find(operands, unit);
    expander.include(typeof contents === "string" ? contents : new TextDecoder().decode(contents), file, operands);
  },
  ".incbin": (operands, { unit }) => {
    const [name, skip, count] = operands.operands(1, 3);
    const { contents } = find(name, unit);
    const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
    const start = skip?.text ? unit.count(skip) : 0;
    if (start > bytes.length) skip.fail(`the file has only ${bytes.length} bytes`);
    append(bytes.subarray(start, count ? start + unit.count(count) : undefined), operands, unit);
  },
};
