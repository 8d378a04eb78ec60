// Makes the repository installable from git. npm installs only the root package, so this builds the workspace and
// copies it under dist/node_modules, with a subpath for each entry point: `bfsim/core` is `@bfsim/core`.
import { execSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { entryPoints, manifestIn, published, root } from "./workspace.mjs";

// `pnpm install` and `npx bfsim` in a checkout run this script too, and need none of it.
const { npm_execpath: client = "", npm_command: command } = process.env;
if (!basename(client).startsWith("npm") || command === "exec") process.exit(0);

execSync("npm run setup", { cwd: root, stdio: ["ignore", "inherit", "inherit"] });

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });

/** The real folder of the library that Node would find from this one, if it is installed. */
function locate(name, directory) {
  const candidate = join(directory, "node_modules", name);
  if (existsSync(candidate)) return realpathSync(candidate);
  return dirname(directory) === directory ? undefined : locate(name, dirname(directory));
}

/** Copies each library that a package needs, and theirs in turn, into the package's copy. `above` are those in reach. */
function copyLibraries(directory, copy, above = new Map()) {
  const { dependencies, optionalDependencies, peerDependencies } = manifestIn(directory);
  const libraries = Object.keys({ ...dependencies, ...optionalDependencies, ...peerDependencies })
    .filter((name) => !name.startsWith("@bfsim/"))
    .map((name) => [name, locate(name, directory)])
    .filter(([name, library]) => library && above.get(name) !== library);
  for (const [name, library] of libraries) {
    const target = join(copy, "node_modules", name);
    cpSync(library, target, { recursive: true, filter: (path) => path !== join(library, "node_modules") });
    copyLibraries(library, target, new Map([...above, ...libraries]));
  }
}

for (const { directory, manifest } of published) {
  const copy = join(dist, "node_modules", manifest.name);
  for (const file of ["package.json", ...manifest.files.filter((file) => !file.startsWith("!"))]) {
    cpSync(join(directory, file), join(copy, file), { recursive: true });
  }
  copyLibraries(directory, copy);
}

for (const specifier of entryPoints) {
  const path = join(dist, specifier.replace("@bfsim/", ""));
  const exported = specifier.startsWith("@bfsim/plugin-") ? "{ default }" : "*";
  mkdirSync(dirname(path), { recursive: true });
  for (const extension of [".js", ".d.ts"])
    writeFileSync(path + extension, `export ${exported} from "${specifier}";\n`);
}
