import type { Machine } from "@bfsim/core";
import { isFault, type MemoryEvent } from "@bfsim/state";

/** Past this many, the older half is forgotten. */
const MOST_STORES = 1 << 19;

/** Which step wrote which bytes, in the order of the run. */
export class StoreLog {
  /** Whether the first stores have been forgotten. */
  isPartial = false;
  #stores: { readonly step: number; readonly start: bigint; end: bigint }[] = [];

  add(step: number, { address, size }: MemoryEvent): void {
    const last = this.#stores.at(-1);
    const end = address + BigInt(size);
    if (last?.step === step && last.end === address) last.end = end;
    else if (this.#stores.push({ step, start: address, end }) > MOST_STORES) {
      this.#stores = this.#stores.slice(MOST_STORES / 2);
      this.isPartial = true;
    }
  }

  /** The last step, up to this one, that wrote a byte. */
  lastStepAt(address: bigint, latest: number): number | undefined {
    return this.#stores.findLast(({ step, start, end }) => step <= latest && start <= address && address < end)?.step;
  }
}

/**
 * The byte of a register that the next instruction stores at an address. It is found by trial, which serves every kind
 * of store: bytes of a register are inverted, and the instruction is run to see whether the stored byte is too.
 */
export function findStoredByte(machine: Machine, address: bigint): { register: string; offset: number } | undefined {
  const { state, steps, observer } = machine;
  const start = state.snapshot();
  const storedAfter = (change: () => void): number | undefined => {
    try {
      change();
      machine.step();
      return state.memory.read(address, 1)[0];
    } catch (error) {
      // The register held an address.
      if (isFault(error)) return undefined;
      throw error;
    } finally {
      machine.observer = undefined;
      state.restore(start);
      machine.steps = steps;
    }
  };
  const read = new Set<string>();
  try {
    const stored = storedAfter(() => {
      machine.observer = { register: (access, name) => void (access === "read" && read.add(name)) };
    });
    if (stored === undefined) return undefined;
    for (const register of [...read].filter((name) => /^([zx]\d|za\[)/.test(name))) {
      const isAmongFirst = (count: number): boolean =>
        storedAfter(() => {
          state.memory.write(address, Uint8Array.of(stored));
          if (register[0] === "x") state.set(register, state.get(register) ^ BigInt.asUintN(8 * count, -1n));
          else
            state.setBytes(
              register,
              state.bytes(register).map((byte, at) => (at < count ? ~byte : byte)),
            );
        }) ===
        (stored ^ 0xff);
      let [low, high] = [0, register[0] === "x" ? 8 : state.bytes(register).length];
      if (!isAmongFirst(high)) continue;
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (isAmongFirst(middle)) high = middle;
        else low = middle;
      }
      return { register, offset: low };
    }
    return undefined;
  } finally {
    machine.observer = observer;
  }
}
