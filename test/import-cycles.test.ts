import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { expect, test } from "vitest";
import { packages } from "../scripts/workspace.mjs";

const RELATIVE_IMPORT = /(?:^(?:import|export|\})[^"\n]* from |^import |\bimport\()"(\.[^"]*)\.js"/gm;
/** The text of a file that the package writes, whose imports are not its own. */
const TEMPLATE = /^const \w+ = `(?:\\.|[^`\\])*`;$/gm;

/** For each source file, the files of the same package that it imports, even if only for their types. */
function importsIn(source) {
  const files = readdirSync(source, { recursive: true }).filter((file) => file.endsWith(".ts"));
  return new Map(
    files.map((native) => {
      const file = native.replaceAll(sep, "/");
      const matches = readFileSync(join(source, file), "utf8").replace(TEMPLATE, "").matchAll(RELATIVE_IMPORT);
      return [file, Array.from(matches, ([, path]) => posix.join(posix.dirname(file), `${path}.ts`))];
    }),
  );
}

function cyclesOf(imports) {
  const cycles = new Set();
  const finished = new Set();
  const visit = (file, importers) => {
    if (finished.has(file)) return;
    const path = [...importers, file];
    if (importers.includes(file)) {
      cycles.add(path.slice(path.indexOf(file)).join(" → "));
      return;
    }
    for (const imported of imports.get(file) ?? []) visit(imported, path);
    finished.add(file);
  };
  for (const file of imports.keys()) visit(file, []);
  return [...cycles];
}

test("a cycle is found, and two ways to one file are none", () => {
  const cyclesIn = (imports) => cyclesOf(new Map(Object.entries(imports)));
  expect(cyclesIn({ a: ["b"], b: ["c"], c: ["b"] })).toEqual(["b → c → b"]);
  expect(cyclesIn({ a: ["b", "c"], b: ["c"], c: [] })).toEqual([]);
});

const withSource = packages.filter(({ directory }) => existsSync(join(directory, "src")));

test.each(withSource)("the files of $folder import each other in no cycle", ({ directory }) => {
  expect(cyclesOf(importsIn(join(directory, "src")))).toEqual([]);
});
