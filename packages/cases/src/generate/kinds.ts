import { bytesOf, type Type } from "@bfsim/behaviour";
import { FLOATS, type FloatFormat } from "./floats.js";
import type { Random } from "./random.js";
import type { LaneKind } from "./values.js";

export const SIZES: Readonly<Record<string, number>> = { b: 1, h: 2, s: 4, d: 8, q: 8 };

/** Mnemonics such as FADD, BFDOT and LDFMAX, but not LDFF1. */
const FLOATING_POINT = /^(?:ld|st)?(b?)f(?!f)/;

/** Tells what the lanes of each register of one instruction are. */
export class Kinds {
  readonly #random: Random;
  readonly #text: string;
  readonly #fpmr: number;
  readonly #formats: ReadonlyMap<string, Type>;

  /** `formats` has the types that the instruction itself gives its registers. The rest are guessed from its text. */
  constructor(random: Random, text: string, fpmr: bigint, formats: ReadonlyMap<string, Type>) {
    this.#random = random;
    this.#text = text;
    this.#fpmr = Number(fpmr & 0x3fn);
    this.#formats = formats;
  }

  of(register: string): LaneKind {
    const format = this.#formats.get(register) ?? (register.startsWith("za") ? this.#formats.get("za") : undefined);
    if (format === undefined) return this.#guess(register);
    if (format === "fp8") return this.#fp8();
    if (format in FLOATS) return FLOATS[format as keyof typeof FLOATS];
    // A floating-point instruction may take its operand apart as an integer.
    return FLOATING_POINT.test(this.#text) && this.#random.oneIn(2)
      ? this.#guess(register)
      : Math.min(bytesOf(format), 8);
  }

  /** The memory that the instruction reads is taken to have the lanes of the first vector that it names. */
  ofMemory(): LaneKind {
    return this.#guess("memory");
  }

  /** One of the two source formats of FPMR. */
  #fp8(): FloatFormat {
    return (this.#fpmr >> this.#random.pick([0, 3])) & 1 ? FLOATS.e4m3 : FLOATS.e5m2;
  }

  /** Goes by the register's size in the text, and by Arm's naming of mnemonics. */
  #guess(register: string): LaneKind {
    const text = this.#text;
    const letter = this.#letterOf(register) ?? /\.\d*([bhsdq])\b|\b([bhsdq])\d+\b/.exec(text)?.slice(1).join("");
    const size = SIZES[letter ?? ""] ?? this.#random.pick([1, 2, 4, 8]);
    const float = FLOATING_POINT.exec(text);
    if (!float) return size;
    // Some have an integer operand, and nothing in the text says which.
    if (/^(b?fscale|fexpa|ftssel|ftsmul|b?ftmopa) /.test(text) && this.#random.oneIn(2)) return size;
    if (size === 1) return this.#fp8();
    return size === 2 ? (float[1] ? FLOATS.bf16 : FLOATS.f16) : size === 4 ? FLOATS.f32 : FLOATS.f64;
  }

  #letterOf(register: string): string | undefined {
    if (register.startsWith("za")) return /\bza\w*\.([bhsdq])/.exec(this.#text)?.[1];
    const number = Number(register.slice(1));
    for (const [, first, letter, last = first, scalar, n] of this.#text.matchAll(OPERAND)) {
      // A list may wrap from the last register to the first.
      if (letter && ((number - Number(first)) & 31) <= ((Number(last) - Number(first)) & 31) && !Number.isNaN(number))
        return letter;
      if (scalar && Number(n) === number) return scalar;
    }
    return undefined;
  }
}

/** `z1.h`, `v1.8h`, `z4.s - z7.s` or `d1`. */
const OPERAND = /\b[zv](\d+)\.\d*([bhsdq])(?: - [zv](\d+))?|\b([bhsdq])(\d+)\b/g;
