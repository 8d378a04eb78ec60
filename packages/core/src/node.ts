/// <reference types="node" />
import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Plugin, PluginError, Registry } from "@bfsim/registry";
import { builtInPlugins, registryOf } from "./index.js";

export interface LoadPluginsOptions {
  /** Where to look for the project, and what paths are relative to. By default the current directory. */
  readonly directory?: string;
  /** Whether to load the plugins that the nearest package.json depends on. By default true. */
  readonly discover?: boolean;
  /** More plugins, each a path or a package's name. */
  readonly add?: readonly string[];
}

export interface LoadedPlugins {
  /** The built-in plugins and then the others, for a machine's `plugins` option. */
  readonly plugins: readonly Plugin[];
  /** The file that each came from, by its name. Built-in plugins have none. */
  readonly files: ReadonlyMap<string, string>;
}

interface Request {
  readonly specifier: string;
  readonly directory: string;
  /** The package.json that names it. */
  readonly manifest?: string;
  readonly optional?: boolean;
}

const PLUGIN_NAME = /^(@[^/]+\/)?bfsim-plugin-/;

/**
 * Imports each `bfsim-plugin-*` and `@scope/bfsim-plugin-*` that the project depends on.
 * Throws a `PluginError` with a line for each plugin that fails, under its name.
 */
export async function loadPlugins(options: LoadPluginsOptions = {}): Promise<LoadedPlugins> {
  const { discover = true, add = [] } = options;
  const directory = resolve(options.directory ?? ".");
  const requests = [...(discover ? discovered(directory) : []), ...add.map((specifier) => ({ specifier, directory }))];
  const files = new Map<string, string>();
  if (requests.length === 0) return { plugins: builtInPlugins, files };

  const plugins = [...builtInPlugins];
  const failures: string[] = [];
  for (const request of requests) {
    try {
      const file = await locate(request);
      if (file === undefined) continue;
      const plugin = await importPlugin(file);
      if (!plugins.some(({ name }) => name === plugin.name)) files.set(plugin.name, file);
      plugins.push(plugin);
    } catch (error) {
      failures.push(`cannot load the plugin ${request.specifier}: ${firstLine(error)}`);
    }
  }
  if (failures.length > 0) throw new PluginError(failures.join("\n"));
  // Making the registry refuses overlaps.
  registryOf(Object.freeze(plugins));
  return { plugins, files };
}

function discovered(directory: string): Request[] {
  const manifest = join(directory, "package.json");
  if (!existsSync(manifest)) return dirname(directory) === directory ? [] : discovered(dirname(directory));
  const { dependencies, devDependencies, optionalDependencies } = readManifest(manifest);
  const optional = { ...optionalDependencies };
  return Object.keys({ ...dependencies, ...devDependencies, ...optional })
    .filter((name) => PLUGIN_NAME.test(name))
    .sort()
    .map((specifier) => ({ specifier, directory, manifest, optional: specifier in optional }));
}

function readManifest(path: string): Record<string, object | undefined> {
  try {
    return { ...JSON.parse(readFileSync(path, "utf8").replace(/^\ufeff/, "")) };
  } catch (cause) {
    throw new PluginError(`cannot look for plugins in ${path}: ${firstLine(cause)}`, { cause });
  }
}

/** A plugin's entry file, or nothing for an optional dependency that is not installed. */
async function locate({ specifier, directory, manifest, optional }: Request): Promise<string | undefined> {
  const path = resolve(directory, specifier);
  const found = manifest === undefined ? statSync(path, { throwIfNoEntry: false }) : undefined;
  if (found?.isFile()) return path;
  if (found) return await entryOf(path);
  if (specifier.startsWith(".") || isAbsolute(specifier)) throw new Error(`there is no ${path}`);
  try {
    return await resolveImport(specifier, directory);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    if (optional) return undefined;
    throw new Error(manifest ? `${manifest} depends on it, but it is not installed` : "no such file or package");
  }
}

/** Only a package with an exports map can import itself by name. */
async function entryOf(directory: string): Promise<string> {
  const manifest = join(directory, "package.json");
  const { name, exports } = existsSync(manifest) ? readManifest(manifest) : {};
  return name && exports ? await resolveImport(`${name}`, directory) : createRequire(manifest).resolve(directory);
}

/** Node's own `import.meta.resolve` takes no parent without a flag, and `require.resolve` ignores `import` conditions. */
async function resolveImport(specifier: string, directory: string): Promise<string> {
  const resolver = await import("import-meta-resolve");
  return fileURLToPath(resolver.resolve(specifier, pathToFileURL(join(directory, "package.json")).href));
}

async function importPlugin(file: string): Promise<Plugin> {
  if (!existsSync(file)) throw new Error(`its entry ${file} is missing; has it been built?`);
  const { default: plugin } = await import(pathToFileURL(file).href);
  if (plugin === undefined) throw new Error(`${file} has no default export, which must be the plugin`);
  // A registry of its own finds what is wrong with this plugin alone.
  return new Registry([plugin]).plugins[0];
}

function firstLine(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).split("\n")[0];
}
