import type { Rules } from "./dwarf/call-frames.js";

/** DWARF's numbers. VG is the vector length in units of 64 bits. */
export const Register = { fp: 29, lr: 30, sp: 31, vg: 46 };

/** The rules at an address where SP, X29 and X30 alone lead to the caller's, as they do in nearly all compiled code. */
export interface PlainFrame {
  readonly address: number;
  /** The caller's SP is this far above X29, or else above SP. */
  readonly isAboveFp: boolean;
  readonly size: number;
  /** Where X29 and X30 are saved, from the caller's SP, if they are. NaN is for a value that is lost. */
  readonly fp: number | undefined;
  readonly lr: number | undefined;
}

export function plainFrame(address: number, rules: Rules | undefined): PlainFrame | undefined {
  if (rules?.returnRegister !== Register.lr) return undefined;
  const { frame, saved } = rules;
  if (frame instanceof Uint8Array || (frame.register !== Register.fp && frame.register !== Register.sp))
    return undefined;
  const places = [Register.fp, Register.lr, Register.sp].map((number) => saved.find(([each]) => each === number)?.[1]);
  if (places[2] || places.some((place) => place && place.kind !== "offset" && place.kind !== "undefined"))
    return undefined;
  const [fp, lr] = places.map((place) => place && ("number" in place ? place.number : Number.NaN));
  return { address, isAboveFp: frame.register === Register.fp, size: frame.offset, fp, lr };
}
