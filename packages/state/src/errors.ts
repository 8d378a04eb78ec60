import { hex } from "./hex.js";

/** Something a person gave us is wrong. The message names the cause and the place, and needs no stack trace. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

export type FaultKind =
  | "undefined"
  | "not-streaming"
  | "illegal-in-streaming"
  | "za-disabled"
  | "unpredictable"
  | "memory"
  | "alignment"
  | "unwritten"
  | "step-limit"
  | "breakpoint"
  | "system-call";

/** The instruction that faulted. `word` and `text` are absent when it could not be fetched. */
export interface FaultSite {
  readonly address: bigint;
  readonly word?: number;
  readonly text?: string;
  /** A symbol or source line, where the program's loader knows one. */
  readonly place?: string;
}

/** An instruction could not run, and changed nothing. */
export class Fault extends Error {
  override readonly name: string = "Fault";
  readonly kind: FaultKind;
  /** The message without the site. */
  readonly reason: string;
  /** For a `memory` fault, the first byte that could not be accessed. */
  readonly badAddress: bigint | undefined;
  site: FaultSite | undefined;

  constructor(kind: FaultKind, reason: string, badAddress?: bigint) {
    super(reason);
    this.kind = kind;
    this.reason = reason;
    this.badAddress = badAddress;
  }

  /** Records which instruction faulted, and names it in the message. */
  at(site: FaultSite): this {
    const { address, text, place } = site;
    this.site = site;
    this.message = `${text ?? "fetch"} at ${hex(address)}${place ? ` (${place})` : ""}: ${this.reason}`;
    return this;
  }
}

/** Goes by name, since a plugin may have brought its own copy of this package. */
export function isFault(error: unknown): error is Fault {
  return error instanceof Error && error.name === "Fault";
}
