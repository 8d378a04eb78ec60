import type { RegionOptions } from "@bfsim/state";
import { ROUTINES_BELOW_ORIGIN, UNDEFINED_BELOW_ORIGIN } from "./addresses.js";
import { ROUTINES } from "./routines.js";

/** A routine's stub is `svc #(FIRST_ROUTINE + its index)` and `ret`. */
export const FIRST_ROUTINE = 0xbf00;
const SVC = 0xd4000001;
const RET = 0xd65f03c0;
const STUB_BYTES = 8n;
const UNDEFINED_SPACING = 512n;

/**
 * Gives addresses to the symbols that a program leaves undefined. One that is not supplied gets an unmapped
 * address, so a kernel still runs when only its assertions call `abort`.
 */
export class Imports {
  readonly undefinedNames: string[] = [];
  readonly #stubs: bigint;
  readonly #undefined: bigint;
  #usesStubs = false;

  constructor(origin: bigint) {
    this.#stubs = origin - ROUTINES_BELOW_ORIGIN;
    this.#undefined = origin - UNDEFINED_BELOW_ORIGIN;
  }

  readonly resolve = (name: string, isNeeded: boolean): bigint | undefined => {
    const routine = ROUTINES.findIndex(([supplied]) => supplied === name);
    if (routine >= 0) {
      this.#usesStubs = true;
      return this.#stubs + STUB_BYTES * BigInt(routine);
    }
    const known = this.undefinedNames.indexOf(name);
    const address = this.#undefined + UNDEFINED_SPACING * BigInt(known >= 0 ? known : this.undefinedNames.length);
    if (!isNeeded || address >= this.#stubs) return undefined;
    if (known < 0) this.undefinedNames.push(name);
    return address;
  };

  get regions(): RegionOptions[] {
    if (!this.#usesStubs) return [];
    const contents = Uint32Array.from(ROUTINES.flatMap((_, index) => [SVC | ((FIRST_ROUTINE + index) << 5), RET]));
    return [{ name: "the supplied routines", address: this.#stubs, contents, permissions: "rx" }];
  }

  routineAt(address: bigint): string | undefined {
    return this.#usesStubs && address >= this.#stubs
      ? ROUTINES[Number((address - this.#stubs) / STUB_BYTES)]?.[0]
      : undefined;
  }

  undefinedAt(address: bigint): string | undefined {
    return address >= this.#undefined
      ? this.undefinedNames[Number((address - this.#undefined) / UNDEFINED_SPACING)]
      : undefined;
  }
}
