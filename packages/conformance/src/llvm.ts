// Checks encodings, syntax and feature gates against llvm-mc.

import { checkedRegistry } from "./checked-plugins.js";
import { readBFloat16Forms } from "./data.js";
import { checkAllWords } from "./llvm/all-words.js";
import { checkCpus } from "./llvm/cpus.js";
import { checkForms } from "./llvm/forms.js";
import { checkIgnoredBits } from "./llvm/ignored-bits.js";
import { checkMovprfx } from "./llvm/movprfx.js";
import { type Selection, selectForms, selectingCommand } from "./options.js";
import { runCheck } from "./report.js";

const options = selectingCommand("llvm", "random words", 100)
  .description("Compare the text, encoding, CPUs and MOVPRFX rules of each form with llvm-mc-22's")
  .option("--all-words", "try every word of the BFloat16 forms; the default where no forms are chosen")
  .option("--no-all-words", "try only samples")
  .parse()
  .opts<Selection & { allWords?: boolean }>();

runCheck(function* (report) {
  const registry = checkedRegistry();
  const forms = selectForms(registry, options);
  const everything = !options.plugin && !options.mnemonic && !options.syntax;
  const bfloat16 = readBFloat16Forms().filter(
    ({ documented, value }) =>
      documented && (everything || forms.some(({ instruction }) => instruction.value === value)),
  );
  yield checkForms(registry, forms, options, report);
  yield checkIgnoredBits(registry, forms, options.seed, report);
  yield checkMovprfx(registry, forms, options.seed, report);
  if (bfloat16.length === 0) return;
  yield checkCpus(registry, bfloat16, report);
  if (options.allWords ?? everything) yield checkAllWords(registry, bfloat16, report);
});
