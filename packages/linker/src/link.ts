import { InputError } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { constructorsOf } from "./constructors.js";
import { gather } from "./definitions.js";
import { layOut, type Segment } from "./layout.js";
import type { Library, LinkSymbol, Module, Relocation, Section } from "./module.js";
import { type Indirection, STUB_BYTES, Tables } from "./tables.js";

/** Gives the address of a symbol that no module defines. A weak symbol that gets no address is absent. */
export type External = (name: string, isRequired: boolean) => bigint | undefined;

export interface LinkOptions {
  /** Where the first section goes. */
  readonly origin: bigint;
  readonly libraries?: readonly Library[];
  readonly external?: External;
}

/** A relocation that could not be done. Its bytes are as they were. */
export interface Unrelocated {
  readonly file: string;
  readonly address: bigint;
  readonly size: number;
  readonly reason: string;
  readonly symbol: string;
  /** Neither the link nor `external` had the symbol. */
  readonly isUndefined: boolean;
}

export interface LinkedSymbol {
  readonly name: string;
  readonly address: bigint;
  /** Zero if it is not known. */
  readonly size: number;
  readonly isGlobal: boolean;
  /** The address is that of a resolver, which returns the function. */
  readonly isIndirect: boolean;
  readonly platform: Module["platform"];
}

/** Instructions that lie one after another. */
export interface Code {
  readonly section: string;
  readonly address: bigint;
  readonly words: Uint32Array;
}

/** What a loader must do before any other code runs, in this order. */
export interface StartUp {
  /** For TPIDR_EL0, if anything is thread-local. */
  readonly threadPointer: bigint | undefined;
  readonly indirections: readonly Indirection[];
  readonly constructors: readonly bigint[];
}

export interface Linked {
  /** Those that were given, and those that were taken from libraries. */
  readonly modules: readonly Module[];
  readonly segments: readonly Segment[];
  /** Without the definitions that lost to another of the same name. */
  readonly symbols: readonly LinkedSymbol[];
  readonly code: readonly Code[];
  /** That of the first module. */
  readonly entry: bigint | undefined;
  readonly startUp: StartUp;
  readonly unrelocated: readonly Unrelocated[];
}

const ownAddress = ({ base, value }: LinkSymbol): bigint => BigInt.asUintN(64, (base?.address ?? 0n) + value);

/** Room for a stub for each ifunc that may be referred to, and for the function of TLS descriptors. */
function stubBytes(modules: readonly Module[]): number {
  const symbols = modules.flatMap(({ symbols, sections }) => [
    ...symbols,
    ...sections.flatMap(({ relocations }) => relocations.map(({ symbol }) => symbol)),
  ]);
  const count = new Set(symbols.filter(({ isIndirect }) => isIndirect)).size;
  const mayHaveDescriptors = modules.some(({ sections }) =>
    sections.some(({ relocations }) => relocations.some(({ name }) => name.includes("TLSDESC"))),
  );
  return STUB_BYTES * (count + Number(mayHaveDescriptors));
}

function codeOf({ code }: Module): Code[] {
  return code.map(({ section, base, offset, bytes }) => {
    const words = new Uint32Array(bytes.length >> 2);
    new Uint8Array(words.buffer).set(bytes.subarray(0, words.byteLength));
    return { section, address: base.address + offset, words };
  });
}

/** Places modules and patches them, with those of the libraries that they need. */
export function link(given: readonly Module[], { origin, libraries = [], external }: LinkOptions): Linked {
  const { modules, definitions } = gather(given, libraries);
  const layout = layOut(modules, origin, stubBytes(modules));
  const tables = new Tables(layout.end, layout.stubs);
  const unrelocated: Unrelocated[] = [];
  let usesThreadPointer = layout.threadPointer !== 0n;

  const callable = (symbol: LinkSymbol): bigint =>
    symbol.isIndirect ? tables.stubFor(ownAddress(symbol)) : ownAddress(symbol);

  function addressOfName(name: string): bigint | undefined {
    const definition = definitions.get(name);
    if (definition) return callable(definition.symbol);
    if (name === "_GLOBAL_OFFSET_TABLE_") return tables.got;
    const [, table, side] = /^__((?:preinit|init|fini)_array)_(start|end)$/.exec(name) ?? [];
    if (table) return layout.bounds.get(`__${side === "start" ? side : "stop"}_.${table}`) ?? tables.got;
    return layout.bounds.get(name);
  }

  function addressOf(symbol: LinkSymbol): bigint | undefined {
    const { name, binding, base } = symbol;
    if (base && (binding === "local" || !definitions.has(name))) return callable(symbol);
    return addressOfName(name) ?? external?.(name, binding !== "weak");
  }

  /** Patches the section, or else gives the reason why it cannot. */
  function relocate(file: string, section: Section, relocation: Relocation): Unrelocated | undefined {
    const { name, patch, offset, symbol, minus, addend } = relocation;
    const where = (): string => `${name} at ${section.name}+${hex(offset)}`;
    if (!(offset >= 0 && offset + patch.size <= (patch.apply ? section.contents.length : section.size)))
      throw new InputError(`${file}: truncated or damaged: ${where()} lies outside its section`);
    const place = section.address + BigInt(offset);
    const fail = (why: string, lacking?: LinkSymbol): Unrelocated => {
      const blamed = { symbol: (lacking ?? symbol).name, isUndefined: lacking !== undefined };
      return { file, address: place, size: patch.size, reason: `${where()}: ${why}`, ...blamed };
    };
    if (!patch.apply) return fail("this kind of relocation is not supported");
    const [address, subtracted] = [addressOf(symbol), minus ? addressOf(minus) : 0n];
    if (address === undefined && symbol.binding !== "weak") return fail(`${symbol.name} is not defined`, symbol);
    if (subtracted === undefined) return fail(`${minus?.name} is not defined`, minus);
    const target = BigInt.asIntN(64, (address ?? 0n) + addend - subtracted);
    const bytes = section.contents.subarray(offset, offset + patch.size);
    const patched = patch.apply(
      bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n),
      {
        target,
        addend,
        place,
        isAbsent: address === undefined,
        got: tables.got,
        slot: tables.slot,
        descriptorFunction: tables.descriptorFunction,
        threadOffset() {
          usesThreadPointer = true;
          // Code tests whether a weak variable's owner is there before it uses the offset.
          return address === undefined ? addend : target - layout.threadPointer;
        },
      },
    );
    if (patched === undefined) return fail(`${symbol.name || "its target"} is out of range or misaligned`);
    for (const at of bytes.keys()) bytes[at] = Number((patched >> BigInt(8 * at)) & 0xffn);
    return undefined;
  }

  for (const module of modules) {
    module.relocate?.(addressOfName);
    for (const section of module.sections) {
      for (const relocation of section.relocations) {
        const failure = relocate(module.file, section, relocation);
        if (failure) unrelocated.push(failure);
      }
    }
  }

  const symbols = modules.flatMap(({ symbols, platform }) =>
    symbols
      .filter(
        (symbol) => symbol.base && (symbol.binding === "local" || definitions.get(symbol.name)?.symbol === symbol),
      )
      .map((symbol) => ({
        name: symbol.name,
        address: ownAddress(symbol),
        size: symbol.size ?? 0,
        isGlobal: symbol.binding !== "local",
        isIndirect: symbol.isIndirect ?? false,
        platform,
      })),
  );
  const entry = modules[0]?.entry;
  return {
    modules,
    segments: [...layout.segments(), ...tables.segments()]
      .filter(({ size }) => size > 0)
      .sort((a, b) => Number(a.address - b.address)),
    symbols,
    code: modules.flatMap(codeOf),
    entry: entry && ownAddress(entry),
    startUp: {
      threadPointer: usesThreadPointer ? layout.threadPointer : undefined,
      indirections: tables.indirections,
      constructors: constructorsOf(modules),
    },
    unrelocated,
  };
}
