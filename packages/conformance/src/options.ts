import type { Description, Plugin, Registry } from "@bfsim/registry";
import { didYouMean, InputError } from "@bfsim/state";
import { Command, InvalidArgumentError } from "commander";

export interface Selection {
  readonly plugin?: readonly string[];
  readonly mnemonic?: readonly string[];
  readonly syntax?: string;
  readonly count: number;
  readonly seed: number;
}

export function integerFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Expected an integer from ${least} up.`);
  };
}

export function readPattern(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new InputError((error as Error).message);
  }
}

/** The command line of a check. Wrong usage exits with 2, since 1 means that the check failed. */
export function checkCommand(name: string): Command {
  return new Command(name).exitOverride((error) => process.exit(error.exitCode === 0 ? 0 : 2));
}

/** Runs the parts of a check that are named, or all of them if none is. Gives the summary of each. */
export function runParts(parts: ReadonlyMap<string, () => string>, names: readonly string[]): string[] {
  return (names.length > 0 ? names : [...parts.keys()]).map((name) => {
    const check = parts.get(name);
    if (!check) throw new InputError(`there is no part "${name}"; choose from ${[...parts.keys()].join(", ")}`);
    return check();
  });
}

/** The command line of a check that has the options of a `Selection`. */
export function selectingCommand(name: string, unit: string, count: number): Command {
  return checkCommand(name)
    .option("--plugin <names...>", "only the forms of these plugins, such as base or sve-integer")
    .option("--mnemonic <names...>", "only the forms that can be written with these mnemonics")
    .option("--syntax <pattern>", "only the forms whose syntax this regular expression matches")
    .option("--count <count>", `${unit} for each form`, integerFrom(1), count)
    .option("--seed <seed>", "which sample to take", integerFrom(0), 1);
}

export function shortName({ name }: Plugin): string {
  return name.replace("@bfsim/plugin-", "");
}

export function selectForms(registry: Registry, { plugin, mnemonic, syntax = "" }: Selection): Description[] {
  const requireKnown = (what: string, names: readonly string[] | undefined, known: readonly string[]): void => {
    const unknown = names?.find((name) => !known.includes(name));
    if (unknown) throw new InputError(`unknown ${what} "${unknown}"${didYouMean(unknown, known)}`);
  };
  requireKnown("plugin", plugin, registry.plugins.map(shortName));
  requireKnown("mnemonic", mnemonic, registry.mnemonics);
  const named = mnemonic?.flatMap((name) => registry.describe(name).map(({ instruction }) => instruction));
  const pattern = readPattern(syntax);
  const forms = registry
    .describe()
    .filter(({ instruction }) => pattern.test(instruction.syntax))
    .filter(
      (form) => (plugin?.includes(shortName(form.plugin)) ?? true) && (named?.includes(form.instruction) ?? true),
    );
  if (forms.length === 0) throw new InputError("no form matches");
  return forms;
}
