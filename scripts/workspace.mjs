import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export function manifestIn(directory) {
  return JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
}

/** Each package of the workspace: its folder from the root, its absolute directory and its package.json. */
export const packages = ["packages", "examples"]
  .flatMap((parent) => readdirSync(join(root, parent)).map((name) => `${parent}/${name}`))
  .filter((folder) => existsSync(join(root, folder, "package.json")))
  .map((folder) => ({ folder, directory: join(root, folder), manifest: manifestIn(join(root, folder)) }));

export const published = packages.filter(({ manifest }) => !manifest.private);

/** What can be imported from the published packages, such as `@bfsim/core` and `@bfsim/core/node`. */
export const entryPoints = published.flatMap(({ manifest }) =>
  Object.keys(manifest.exports).map((subpath) => manifest.name + subpath.slice(1)),
);
