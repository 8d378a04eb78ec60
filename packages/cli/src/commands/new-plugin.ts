import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { InputError } from "@bfsim/state";
import { reasonOf, UsageError } from "../errors.js";
import type { Invocation } from "../invocation.js";
import { pluginFiles } from "../plugin-template.js";
import { quoted } from "../terminal/phrases.js";

const PREFIX = "bfsim-plugin-";

/** Plugins are discovered by the prefix, so it is added where the folder's name lacks it. */
function packageNameFor(folderName: string): string {
  const stem = folderName.startsWith(PREFIX) ? folderName.slice(PREFIX.length) : folderName;
  if (/^[a-z\d][a-z\d._-]*$/.test(stem)) return PREFIX + stem;
  throw new UsageError(`${quoted(folderName)} cannot name a package: use lower-case letters, digits and hyphens`);
}

export function newPlugin(invocation: Invocation, folder: string): void {
  const directory = resolve(invocation.host.directory, folder);
  const name = packageNameFor(basename(directory));
  const files = Object.entries(pluginFiles(name));
  try {
    if (existsSync(directory) && readdirSync(directory).length > 0) throw new Error("it is not empty");
    mkdirSync(directory, { recursive: true });
    for (const [file, text] of files) writeFileSync(join(directory, file), text, { flag: "wx" });
  } catch (cause) {
    throw new InputError(`cannot start a plugin in ${folder}: ${reasonOf(cause)}`, { cause });
  }
  invocation.out.lines([
    `Started ${name} in ${folder}: ${files.map(([file]) => file).join(", ")}.`,
    'Its instruction is in index.js, and "npm test" in that folder tests it.',
  ]);
}
