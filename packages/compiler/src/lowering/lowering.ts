// The interfaces between the parts that turn an instruction's description into WebAssembly.
import type { Controls, Expression, Lanes, Register, Type } from "@bfsim/behaviour";
import type { Access } from "@bfsim/behaviour/internal";
import type { Quad, Range } from "@bfsim/simd";
import type { Cpu } from "@bfsim/state";
import type { Body, ModuleBuilder, Node, Variable } from "@bfsim/wasm";
import type { Byte } from "./bytes.js";
import type { Doubts } from "./doubts.js";
import type { LaneSet } from "./lane-set.js";

/** The compiler has no code for something, so the interpreter runs its instruction. */
export class Unsupported {
  readonly what: string;

  constructor(what: string) {
    this.what = what;
  }
}

export type Use = "read" | "write";

/** A place in the machine's memory. */
export interface Location {
  readonly address: Node;
  readonly offset: number;
}

/** NZCV as the operands of an addition or a subtraction, which are both `I32` or both `I64`. */
export interface PendingFlags {
  readonly isSubtraction: boolean;
  readonly first: Node;
  readonly second: Node;
}

/** The floating-point lanes in 16 bytes of a Z register. */
export interface VectorPart {
  readonly register: number;
  readonly start: number;
  readonly laneBits: number;
}

/** Where an instruction's code is going: into a region, or into a kernel that many instructions share. */
export interface Surroundings {
  readonly cpu: Cpu;
  readonly module: ModuleBuilder;
  readonly body: Body;
  /** The row of a tile. */
  readonly row: Node;
  /** Whether floating-point operations must take any operands, rather than give up on unusual ones. */
  readonly isGeneral: boolean;
  /** Whether to give up on whatever underflows or is invalid, so that an observer sees it. */
  readonly showsUnusual: boolean;
  /** Whether to give up unless every element of a load or store is active. */
  readonly expectsAllActive: boolean;
  readonly translationCount: number;
  /** Of a register, by its address in the machine's memory. */
  locate(address: number): Location;
  /** Of a `Field` of the workspace. */
  field(offset: number): Location;
  /** Leaves the instruction to a slower way if the condition holds. It must come before any write. */
  giveUpIf(condition: Node): void;
  /** Whether FPSR's inexact flag can be taken as set. If so, the instruction gives up where it is not. */
  assumeInexact(): boolean;
  /** Whether lanes are still to be checked against a range. If so, the instruction must give up where they are outside. */
  mustCheck(part: VectorPart, range: Range): boolean;
  /** The local that mirrors an X register or the low 128 bits of a Z register, if there is one. */
  mirror(place: Register | Lanes, use: Use): Variable | undefined;
  /** Stands for a constant that a kernel takes as an argument. */
  argumentFor(constant: Expression): Node | undefined;
  /** Where the memory of an access is, if that has been checked already. */
  checked(access: Access): Location | undefined;
  /** Whether an access is expected to be to the stack. */
  isOnStack(access: Access): boolean;
  /** NZCV as it is before the instruction. */
  flags(): PendingFlags | Node;
  /** Takes NZCV as operands, to be written with the other results. It refuses by giving `undefined`. */
  deferFlags(flags: PendingFlags): (() => void) | undefined;
  /** Zeroes a Z register above its low 128 bits, where `zero` does that unconditionally. */
  clearUpper(number: number, zero: () => void): void;
}

/** Gives the nodes for the expressions of one instruction, and collects what must hold and what is raised. */
export interface Lowering {
  readonly surroundings: Surroundings;
  readonly controls: Controls;
  /** One lane as an `I64` for a 64-bit type, or else as an `I32` that is extended as its type is. Truth is 1. */
  scalar(expression: Expression, lane?: LaneSet): Node;
  /** Where each byte of these lanes is. `spacing` hints at how far apart they will be put. */
  bytes(expression: Expression, lanes: LaneSet, spacing?: number): Byte[];
  /** Up to 16 bytes of lanes, one after another. The other bytes are unspecified. */
  vector(expression: Expression, lanes: LaneSet): Node;
  /** Truth values as lanes of `size` bytes, each all ones or all zeros. */
  mask(expression: Expression, lanes: LaneSet, size: number): Node;
  /**
   * The masks of several views at once, where that is quicker than one by one. Each lane of `size` bytes is cut into
   * parts of `width` bytes, and each view has one part.
   */
  packedMask(views: readonly Lanes[], lanes: LaneSet, size: number, width: number): Node | undefined;
  /** Up to four lanes of at most 32 bits, each at the top of a 32-bit lane. */
  quad(expression: Expression, lanes: LaneSet): Quad;
  /** Truth values as the bits of an `I64`, `spacing` bits apart, with all other bits clear. */
  bits(expression: Expression, first: number, count: number, spacing: number): Node;
  /** Set in the lanes that may raise flags, or `undefined` if all 16 bytes may. */
  activeMask(lanes: LaneSet, size: number): Node | undefined;
  /** Gives up unless the mask is set in every active lane. */
  require(mask: Node, lanes: LaneSet, size: number): void;
  /** Requirements that are looked into only if a cheap test leaves doubt. */
  readonly doubts: Doubts;
  /** Sets a flag of FPSR if any active lane of the vector is not zero. */
  raise(flag: number, vector: Node, lanes: LaneSet, size: number): void;
  /** Whether it matters if a result is inexact. It seldom does, since the flag is sticky and is soon set. */
  readonly needsInexact: boolean;
  /** Makes a thing once for an instruction. */
  once<Made>(owner: object, key: string, make: () => Made): Made;
}

export function is64(type: Type): boolean {
  return type === "u64" || type === "i64" || type === "f64";
}
