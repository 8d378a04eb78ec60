import type { RoundingMode } from "@bfsim/bfloat16/softfloat";

/** The type of a lane. FPMR says which of the two 8-bit formats an `fp8` lane is in. */
export type LaneFormat = "fp8" | "bf16" | "f16" | "f32" | "f64" | `${"i" | "u"}${8 | 16 | 32 | 64}`;

/** A lane of `z3` or `za[12]`, counted in elements of its format. */
export interface LaneValue {
  readonly register: string;
  readonly lane: number;
  readonly format: LaneFormat;
  readonly bits: number;
  /** Bits 63 to 32, in a format that has them. */
  readonly highBits?: number;
}

/** A value that comes from no register, such as the +0 that stands in for an inactive lane. */
export interface ConstantValue {
  readonly format: LaneFormat;
  readonly bits: number;
  /** Bits 63 to 32, in a format that has them. */
  readonly highBits?: number;
}

/** One operation on the way to a result lane. */
export interface ComputedValue {
  readonly operation: string;
  readonly operands: readonly Derivation[];
  readonly format: LaneFormat;
  readonly bits: number;
  /** Bits 63 to 32, in a format that has them. */
  readonly highBits?: number;
  /** The FPSR flags that this operation raised by itself. */
  readonly flags: number;
  /** What the instruction itself chooses for a conversion or a rounding, where it does. */
  readonly settings?: {
    readonly rounding?: RoundingMode;
    readonly fractionBits?: number;
    readonly obeysAhp?: boolean;
    readonly raisesInexact?: boolean;
  };
}

/** How a value came to be: a tree with lanes and constants for leaves. */
export type Derivation = LaneValue | ConstantValue | ComputedValue;

export interface LaneEvent {
  readonly result: LaneValue;
  /** Absent for an inactive lane, which keeps its value. */
  readonly derivation: Derivation | undefined;
}

export interface MemoryEvent {
  readonly access: "read" | "write";
  readonly address: bigint;
  readonly size: number;
}

export interface InstructionEvent {
  readonly address: bigint;
  readonly word: number;
}

/** Sees a run from inside. Instructions are bound differently while one is attached, so its absence costs nothing. */
export interface Observer {
  /** Called before an instruction, also one that then faults. */
  before?(instruction: InstructionEvent): void;
  /** Called for each floating-point result lane, before the instruction writes it. */
  lane?(event: LaneEvent): void;
  memory?(event: MemoryEvent): void;
  /** Called for each X, Z or P register, each ZA vector, FFR and ZT0, where the instruction uses it. */
  register?(access: "read" | "write", name: string): void;
  after?(instruction: InstructionEvent): void;
}
