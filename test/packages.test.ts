import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packages, published } from "../scripts/workspace.mjs";

const IMPORTED = /(?:^(?:import|export|\})[^"\n]* from |(?<![.\w])import\()"(@[\w-]+\/[\w-]+|\w[\w:-]*)/gm;

function importsOf(directory) {
  const source = join(directory, "src");
  return readdirSync(source, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) =>
      Array.from(readFileSync(join(source, file), "utf8").matchAll(IMPORTED), ([, name]) => ({ file, name })),
    );
}

const built = packages.filter(({ manifest }) => manifest.scripts?.build);

// The build would bundle an undeclared package without a word, and turbo would not know to rebuild after it changed.
test("a package that is built declares all that it imports", () => {
  const undeclared = built.flatMap(({ folder, directory, manifest }) => {
    const declared = { ...manifest.dependencies, ...manifest.devDependencies };
    return importsOf(directory)
      .filter(({ name }) => !name.startsWith("node:") && !(name in declared))
      .map(({ file, name }) => `${folder}/src/${file}: ${name}`);
  });
  expect(undeclared).toEqual([]);
});

test("of what is published, only the command and /node subpaths use Node's API", () => {
  const users = published.filter(({ directory }) =>
    importsOf(directory).some(({ file, name }) => name.startsWith("node:") && file !== "node.ts"),
  );
  expect(users.map(({ manifest }) => manifest.name)).toEqual(["@bfsim/cli"]);
});

test("of what is published, only core, and plugins that include another, depend on a plugin", () => {
  const users = published.filter(({ manifest }) =>
    Object.keys(manifest.dependencies ?? {}).some((name) => name.startsWith("@bfsim/plugin-")),
  );
  const includesAnother = ({ directory }) => /\bincludes: /.test(readFileSync(join(directory, "src/index.ts"), "utf8"));
  expect(users.filter((user) => !includesAnother(user)).map(({ manifest }) => manifest.name)).toEqual(["@bfsim/core"]);
});

test("each published package has a test of its export list", () => {
  const lacking = published.filter(({ directory }) => !existsSync(join(directory, "test/exports.test.ts")));
  expect(lacking.map(({ folder }) => folder)).toEqual([]);
});
