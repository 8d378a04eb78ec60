import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";

const SPECIFIER = /(?:^(?:import|export|\})[^"\n]* from |^import |\bimport\()"([^"]+)"/gm;

/**
 * Removes from `dist` the declarations that no export leads to, since they may name a private package. Gives a line for
 * each import in the others that would not resolve for a user.
 */
export function pruneDeclarations({ name, exports = {}, dependencies = {} }) {
  const reached = new Set(Object.values(exports).flatMap(({ types }) => (types ? join(types) : [])));
  const resolves = (specifier) =>
    specifier.startsWith("node:") ||
    [name, ...Object.keys(dependencies)].some((owner) => `${specifier}/`.startsWith(`${owner}/`));
  const problems = [];
  for (const file of reached) {
    for (const [, specifier] of readFileSync(file, "utf8").matchAll(SPECIFIER)) {
      if (specifier.startsWith(".")) reached.add(join(dirname(file), specifier.replace(/\.js$/, ".d.ts")));
      else if (!resolves(specifier)) problems.push(`${file} imports ${specifier}, which is no dependency`);
    }
  }
  for (const file of readdirSync("dist", { recursive: true }).map((path) => join("dist", path))) {
    if (file.endsWith(".d.ts") && !reached.has(file)) rmSync(file);
  }
  return problems;
}
