// Checks behaviour against QEMU.
import { InputError } from "@bfsim/state";
import { Option } from "commander";
import { checkedRegistry } from "./checked-plugins.js";
import { readOpcodes } from "./data.js";
import { integerFrom, type Selection, selectForms, selectingCommand } from "./options.js";
import { Emulator } from "./qemu/emulator.js";
import { Comparison } from "./qemu/forms.js";
import { record } from "./qemu/record.js";
import { runCheck } from "./report.js";

const options = selectingCommand("qemu", "cases", 24)
  .description("Run generated cases of each form on $QEMU, or else on qemu-aarch64, and compare the results")
  .addOption(
    new Option("--record", "write each plugin's sample to data/recorded").conflicts(["mnemonic", "syntax", "count"]),
  )
  .addOption(
    new Option("--fa64", "give both CPUs FEAT_SME_FA64, so that every form runs in streaming mode").conflicts("record"),
  )
  .option("--compiled <count>", "how many cases of each form are also run compiled (default: all)", integerFrom(0))
  .parse()
  .opts<Selection & { record?: true; fa64?: true; compiled?: number }>();

runCheck((report) => {
  const registry = checkedRegistry();
  const forms = selectForms(registry, options);
  const emulator = new Emulator(process.env.QEMU || "qemu-aarch64", options);
  const comparison = new Comparison(registry, emulator, report, options.compiled);
  const { count, seed } = options;
  if (options.record) {
    if (!emulator.isRecent)
      throw new InputError(`recording needs $QEMU to be version 11 or later, not ${emulator.version}`);
    const plugins = [...new Set(forms.map(({ plugin }) => plugin))];
    return [...plugins.map((plugin) => record(plugin, comparison, seed, report)), ...comparison.saveFailures()];
  }
  const opcodes = new Map<unknown, number>();
  for (const { word } of readOpcodes()) {
    const form = registry.decode(word)?.instruction;
    opcodes.set(form, (opcodes.get(form) ?? 0) + 1);
  }
  let compared = 0;
  // A form that covers several opcodes, such as the four sizes of ADD, gets the count for each of them.
  for (const covered of new Set([1, ...opcodes.values()])) {
    const instructions = forms.flatMap(({ instruction }) =>
      (opcodes.get(instruction) ?? 1) === covered ? instruction : [],
    );
    for (const agreed of comparison.run(instructions, { count: count * covered, seed, wrongModes: true }))
      if (agreed.length > 0) compared++;
  }
  const summary = `QEMU ${emulator.version} agrees on ${comparison.agreed} cases, and on results of ${compared} of ${forms.length} forms`;
  return [...comparison.saveFailures(), summary];
});
