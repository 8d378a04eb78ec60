// Lists the opcodes that bfsim does not treat as data/opcodes.tsv.gz and llvm-mc say.

import { registryOf } from "@bfsim/core";
import { InputError } from "@bfsim/state";
import { hexWord } from "@bfsim/state/internal";
import { type Opcode, readOpcodes } from "./data.js";
import { featureProblems } from "./llvm/features.js";
import { opcodeProblem } from "./llvm/opcodes.js";
import { checkCommand, readPattern } from "./options.js";
import { runCheck } from "./report.js";

const command = checkCommand("opcodes")
  .description("List the wanted opcodes that do not decode, print or assemble, and the unwanted ones that decode")
  .argument("[pattern]", "a regular expression, which must match in LLVM's name or be the whole mnemonic", "")
  .option("--no-features", "do not compare each form's features with llvm-mc-22's verdicts")
  .option("--no-missing", "only count the wanted opcodes that do not decode")
  .parse();
const options = command.opts<{ features: boolean; missing: boolean }>();

function select(pattern: string): Opcode[] {
  const [inName, asMnemonic] = [pattern, `^(?:${pattern})$`].map(readPattern);
  const opcodes = readOpcodes().filter(({ name, text }) => inName.test(name) || asMnemonic.test(text.split(" ")[0]));
  if (opcodes.length === 0) throw new InputError(`no opcode matches ${pattern}`);
  return opcodes;
}

runCheck((report) => {
  const registry = registryOf();
  const opcodes = select(command.processedArgs[0]);
  const wanted = opcodes.filter(({ wanted }) => wanted);
  const decoded = wanted.filter(({ word }) => registry.decode(word));
  const features = options.features && decoded.length > 0 ? featureProblems(registry, decoded) : undefined;
  let wrong = 0;
  for (const opcode of opcodes) {
    const problem = opcodeProblem(registry, opcode) ?? features?.get(opcode);
    if (!problem) continue;
    wrong++;
    if (options.missing || registry.decode(opcode.word))
      console.log([opcode.name, hexWord(opcode.word), opcode.text, problem].join("\t"));
  }
  if (wrong > 0) report.fail("opcodes", `${wrong} of ${opcodes.length} have a problem`);
  return [`${decoded.length} of ${wanted.length} wanted opcodes decode`];
});
