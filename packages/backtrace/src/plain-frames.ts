import type { Rules } from "./dwarf/call-frames.js";

/** DWARF's numbers. VG is the vector length in units of 64 bits. */
export const Register = { fp: 29, lr: 30, sp: 31, vg: 46 };

/** Rules by which SP, X29 and X30 alone lead to the caller's, as they do in nearly all compiled code. */
interface PlainRules {
  /** The caller's SP is this far above X29, or else above SP. */
  readonly isAboveFp: boolean;
  readonly size: number;
  /** Where X29 and X30 are saved, from the caller's SP, if they are. NaN is for a value that is lost. */
  readonly fp: number | undefined;
  readonly lr: number | undefined;
}

function plainRules(rules: Rules | undefined): PlainRules | undefined {
  if (rules?.returnRegister !== Register.lr) return undefined;
  const { frame, saved } = rules;
  if (frame instanceof Uint8Array || (frame.register !== Register.fp && frame.register !== Register.sp))
    return undefined;
  const places = [Register.fp, Register.lr, Register.sp].map((number) => saved.find(([each]) => each === number)?.[1]);
  if (places[2] || places.some((place) => place && place.kind !== "offset" && place.kind !== "undefined"))
    return undefined;
  const [fp, lr] = places.map((place) => place && ("number" in place ? place.number : Number.NaN));
  return { isAboveFp: frame.register === Register.fp, size: frame.offset, fp, lr };
}

/** Some tens of megabytes. */
const MOST_FRAMES_KEPT = 1 << 17;

/** A frame with all those that it has called, down to the innermost. */
export interface PlainFrame extends PlainRules {
  readonly address: number;
  /** The addresses of them all, from the innermost. */
  readonly stack: readonly number[];
  /** The one that was last found above it, and all that have been. */
  caller: PlainFrame | undefined;
  callers: Map<number, PlainFrame> | undefined;
}

type Callee = Pick<PlainFrame, "stack" | "caller" | "callers">;

/** The stacks that have been seen, as a tree from the innermost frame out. Equal stacks are thus one array. */
export class PlainFrames {
  readonly #rulesAt: (address: number) => Rules | undefined;
  #root: Callee = { stack: [], caller: undefined, callers: undefined };
  #count = 0;

  constructor(rulesAt: (address: number) => Rules | undefined) {
    this.#rulesAt = rulesAt;
  }

  clear(): void {
    this.#root = { stack: [], caller: undefined, callers: undefined };
    this.#count = 0;
  }

  /** The frame at an address above another, or with none the innermost. There is none unless its rules are plain. */
  at(address: number, callee: Callee = this.#root): PlainFrame | undefined {
    if (callee.caller?.address !== address) callee.caller = callee.callers?.get(address) ?? this.#add(address, callee);
    return callee.caller;
  }

  #add(address: number, callee: Callee): PlainFrame | undefined {
    const rules = plainRules(this.#rulesAt(address));
    if (!rules) return undefined;
    if (++this.#count > MOST_FRAMES_KEPT) this.clear();
    // A spread would give each frame a shape of its own, and make the walk slow.
    const { isAboveFp, size, fp, lr } = rules;
    const stack = [...callee.stack, address];
    const frame = { isAboveFp, size, fp, lr, address, stack, caller: undefined, callers: undefined };
    callee.callers = (callee.callers ?? new Map()).set(address, frame);
    return frame;
  }
}
