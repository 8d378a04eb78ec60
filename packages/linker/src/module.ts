import type { Permissions } from "@bfsim/state";

/** What a symbol's value counts from. The linker sets the address. */
export interface Base {
  address: bigint;
}

export interface Section extends Base {
  readonly name: string;
  readonly size: number;
  /** Bytes past these are zero. Relocations patch them in place. */
  readonly contents: Uint8Array;
  readonly permissions: Permissions;
  readonly alignment: bigint;
  readonly relocations: Relocation[];
  readonly isThreadLocal?: boolean;
  /** Sections of one table adjoin in order of priority, from `__start_NAME` to `__stop_NAME`. */
  readonly table?: { readonly name: string; readonly priority: number };
}

export interface LinkSymbol {
  readonly name: string;
  /** Among definitions of one name a `global` one wins, then the largest `common` one, then the first `weak` one. */
  readonly binding: "local" | "global" | "common" | "weak";
  /** Absent if another module is to define it. */
  readonly base: Base | undefined;
  readonly value: bigint;
  readonly size?: number;
  /** An ifunc: its value is that of a resolver, which returns the function. */
  readonly isIndirect?: boolean;
}

/** What a relocation is computed from. Arm's "ELF for the Arm 64-bit Architecture" calls these S + A, P, G and GOT. */
export interface Operands {
  readonly target: bigint;
  readonly addend: bigint;
  readonly place: bigint;
  /** The symbol is weak and nothing defines it. */
  readonly isAbsent: boolean;
  readonly got: bigint;
  /** The address of GOT entries that hold these values, one after another. */
  slot(...values: bigint[]): bigint;
  /** How far a thread-local target is from the thread pointer. */
  threadOffset(): bigint;
  /** The function of a TLS descriptor, which returns the descriptor's second word. */
  descriptorFunction(): bigint;
}

export interface Patch {
  /** The bytes that it changes. */
  readonly size: number;
  /** Their new value, or `undefined` if the target is out of range or misaligned. Absent if it is not supported. */
  apply?(old: bigint, operands: Operands): bigint | undefined;
}

export interface Relocation {
  readonly name: string;
  readonly patch: Patch;
  readonly offset: number;
  readonly symbol: LinkSymbol;
  /** Its address is subtracted from the target. */
  readonly minus?: LinkSymbol;
  readonly addend: bigint;
}

/** Pointers to functions that run before any other. Lower priorities run first, and one without a number last. */
export interface Constructors {
  readonly priority?: number;
  /** Of the tables that share a group's name, as copies of one C++ inline definition do, only the first counts. */
  readonly group?: string;
  /** Called once all is relocated. */
  addresses(): readonly bigint[];
}

/** Instructions that lie one after another. */
export interface CodeRun {
  readonly section: string;
  readonly base: Base;
  readonly offset: bigint;
  readonly bytes: Uint8Array;
}

/** One input of the linker, whatever its format. It can be linked only once. */
export interface Module {
  readonly file: string;
  /** Whose variant of the calling convention its functions follow. */
  readonly platform: "elf" | "apple";
  /**
   * An object's sections are each placed anywhere. In a file that is already linked they have their addresses,
   * which are `fixed`, or else all move by the `bias`.
   */
  readonly placement: "free" | "fixed" | { readonly bias: Base };
  readonly sections: readonly Section[];
  /** Those that have a name for people or for other modules. */
  readonly symbols: readonly LinkSymbol[];
  readonly constructors: readonly Constructors[];
  readonly code: readonly CodeRun[];
  readonly entry?: LinkSymbol;
  /** For backtraces: an ELF file's bytes, and in an object what each section header has become. */
  readonly elf?: { readonly bytes: Uint8Array; readonly sections?: readonly (Base | undefined)[] };
  /** For a module that does its own relocations. `addressOf` gives what the link defines. */
  relocate?(addressOf: (name: string) => bigint | undefined): void;
}

/** Modules that are linked only if they are needed. */
export interface Library {
  moduleDefining(name: string): Module | undefined;
}
