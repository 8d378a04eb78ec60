import type { SourceContext, Value } from "@bfsim/registry";
import { SectionBuilder, type Sections } from "./section.js";
import type { Platform } from "./split.js";
import { addressOf, type Moment, type Symbols } from "./symbols.js";

/**
 * Gives the address of a symbol that the source does not define. `isImport` says that it is clearly meant to be
 * elsewhere, and is no mistyped label: the source declares it, calls it with BL, reaches it through the GOT, or was
 * written by a compiler.
 */
export type External = (name: string, isImport: boolean) => bigint | undefined;

/** The routine that a TLS descriptor names, which gives the offset that is stored beside it. */
export const TLS_DESCRIPTOR_ROUTINE = ".L.tls_descriptor";
/** The thread pointer points to a control block of this size, after which come the variables. */
const THREAD_CONTROL_BYTES = 16n;

const SYNONYMS: Readonly<Record<string, string>> = {
  "@page": "pg_hi21",
  "@pageoff": "lo12",
  "@got": "got",
  "@gotpage": "got",
  "@gotpageoff": "got_lo12",
  "@tlvppage": "got",
  "@tlvppageoff": "got_lo12",
  pg_hi21_nc: "pg_hi21",
  "@plt": "pg_hi21",
};

const address = (value: bigint): Value => ({ value, isAddress: true });
const constant = (value: bigint): Value => ({ value, isAddress: false });

/** Gives symbols and relocation modifiers their values, once the sections have addresses. */
export class Linker {
  /** Lies after all other sections, so it can grow when they already have addresses. */
  readonly got = new SectionBuilder(".got", "r");
  /** The symbol behind each name that `.weakref` gives. */
  readonly weakReferences = new Map<string, string>();
  readonly #slots = new Map<string, number>();

  constructor(
    private readonly symbols: Symbols,
    private readonly sections: Sections,
    private readonly platform: Platform,
    private readonly external: External | undefined,
  ) {}

  /** What TPIDR_EL0 must hold, if the source has thread-local variables. */
  get threadPointer(): bigint | undefined {
    const first = this.sections.all.find(({ isThreadLocal }) => isThreadLocal);
    return first && first.address - THREAD_CONTROL_BYTES;
  }

  /** `absent` gives the address of a weak symbol that nobody defines. */
  contextAt(moment: Moment, imports = false, absent = (): bigint => 0n): SourceContext {
    return {
      platform: this.platform,
      address: addressOf(moment),
      symbol: (written) => {
        const name = this.weakReferences.get(written) ?? written;
        const own = this.symbols.value(name, moment, (earlier) => this.contextAt(earlier));
        return own ?? this.#outside(name, imports, absent);
      },
      relocate: (modifier, { value }) => this.#relocate(SYNONYMS[modifier] ?? modifier, value, moment),
    };
  }

  #outside(name: string, imports: boolean, absent: () => bigint): Value | undefined {
    if (this.symbols.isTemporary(name)) return undefined;
    const section = name === "_GLOBAL_OFFSET_TABLE_" ? this.got : this.sections.named(name);
    if (section) return address(section.address);
    const binding = this.symbols.declared.get(name);
    const value =
      binding === "weak"
        ? (this.external?.(name, false) ?? absent())
        : this.external?.(name, imports || binding === "global" || this.symbols.areCompiled);
    return value === undefined ? undefined : address(value);
  }

  #relocate(modifier: string, value: bigint, moment: Moment): Value | undefined {
    if (modifier === "lo12") return constant(value & 0xfffn);
    if (modifier === "pg_hi21") return address(value);
    if (modifier === "got") return address(this.#slotFor(value));
    if (modifier === "got_lo12") return constant(this.#slotFor(value) & 0xfffn);
    if (modifier === "gotpage_lo15") return constant(this.#slotFor(value) - (this.got.address & ~0xfffn));
    if (modifier === "@gotpcrel") return constant(this.#slotFor(value) - addressOf(moment));
    if (modifier.startsWith("abs_")) return wideGroup(modifier.slice(4), value);
    return this.#relocateThreadLocal(modifier, value, moment);
  }

  #relocateThreadLocal(modifier: string, variable: bigint, moment: Moment): Value | undefined {
    const { threadPointer } = this;
    const isOwn = this.sections.all.some(
      ({ isThreadLocal, address: start, size }) =>
        isThreadLocal && start <= variable && variable <= start + BigInt(size),
    );
    if (threadPointer === undefined || !isOwn) return undefined;
    const offset = variable - threadPointer;
    if (modifier === "tprel_hi12") return constant(offset >> 12n);
    if (modifier === "tprel_lo12") return constant(offset);
    if (modifier === "tprel_lo12_nc") return constant(offset & 0xfffn);
    if (modifier.startsWith("tprel_")) return wideGroup(modifier.slice(6), offset);
    const [, kind, low] = /^(gottprel|tlsdesc)(_lo12)?$/.exec(modifier) ?? [];
    if (!kind) return undefined;
    const routine = this.contextAt(moment).symbol?.(TLS_DESCRIPTOR_ROUTINE)?.value ?? 0n;
    const slot = kind === "tlsdesc" ? this.#slotFor(routine, offset) : this.#slotFor(offset);
    return low ? constant(slot & 0xfffn) : address(slot);
  }

  /** The address of entries of the GOT that hold these values. */
  #slotFor(...values: bigint[]): bigint {
    const { got } = this;
    const key = values.join();
    const offset = this.#slots.get(key) ?? got.size;
    this.#slots.set(key, offset);
    for (const [index, value] of values.entries()) got.setInteger(offset + 8 * index, 8, value);
    got.size = Math.max(got.size, offset + 8 * values.length);
    return got.address + BigInt(offset);
  }
}

/** The 16 bits that `g0` to `g3` name. Unless the check is off, higher bits are kept, so that the instruction refuses them. */
function wideGroup(name: string, value: bigint): Value | undefined {
  const [, group, variant] = /^g([0-3])(_nc|_s)?$/.exec(name) ?? [];
  if (!group) return undefined;
  const part = BigInt.asUintN(64, value) >> BigInt(16 * Number(group));
  return constant(variant === "_nc" ? part & 0xffffn : part);
}
