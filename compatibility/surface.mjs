// What a program can reach, as lists of lines. A later release must have every line of an earlier one.

const EVERY_FUNCTION_HAS = ["length", "name", "prototype", "arguments", "caller", "constructor"];

/** A line for each export of a module, each member of its classes, and each entry of its tables. */
export function exportLines(module) {
  return Object.entries(module).flatMap(([name, value]) => {
    if (typeof value === "function") {
      const members = [...memberLines(`${name}.`, value), ...memberLines(`${name}#`, value.prototype)];
      return [`${name}: function`, ...members];
    }
    // The contents of plugins, and of the list of them, may grow. stored.test.ts checks that no form is lost.
    if (name === "default" || name === "builtInPlugins") return [`${name}: ${typeof value}`];
    return valueLines(name, value);
  });
}

function memberLines(prefix, object) {
  if (!object || object === Object.prototype || object === Function.prototype) return [];
  // What the language's own classes have depends on the version of Node.
  const owner = typeof object === "function" ? object : object.constructor;
  if (`${owner}`.includes("[native code]")) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(object))
    .filter(([name]) => !EVERY_FUNCTION_HAS.includes(name))
    .flatMap(([name, { set }]) => (set ? [prefix + name, `${prefix + name} can be set`] : prefix + name));
  return [...own, ...memberLines(prefix, Object.getPrototypeOf(object))];
}

function valueLines(path, value) {
  if (typeof value === "function") return [`${path}: function`];
  if (typeof value !== "object" || value === null) return [`${path} = ${value}`];
  if (Array.isArray(value)) return value.flatMap((item) => valueLines(`${path}[]`, item));
  return [`${path}: object`, ...Object.entries(value).flatMap(([key, item]) => valueLines(`${path}.${key}`, item))];
}

/** A line for each command, each of its flags and each of their choices. `help` gives the text of `--help`. */
export async function flagLines(help) {
  const commands = (await help([])).split("Commands:")[1].match(/(?<=^ {2})(?!help)[\w-]+/gm);
  const lines = [];
  for (const command of commands) {
    lines.push(command);
    for (const entry of (await help([command])).split(/^ {2}(?=-)/m).slice(1)) {
      const [, flags, value] = /^(-[\w-]+(?:, -[\w-]+)*)( <)?/.exec(entry);
      const choices = /\(choices:([^)]*)\)/.exec(entry)?.[1].match(/(?<=")[\w-]+(?=")/g) ?? [];
      for (const flag of flags.split(", ")) {
        lines.push(`${command} ${flag}${value ? " VALUE" : ""}`);
        lines.push(...choices.map((choice) => `${command} ${flag} ${choice}`));
      }
    }
  }
  return lines;
}

export function lost(released, present) {
  const kept = new Set(present);
  return released.filter((line) => !kept.has(line));
}
