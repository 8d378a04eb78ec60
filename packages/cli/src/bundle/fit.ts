import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";

/** A package in the bundle, with those that were first reached through it. */
interface Bundled {
  readonly name: string;
  readonly buildId: string;
  readonly dependencies: readonly Bundled[];
}

export type Bundle = "bundle" | "bundle-for-plugins";

/**
 * The bundle in `dist` that would do just what the installed packages would, if there is one. They are released apart
 * from the command, so they may have changed.
 */
export function fittingBundle(dist: string, args: readonly string[]): Bundle | undefined {
  if (process.env.BFSIM_DEBUG) return undefined;
  try {
    if (!areInstalled(JSON.parse(readFileSync(`${dist}/bundle.json`, "utf8")), dirname(dist))) return undefined;
    // `--no-discover` is not looked for, since it may be an argument of the program that is run.
    const mayHavePlugins = args.some((arg) => arg.startsWith("--plugin")) || namesPlugin(process.cwd());
    return mayHavePlugins ? "bundle-for-plugins" : "bundle";
  } catch {
    // Whatever is amiss, the installed packages either do without it or report it.
    return undefined;
  }
}

function namesPlugin(directory: string): boolean {
  const manifest = nearest(directory, "package.json");
  return manifest !== undefined && readFileSync(manifest, "utf8").includes("bfsim-plugin-");
}

function areInstalled(packages: readonly Bundled[], dependent: string): boolean {
  return packages.every(({ name, buildId, dependencies }) => {
    const directory = nearest(dependent, `node_modules/${name}`);
    if (!directory || readFileSync(`${directory}/dist/build-id`, "utf8") !== buildId) return false;
    return dependencies.length === 0 || areInstalled(dependencies, realpathSync.native(directory));
  });
}

/** Looks in a directory, and then in each above it. */
function nearest(directory: string, file: string): string | undefined {
  const candidate = `${directory}/${file}`;
  if (existsSync(candidate)) return candidate;
  const parent = dirname(directory);
  return parent === directory ? undefined : nearest(parent, file);
}
