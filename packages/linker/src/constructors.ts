import type { Constructors, Module } from "./module.js";

/** After every priority that a constructor can be given. */
const NO_PRIORITY = 65536;
const ALL_ONES = 2n ** 64n - 1n;

function pointersIn(bytes: Uint8Array): bigint[] {
  return [...new BigUint64Array(Uint8Array.from(bytes.subarray(0, bytes.length & ~7)).buffer)];
}

/** The constructors in a section, if its name says that it holds some. `contents` is called after relocating. */
export function constructorsIn(name: string, contents: () => Uint8Array): Constructors | undefined {
  const [, kind, digits] = /^\.(preinit_array|init_array|ctors)(?:\.(\d+))?$/.exec(name) ?? [];
  const addresses = (): bigint[] => pointersIn(contents());
  if (kind === "preinit_array") return { priority: -2, addresses };
  if (kind === "init_array") return { priority: digits ? Number(digits) : undefined, addresses };
  if (name.endsWith("__mod_init_func")) return { addresses };
  if (kind !== "ctors") return undefined;
  // The older form counts priorities and entries backwards, and marks its ends.
  return {
    priority: digits ? 65535 - Number(digits) : undefined,
    addresses: () =>
      addresses()
        .filter((address) => address !== 0n && address !== ALL_ONES)
        .reverse(),
  };
}

/** Shared libraries are constructed first, from the last to the first, since a file may depend on those after it. */
export function constructorsOf(modules: readonly Module[]): bigint[] {
  const isShared = (module: Module, index: number): boolean => index > 0 && typeof module.placement === "object";
  const stages = [
    ...modules
      .filter(isShared)
      .toReversed()
      .map((module) => [module]),
    modules.filter((module, index) => !isShared(module, index)),
  ];
  return stages.flatMap((stage) => {
    const owners = new Map<string | undefined, Module>();
    const tables = stage.flatMap((module) =>
      module.constructors.filter(({ group }) => {
        if (!owners.has(group)) owners.set(group, module);
        return group === undefined || owners.get(group) === module;
      }),
    );
    return tables
      .sort((a, b) => (a.priority ?? NO_PRIORITY) - (b.priority ?? NO_PRIORITY))
      .flatMap((table) => table.addresses());
  });
}
