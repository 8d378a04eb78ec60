import type { SourceContext, Value } from "@bfsim/registry";
import { SectionBuilder, type Sections } from "./section.js";
import { addressOf, type Moment, type Symbols } from "./symbols.js";

/**
 * Gives the address of a symbol that the source does not define. `isImport` says that it is clearly meant to be
 * elsewhere, and is no mistyped label: the source declares it, calls it with BL or reaches it through the GOT.
 */
export type External = (name: string, isImport: boolean) => bigint | undefined;

/** Gives symbols and relocation modifiers their values, once the sections have addresses. */
export class Linker {
  /** Lies after all other sections, so it can grow when they already have addresses. */
  readonly got = new SectionBuilder(".got", "r");
  readonly #slots = new Map<bigint, number>();

  constructor(
    private readonly symbols: Symbols,
    private readonly sections: Sections,
    private readonly external: External | undefined,
  ) {}

  contextAt(moment: Moment, imports = false): SourceContext {
    return {
      address: addressOf(moment),
      symbol: (name) =>
        this.symbols.value(name, moment, (earlier) => this.contextAt(earlier)) ?? this.#outside(name, imports),
      relocate: (modifier, { value }) => this.#relocate(modifier, value),
    };
  }

  #outside(name: string, imports: boolean): Value | undefined {
    if (/^(?:\d|\.L)/.test(name)) return undefined;
    const section = this.sections.named(name);
    if (section) return { value: section.address, isAddress: true };
    const binding = this.symbols.declared.get(name);
    const value =
      binding === "weak"
        ? (this.external?.(name, false) ?? 0n)
        : this.external?.(name, imports || binding === "global");
    return value === undefined ? undefined : { value, isAddress: true };
  }

  #relocate(modifier: string, value: bigint): Value | undefined {
    if (modifier === "lo12") return { value: value & 0xfffn, isAddress: false };
    if (modifier === "pg_hi21" || modifier === "pg_hi21_nc") return { value, isAddress: true };
    if (modifier === "got") return { value: this.#slotFor(value), isAddress: true };
    if (modifier === "got_lo12") return { value: this.#slotFor(value) & 0xfffn, isAddress: false };
    const [, group, variant] = /^abs_g([0-3])(_nc|_s)?$/.exec(modifier) ?? [];
    if (!group) return undefined;
    // Unless the check is off, higher bits are kept, so that the instruction refuses them.
    const part = BigInt.asUintN(64, value) >> BigInt(16 * Number(group));
    return { value: variant === "_nc" ? part & 0xffffn : part, isAddress: false };
  }

  #slotFor(value: bigint): bigint {
    const { got } = this;
    if (!this.#slots.has(value)) {
      this.#slots.set(value, got.size);
      got.setInteger(got.size, 8, value);
      got.size += 8;
    }
    return got.address + BigInt(this.#slots.get(value) ?? 0);
  }
}
