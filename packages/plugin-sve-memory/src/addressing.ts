import { add, type Behaviour, type Context, type Expression, shiftLeft, x } from "@bfsim/behaviour";
import {
  type Declaration,
  defineInstruction,
  except,
  type Forms,
  generalRegister,
  type Instruction,
  immediate,
  type OperandKind,
  type Operands,
} from "@bfsim/registry";

/** An instruction whose elements lie together, at a scalar base plus an immediate or plus an index register. */
export interface Access extends Pick<Declaration, "operands" | "requires"> {
  /** All that comes before the address. */
  readonly syntax: string;
  /** The size of an element in memory, which scales the index register. */
  readonly size: number;
  /** The immediate is a multiple of this. */
  readonly step: number;
  /** The bytes that one vector takes in memory, which scale the immediate. Without it, the immediate is in bytes. */
  readonly bytesInMemory?: (context: Context) => number;
  /** Whether the index may be XZR, and how it is then printed. */
  readonly xzr?: "written" | "omitted";
  behaviour(operands: Operands, address: Expression, context: Context): Behaviour;
}

const anyIndex = generalRegister("x");
const realIndex = except(anyIndex, (bits) => bits === 31, "x0 to x30");

/** An index that is XZR where it is left out. */
export const optionalIndex: OperandKind = (width) => ({ ...anyIndex(width), omitted: 31 });

/** The encoding has a field `imm`. */
export function withImmediate(
  { syntax, operands, requires, step, bytesInMemory, behaviour }: Access,
  encoding: string,
): Instruction {
  return defineInstruction({
    syntax: `${syntax}, [<Xn|SP>(, #<imm>${bytesInMemory ? ", mul vl" : ""})]`,
    encoding,
    operands: { ...operands, imm: immediate({ signed: true, scale: step }) },
    requires,
    behaviour: (fields, context) =>
      behaviour(fields, add(x(fields.Rn), fields.imm * (bytesInMemory?.(context) ?? 1)), context),
  });
}

/** The encoding has a field `Rm`. */
export function withIndex({ syntax, operands, requires, size, xzr, behaviour }: Access, encoding: string): Instruction {
  const index = `, <Xm>${size === 0 ? "(?, lsl #0)" : `, lsl #${size}`}`;
  return defineInstruction({
    syntax: `${syntax}, [<Xn|SP>${xzr === "omitted" ? `(${index})` : index}]`,
    encoding,
    operands: { ...operands, Xm: xzr === "omitted" ? optionalIndex : xzr ? anyIndex : realIndex },
    requires,
    behaviour: (fields, context) => behaviour(fields, add(x(fields.Rn), shiftLeft(x(fields.Rm), size)), context),
  });
}

export function bothAddressingModes(access: Access, [immediateEncoding, indexEncoding]: readonly string[]): Forms {
  return [withImmediate(access, immediateEncoding), withIndex(access, indexEncoding)];
}

export function wholeVector({ vectorBytes }: Context): number {
  return vectorBytes;
}
