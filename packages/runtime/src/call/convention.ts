import { type Cpu, InputError } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import type { CallResult } from "./result.js";

/** A function returned with something changed that AAPCS64 says it must preserve. Its arrays have been copied back. */
export class CallingConventionError extends InputError {
  override readonly name: string = "CallingConventionError";

  constructor(
    message: string,
    /** Such as `x19`, `d8`, `sp` or `sm`. */
    readonly changed: readonly string[],
    readonly result: CallResult,
  ) {
    super(message);
  }
}

/** Goes into a callee-saved register that was zero, so that clearing it shows. As an address, it is unmapped. */
const MARKER = 0xca11_ee00_0000_0000n;

/** X19 to X29 and D8 to D15, by their byte addresses. From now on they count as written. */
export function claimCalleeSaved(cpu: Cpu): (readonly [name: string, at: number])[] {
  return [
    ...Array.from({ length: 11 }, (_, n) => [`x${19 + n}`, 4 * cpu.writeX(19 + n)] as const),
    ...Array.from({ length: 8 }, (_, n) => [`d${8 + n}`, cpu.writeZ(8 + n)] as const),
  ];
}

/** The registers of which a function may expect nothing, unless they hold its arguments. */
export const CALLER_SAVED: readonly string[] = Array.from({ length: 32 }, (_, n) => [
  ...(n < 19 ? [`x${n}`] : []),
  ...(n < 8 || n > 15 ? [`z${n}`] : []),
  ...(n < 16 ? [`p${n}`] : []),
]).flat();

/** What is checked beyond the registers that AAPCS64 lists. */
export interface Rules {
  /** Apple keeps X18 for the system. */
  readonly keepsX18: boolean;
  /** FPCR's controls, and that ZA is not left on. */
  readonly keepsControls: boolean;
}

/** Watches what a function must preserve, from when it is made. */
export class Preserved {
  readonly #registers: readonly { name: string; offset: number; original: bigint; value: bigint }[];
  readonly #streaming: boolean;
  readonly #zaEnabled: boolean;
  readonly #fpcr: number;

  constructor(
    private readonly cpu: Cpu,
    private readonly rules: Rules,
  ) {
    this.#streaming = cpu.streaming;
    this.#zaEnabled = cpu.zaEnabled;
    this.#fpcr = cpu.fpcr;
    const x18 = rules.keepsX18 ? [["x18", 4 * cpu.writeX(18)] as const] : [];
    this.#registers = [...claimCalleeSaved(cpu), ...x18].map(([name, at], index) => {
      const original = cpu.view.getBigUint64(at, true);
      const value = original || MARKER + BigInt(index);
      cpu.view.setBigUint64(at, value, true);
      // A state may move to another buffer during the call, but all of it together.
      return { name, offset: at - cpu.za, original, value };
    });
  }

  /** The names of those that have changed, each with how. */
  changes(spBefore: bigint, sp: bigint): (readonly [name: string, how: string])[] {
    const { view, za, streaming, zaEnabled, fpcr } = this.cpu;
    const changes: (readonly [string, string])[] = this.#registers
      .filter(({ offset, value }) => view.getBigUint64(za + offset, true) !== value)
      .map(({ name }) => [name, name]);
    if (sp !== spBefore)
      changes.push(["sp", `sp (${sp < spBefore ? `down by ${hex(spBefore - sp)}` : `up by ${hex(sp - spBefore)}`})`]);
    if (streaming !== this.#streaming) changes.push(["sm", `streaming mode (now ${streaming ? "on" : "off"})`]);
    if (this.rules.keepsControls && zaEnabled && !this.#zaEnabled) changes.push(["za", "ZA (left on)"]);
    if (this.rules.keepsControls && fpcr !== this.#fpcr)
      changes.push(["fpcr", `fpcr (from ${hex(this.#fpcr)} to ${hex(fpcr)})`]);
    return changes;
  }

  removeMarkers(): void {
    const { view, za } = this.cpu;
    for (const { offset, original, value } of this.#registers) {
      if (view.getBigUint64(za + offset, true) === value) view.setBigUint64(za + offset, original, true);
    }
  }
}
