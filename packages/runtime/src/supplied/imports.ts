import type { RegionOptions } from "@bfsim/state";
import { ROUTINES_BELOW_ORIGIN, UNDEFINED_BELOW_ORIGIN } from "../addresses.js";
import { ROUTINE_NAMES, stubOf } from "./index.js";

const STUB_BYTES = 8n;
const UNDEFINED_SPACING = 512n;
/** The supplied variables start this far after the stubs, with unmapped bytes between them. */
const FIRST_VARIABLE = 0x800n;
const VARIABLE_SPACING = 0x180n;

const VARIABLES: readonly (Omit<RegionOptions, "address"> & { readonly name: string })[] = [
  { name: "errno", size: 4 },
  // As in glibc, its first byte is zero, which stops a string from running over it unseen.
  { name: "__stack_chk_guard", contents: BigUint64Array.of(0x5afe_57ac_c0de_d500n), permissions: "r" },
  { name: "__dso_handle", size: 8, permissions: "r" },
  { name: "__arm_sme_routines_support_zt0", size: 1, permissions: "r" },
];

/**
 * Gives addresses to the symbols that a program leaves undefined. One that is not supplied gets an unmapped
 * address, so a kernel still runs when only its error paths call `fprintf`.
 */
export class Imports {
  readonly undefinedNames: string[] = [];
  readonly #addresses = new Map<string, bigint>();
  readonly #stubs: bigint;
  readonly #undefined: bigint;
  #isUsed = false;

  constructor(origin: bigint) {
    this.#stubs = origin - ROUTINES_BELOW_ORIGIN;
    this.#undefined = origin - UNDEFINED_BELOW_ORIGIN;
  }

  get errno(): bigint {
    return this.#variable(0);
  }

  readonly resolve = (name: string, isNeeded: boolean): bigint | undefined => {
    const routine = ROUTINE_NAMES.indexOf(name);
    const variable = VARIABLES.findIndex((supplied) => supplied.name === name);
    if (routine >= 0 || variable >= 0) {
      this.#isUsed = true;
      return routine >= 0 ? this.#stubs + STUB_BYTES * BigInt(routine) : this.#variable(variable);
    }
    const address = this.#addresses.get(name) ?? this.#undefined + UNDEFINED_SPACING * BigInt(this.#addresses.size);
    if (!isNeeded || address >= this.#stubs) return undefined;
    if (!this.#addresses.has(name)) this.undefinedNames.push(name);
    this.#addresses.set(name, address);
    return address;
  };

  get regions(): RegionOptions[] {
    if (!this.#isUsed) return [];
    const contents = Uint32Array.from(ROUTINE_NAMES.flatMap((_, index) => stubOf(index)));
    return [
      { name: "the supplied routines", address: this.#stubs, contents, permissions: "rx" },
      ...VARIABLES.map((variable, index) => ({ ...variable, address: this.#variable(index) })),
    ];
  }

  routineAt(address: bigint): string | undefined {
    return this.#isUsed && address >= this.#stubs
      ? ROUTINE_NAMES[Number((address - this.#stubs) / STUB_BYTES)]
      : undefined;
  }

  undefinedAt(address: bigint): string | undefined {
    return address >= this.#undefined
      ? this.undefinedNames[Number((address - this.#undefined) / UNDEFINED_SPACING)]
      : undefined;
  }

  #variable(index: number): bigint {
    return this.#stubs + FIRST_VARIABLE + VARIABLE_SPACING * BigInt(index);
  }
}
