import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Machine, type MachineOptions, type Run } from "@bfsim/core";
import { scratchFolder } from "../scratch.js";
import { output } from "../tool.js";
import { bestOf, SAMPLE_NANOSECONDS, type Sampler, timeOnQemu } from "./timing.js";

/** Lane values from 32 random bits. Unless a format is named they are BFloat16 patterns, or pairs of those binary32. */
export const VALUES = {
  // Those of programs/runtime.h: both signs, magnitudes from 1/16 to 4, and one zero in 32.
  ordinary: (seed: number): number =>
    (seed >>> 26) & 31 ? ((seed >>> 16) & 0x8000) | (0x3d80 + (((seed >>> 8) & 0xffff) % 0x300)) : 0,
  "half zero": (seed: number): number => (seed & 0x200_0000 ? VALUES.ordinary(seed) : 0),
  NaN: (seed: number): number => ((seed >>> 16) & 0x807f) | 0x7fc0,
  infinite: (seed: number): number => ((seed >>> 16) & 0x8000) | 0x7f80,
  subnormal: (seed: number): number => ((seed >>> 16) & 0x807f) | 1,
  // The same magnitudes as the ordinary ones.
  binary16: (seed: number): number =>
    (seed >>> 26) & 31 ? ((seed >>> 16) & 0x8000) | (0x2c00 + (((seed >>> 8) & 0xffff) % 0x1800)) : 0,
  // From 2⁻⁷ to 2 in E5M2, and from 1/8 to 2 in E4M3.
  FP8: (seed: number): number => ((seed >>> 16) & 0x9f9f) | 0x2020,
  // From 1 to 2, so that a round's product or quotient stays in range.
  binary64: (seed: number): number => 0x3ff0 | (seed >>> 28),
};

export interface Loop {
  readonly instruction: string;
  readonly bits: number;
  readonly fpcr?: number;
  readonly fpmr?: number;
  readonly values?: keyof typeof VALUES;
  readonly isRagged?: boolean;
  /** Loads its sources before each repeat, so that nothing is known of their values. The loads count in its time. */
  readonly reloads?: boolean;
}

const UNROLLED = 16;
const PASSES = 16;
/** Stands in the executable for the number of rounds, which is then patched in. */
const ROUNDS_MARK = 0x5eed_c0de_0123_4567n;

/** Z0 and Z3 are the accumulators. */
function loadsOf({ instruction, reloads }: Loop): string[] {
  const numbers = [...instruction.matchAll(/\bz(\d+)\.\w(?:-z(\d+))?/g)].flatMap(([, first, last = first]) =>
    Array.from({ length: +last - +first + 1 }, (_, at) => +first + at),
  );
  return numbers.filter((n) => reloads && n !== 0 && n !== 3).map((n) => `ldr z${n}, [x1, #${n}, mul vl]`);
}

/**
 * A round resets the accumulators and runs the instruction 256 times. Without the reset, a directed rounding
 * would carry the sums to infinity, and the faster model would be timed on other values than the slower.
 */
function source(loop: Loop): string {
  const { instruction, fpcr = 0, fpmr, values = "ordinary", isRagged } = loop;
  const inZa = instruction.includes("za");
  const hasTable = instruction.includes("zt0");
  let seed = 1;
  const next = (): number => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed;
  };
  const lanes = Array.from({ length: 12 * 128 }, () => VALUES[values](next()));
  const predicate = Array.from({ length: 32 }, () => (isRagged ? next() >>> 24 : 0xff));
  return `
    .globl _start
    _start: ${inZa || hasTable ? "smstart" : ""}
      adrp x1, lanes; add x1, x1, :lo12:lanes
      adrp x2, rounds; add x2, x2, :lo12:rounds
      ldp x9, x3, [x2], #16; ldr p0, [x2]
      msr fpcr, x3; msr fpsr, xzr; mov w8, #0
      ${fpmr === undefined ? "" : `mov x3, #${fpmr}; msr fpmr, x3`}
      ${hasTable ? "ldr zt0, [x1]" : ""}
      .irp n, 1, 2, 4, 5, 6, 7, 8, 9, 10, 11
        ldr z\\n, [x1, #\\n, mul vl]
      .endr
    1: ${inZa ? "zero {za}" : "ldr z0, [x1]; ldr z3, [x1, #3, mul vl]"}
      mov x10, #${PASSES}
    2: .rept ${UNROLLED}
        ${[...loadsOf(loop), instruction].join("; ")}
      .endr
      subs x10, x10, #1; b.ne 2b
      subs x9, x9, #1; b.ne 1b
      mrs x3, fpsr; str x3, [x1, #512]
      ${inZa ? "mov w12, #0; str za[w12, 0], [x1]; smstop" : "str z0, [x1]; str z3, [x1, #1, mul vl]"}
      mov x0, #1; mov x2, #520; mov x8, #64; svc #0
      mov x0, #0; mov x8, #93; svc #0
    .data
    .balign 256
    lanes: .short ${lanes}
    rounds: .quad ${ROUNDS_MARK}, ${fpcr}
      .byte ${predicate}
  `;
}

const EXTENSIONS = "sme2+sme-b16b16+sve-b16b16+sve2p1+i8mm+sme-f16f16+fp8dot2+fp8dot4+fp8fma+sme-f8f16+sme-f8f32";

export function buildExecutable(assembly: string): Buffer {
  const file = join(scratchFolder, "loop");
  const flags = `--target=aarch64-linux-gnu -march=armv9-a+${EXTENSIONS} -nostdlib -static -fuse-ld=lld -x assembler -`;
  output(process.env.CLANG ?? "clang-22", [...flags.split(" "), "-o", file], assembly);
  return readFileSync(file);
}

/** One instruction repeated, as an executable that QEMU and bfsim both run. */
export class InstructionLoop {
  readonly #loop: Loop;
  readonly #executable: Buffer;

  constructor(loop: Loop) {
    this.#loop = loop;
    this.#executable = buildExecutable(source(loop));
  }

  /** Nanoseconds an instruction, less start-up. Throws unless QEMU's result and flags are bfsim's. */
  onQemu(): Sampler | undefined {
    const { bits, instruction } = this.#loop;
    const idle = timeOnQemu(this.#withRounds(1), bits, 3);
    if (!idle) return undefined;
    let printed = "";
    this.#start(1, "always", (bytes) => (printed += Buffer.from(bytes).toString("latin1"))).advance();
    // Debian's QEMU 7.2 ignores AH and EBF, so it computes something else.
    if (printed !== idle.output && ((this.#loop.fpcr ?? 0) & 0x2002) !== 0) return undefined;
    if (printed !== idle.output) throw new Error(`QEMU and bfsim disagree on ${instruction}`);
    const extra = (rounds: number, runs = 1): number =>
      (timeOnQemu(this.#withRounds(rounds + 1), bits, runs)?.nanoseconds ?? Number.NaN) - idle.nanoseconds;
    // One slow start must not pass for the loop's time, or the samples would be all noise.
    let rounds = 1;
    while (extra(rounds) < 1.5e7 || extra(rounds, 2) < 1.5e7) rounds *= 4;
    rounds = Math.ceil((rounds * SAMPLE_NANOSECONDS) / Math.max(extra(rounds, 2), 1e7));
    return () => extra(rounds) / (rounds * UNROLLED * PASSES);
  }

  /** Nanoseconds an instruction once the code is hot, the loop's own instructions included. */
  onBfsim(simd: MachineOptions["simd"] = "when-hot"): Sampler {
    const run = this.#start(2 ** 40, simd);
    let steps = 32;
    const slice = (): void => void run.advance(steps);
    const warm = performance.now() + (simd === "never" ? 30 : 500);
    while (performance.now() < warm) if (bestOf(1, slice) < 8e6) steps *= 2;
    steps = Math.ceil((steps * SAMPLE_NANOSECONDS) / bestOf(2, slice));
    const stepsAPass = UNROLLED * (1 + loadsOf(this.#loop).length) + 2;
    const stepsARound = PASSES * stepsAPass + (this.#loop.instruction.includes("za") ? 4 : 5);
    return () => (bestOf(1, slice) / steps) * (stepsARound / (UNROLLED * PASSES));
  }

  #start(rounds: number, simd: MachineOptions["simd"], write?: (bytes: Uint8Array) => void): Run<number> {
    const { bits } = this.#loop;
    return new Machine({ vl: bits, svl: bits, simd })
      .loadProgram(this.#withRounds(rounds), { write })
      .start({ stepLimit: 2 ** 50 });
  }

  #withRounds(rounds: number): Buffer {
    const patched = Buffer.from(this.#executable);
    patched.writeBigUInt64LE(BigInt(rounds), patched.indexOf(new Uint8Array(BigUint64Array.of(ROUNDS_MARK).buffer)));
    return patched;
  }
}
