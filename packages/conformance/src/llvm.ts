// Checks encodings and syntax against llvm-mc.
import { registryOf } from "@bfsim/core";
import { checkForms } from "./llvm/forms.js";
import { checkCommand, type Selection, selectForms } from "./options.js";
import { runCheck } from "./report.js";

const options = checkCommand("llvm", "random words", 100)
  .description("Compare the text and encoding of each form with llvm-mc-22's")
  .parse()
  .opts<Selection>();

runCheck((report) => {
  const registry = registryOf();
  return [checkForms(registry, selectForms(registry, options), options, report)];
});
