import type { Instruction, Plugin, Registry } from "@bfsim/registry";
import { didYouMean, InputError } from "@bfsim/state";
import { UsageError } from "./errors.js";
import { quoted } from "./terminal/phrases.js";

const shortNameOf = ({ name }: Plugin): string => name.replace(/^@bfsim\/plugin-|^(@[^/]+\/)?bfsim-plugin-/, "");

function pluginNamed({ plugins }: Registry, name: string): Plugin {
  const exact = plugins.find((plugin) => plugin.name === name);
  const found = exact ? [exact] : plugins.filter((plugin) => shortNameOf(plugin) === name);
  if (found.length === 1) return found[0];
  const problem =
    found.length > 1
      ? `${quoted(name)} may mean ${found.map((plugin) => plugin.name).join(" or ")}`
      : `no plugin named ${quoted(name)} is loaded${didYouMean(name, plugins.map(shortNameOf))}`;
  throw new UsageError(`--from-plugin: ${problem}\n"bfsim plugins" lists their names, and --plugin loads another`);
}

/** The forms that `--from-plugin` selects. Each of the mnemonics must be that of one of them. */
export function selectPlugin(registry: Registry, name: string, mnemonics: readonly string[]): Set<Instruction> {
  const plugin = pluginNamed(registry, name);
  const forms = new Set(plugin.instructions);
  if (forms.size === 0) throw new InputError(`${plugin.name} has no instructions`);
  for (const mnemonic of mnemonics) {
    if (!registry.describe(mnemonic.toLowerCase()).some(({ instruction }) => forms.has(instruction))) {
      throw new InputError(`${plugin.name} has no instruction ${quoted(mnemonic)}`);
    }
  }
  return forms;
}
