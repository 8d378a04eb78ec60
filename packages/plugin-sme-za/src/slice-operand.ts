import { type Context, type Lanes, tileSlices, unsigned } from "@bfsim/behaviour";
import { choice, type OperandKind, type Operands, offsetRange } from "@bfsim/registry";

/** A size is the base-2 logarithm of a number of bytes. */
export const SIZES = [0, 1, 2, 3, 4];
export const ELEMENT_LETTERS = "bhsdq";

/** The `size` field, in which quadwords share the code of doublewords. */
export function sizeBits(size: number): string {
  return ["00", "01", "10", "11", "11"][size];
}

/** An operand such as `za1h.s[w12, 2:3]`. The encoding must also have the fields `HV` and `Rs`. */
export interface SliceOperand {
  readonly syntax: string;
  /** The tile and the offset, which share four bits for one slice and three for more. */
  readonly bits: string;
  readonly operands: Readonly<Record<string, OperandKind>>;
  select(operands: Operands, context: Context): Lanes[];
}

const HV = choice(["h", "v"]);

export function sliceOperand(size: number, count = 1): SliceOperand {
  const offsetWidth = Math.max(0, 4 - size - Math.log2(count));
  const padding = "0".repeat((count === 1 ? 4 : 3) - size - offsetWidth);
  const onlyOffset = count === 1 ? "(?#)0" : `0:${count - 1}`;
  return {
    syntax: `${size ? "<ZAt>" : "za0"}<HV>.${ELEMENT_LETTERS[size]}[<Ws>, ${offsetWidth ? "<offset>" : onlyOffset}]`,
    bits: `${padding} ${size ? `ZAt:${size}` : ""} ${offsetWidth ? `offset:${offsetWidth}` : ""}`,
    operands: count === 1 ? { HV } : { HV, offset: offsetRange(count) },
    select: ({ ZAt = 0, HV, Rs, offset = 0 }, context) =>
      tileSlices(context, unsigned(1 << size), { tile: ZAt, vertical: HV === 1, selector: Rs, offset, count }),
  };
}
