// Makes the repository installable from git. npm installs only the root package, so this builds the workspace and
// copies it under dist/node_modules, with a subpath for each entry point: `bfsim/core` is `@bfsim/core`.
import { execSync } from "node:child_process";
import { cpSync, mkdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { entryPoints, manifestIn, published, root } from "./workspace.mjs";

// `pnpm install` and `npx bfsim` in a checkout run this script too, and need none of it.
const { npm_execpath: client = "", npm_command: command } = process.env;
if (!basename(client).startsWith("npm") || command === "exec") process.exit(0);

execSync("npm run setup", { cwd: root, stdio: ["ignore", "inherit", "inherit"] });

const dist = join(root, "dist");
rmSync(dist, { recursive: true, force: true });

for (const { directory, manifest } of published) {
  for (const file of ["package.json", ...manifest.files.filter((file) => !file.startsWith("!"))]) {
    cpSync(join(directory, file), join(dist, "node_modules", manifest.name, file), { recursive: true });
  }
  for (const name of Object.keys(manifest.dependencies ?? {}).filter((name) => !name.startsWith("@bfsim/"))) {
    const library = realpathSync(join(directory, "node_modules", name));
    if (Object.keys(manifestIn(library).dependencies ?? {}).length > 0) {
      throw new Error(`${name} has dependencies of its own, which this script does not copy`);
    }
    cpSync(library, join(dist, "node_modules", name), { recursive: true });
  }
}

for (const specifier of entryPoints) {
  const path = join(dist, specifier.replace("@bfsim/", ""));
  const exported = specifier.startsWith("@bfsim/plugin-") ? "{ default }" : "*";
  mkdirSync(dirname(path), { recursive: true });
  for (const extension of [".js", ".d.ts"])
    writeFileSync(path + extension, `export ${exported} from "${specifier}";\n`);
}
