import type { LinkedSymbol } from "@bfsim/linker";
import { didYouMean, InputError } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import type { Image } from "./load/image.js";

/** Gives a C++ symbol as its source has it, and any other name unchanged. */
export type Demangle = (name: string) => string;

const MOST_LISTED = 8;

/** The last of some things in order of address that starts at or before an address. */
function lastUpTo<Item extends { readonly address: bigint }>(
  items: readonly Item[],
  address: bigint,
): Item | undefined {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return items[low - 1];
}

const byAddress = <Item extends { readonly address: bigint }>(items: readonly Item[]): Item[] =>
  items.toSorted((a, b) => Number(a.address - b.address));

/** The names, each after its length, with which a C++ symbol starts: `kernels::gemm` for `_ZN7kernels4gemmEPf`. */
function qualifiedName(symbol: string): string {
  const [head, isNested] = /^_Z(N[KVRO]*)?/.exec(symbol) ?? [symbol];
  const scopes: string[] = [];
  const length = /L?([1-9]\d*)/y;
  length.lastIndex = head.length;
  for (let match = length.exec(symbol); match; match = isNested ? length.exec(symbol) : null) {
    scopes.push(symbol.slice(length.lastIndex, length.lastIndex + Number(match[1])));
    length.lastIndex += Number(match[1]);
  }
  return scopes.join("::");
}

/** A program's symbols, by name and by address. */
export class Names {
  readonly addresses: ReadonlyMap<string, bigint>;
  readonly #symbols: ReadonlyMap<string, LinkedSymbol>;
  #ordered: { readonly symbols: LinkedSymbol[]; readonly sections: Image["sections"] } | undefined;

  constructor(
    private readonly file: string,
    private readonly image: Image,
    private readonly demangle: Demangle | undefined,
  ) {
    this.#symbols = new Map(image.symbols.map((symbol) => [symbol.name, symbol]));
    this.addresses = new Map(image.symbols.map(({ name, address }) => [name, address]));
  }

  /** A symbol as messages give it. */
  shown(name: string): string {
    return name.startsWith("_Z") ? (this.demangle?.(name) ?? name) : name;
  }

  /** By its own name, by that name as Apple's files have it, or by a C++ name that only one symbol has. */
  find(given: string): LinkedSymbol {
    const name = String(given);
    const unprefixed = name.startsWith("_") ? this.#symbols.get(name.slice(1)) : undefined;
    const exact = this.#symbols.get(name) ?? (unprefixed?.platform === "apple" ? unprefixed : undefined);
    if (exact) return exact;
    const found = this.#findCpp(name);
    if (found.length > 0 && found.every(({ address }) => address === found[0].address)) return found[0];
    if (found.length > 0)
      throw new InputError(`${this.file} has several functions named "${name}"; choose from ${this.#list(found)}`);
    const hint = didYouMean(name, this.#symbols.keys()) || this.someFunctions();
    throw new InputError(`${this.file} has no symbol "${name}"${hint}`);
  }

  /** For the end of a message. */
  someFunctions(): string {
    const functions = [...this.#symbols.values()].filter(({ address }) =>
      this.#sectionAt(address)?.permissions.includes("x"),
    );
    const global = functions.filter(({ isGlobal }) => isGlobal);
    return functions.length > 0 ? `; it has ${this.#list(global.length > 0 ? global : functions)}` : "";
  }

  locate(address: bigint): string | undefined {
    const section = this.#sectionAt(address);
    if (!section) return undefined;
    const source = this.image.lineAt(address);
    const nearest = lastUpTo(this.#inOrder().symbols, address);
    // A stripped library has symbols for only some of its functions.
    const isNamed =
      nearest && nearest.address >= section.address && (nearest.size === 0 || address - nearest.address < nearest.size);
    const [name, start] = isNamed
      ? [this.shown(nearest.name), nearest.address]
      : [source ? "" : section.name, section.address];
    const symbol = name && (start === address ? name : `${name}+${hex(address - start)}`);
    return [symbol, source && `${source.file}:${source.line}`].filter(Boolean).join(", ");
  }

  #inOrder(): { readonly symbols: LinkedSymbol[]; readonly sections: Image["sections"] } {
    this.#ordered ??= { symbols: byAddress(this.image.symbols), sections: byAddress(this.image.sections) };
    return this.#ordered;
  }

  #sectionAt(address: bigint): Image["sections"][number] | undefined {
    const section = lastUpTo(this.#inOrder().sections, address);
    return section && address < section.address + BigInt(section.size) ? section : undefined;
  }

  #list(symbols: readonly LinkedSymbol[]): string {
    const shown = symbols.slice(0, MOST_LISTED).map(({ name }) => this.shown(name));
    return `${shown.join(", ")}${symbols.length > shown.length ? " and more" : ""}`;
  }

  /** A name with all its scopes wins over one that lacks the outer ones. A dot marks a compiler's clone. */
  #findCpp(name: string): LinkedSymbol[] {
    const [, qualified, rest] = /^(?:::)?([\w:]*)(.*)$/s.exec(name) ?? [];
    const candidates = [...this.#symbols.values()].flatMap((symbol) => {
      const own = symbol.name.includes(".") ? "" : qualifiedName(symbol.name);
      return `::${own}`.endsWith(`::${qualified}`) && own ? [{ symbol, own }] : [];
    });
    const compact = (text: string): string => text.replace(/\s/g, "");
    // What follows the name is its template arguments or its parameters, which only a demangler can compare.
    const fitting = candidates.filter(
      ({ symbol }) => rest === "" || compact(this.shown(symbol.name)).includes(compact(qualified + rest)),
    );
    const whole = fitting.filter(({ own }) => own === qualified);
    return (whole.length > 0 ? whole : fitting).map(({ symbol }) => symbol);
  }
}
