import { existsSync, readFileSync, realpathSync } from "node:fs";
import { dirname } from "node:path";

/** A package in the bundle, with those that were first reached through it. */
interface Bundled {
  readonly name: string;
  readonly buildId: string;
  readonly dependencies: readonly Bundled[];
}

/**
 * Whether the bundle in `dist` would do just what the installed packages would. They are released apart from the
 * command, so they may have changed. An outside plugin imports them, and is to meet the same copies as the command.
 */
export function bundleFits(dist: string, args: readonly string[]): boolean {
  if (process.env.BFSIM_DEBUG || args.some((arg) => arg.startsWith("--plugin"))) return false;
  try {
    if (!args.includes("--no-discover") && namesPlugin(process.cwd())) return false;
    return areInstalled(JSON.parse(readFileSync(`${dist}/bundle.json`, "utf8")), dirname(dist));
  } catch {
    // Whatever is amiss, the installed packages either do without it or report it.
    return false;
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
