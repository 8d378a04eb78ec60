import { isInterpreted } from "@bfsim/behaviour/internal";
import type { Registry } from "@bfsim/registry";
import { type LaneFormat, State } from "@bfsim/state";
import { isInteger, LANE_BYTES } from "./arithmetic/formats.js";
import { effectsOf, type LaneEffects, type LaneWrite } from "./lane-effects.js";
import { type LaneSize, type LaneSizes, laneSizes, noteLaneSizes, SIZE_BYTES } from "./lane-sizes.js";

/** By `z0`, `zt0`, `za`, or one vector such as `za[3]`. */
export type LaneFormats = Readonly<Record<string, LaneFormat | undefined>>;

/** What `.h` and `.s` stand for where nothing says otherwise. `.b` and `.d` are plain bits. */
export const PLAIN_FORMATS: Readonly<Partial<Record<LaneSize, LaneFormat>>> = { h: "bf16", s: "f32" };

export function sizeOfFormat(format: LaneFormat): LaneSize {
  return (["b", "h", "s", "d"] as const)[Math.log2(LANE_BYTES[format])];
}

/** The suffix that states and `--set` take for lanes of this type. */
export function suffixOf(format: LaneFormat): string {
  const size = sizeOfFormat(format);
  return format === "fp8" || format === PLAIN_FORMATS[size] ? size : format;
}

/** The type that a suffix such as `h` or `i32` names. */
export function formatOfSuffix(suffix: string): LaneFormat | undefined {
  if (Object.hasOwn(SIZE_BYTES, suffix)) return PLAIN_FORMATS[suffix as LaneSize];
  return suffix !== "fp8" && Object.hasOwn(LANE_BYTES, suffix) ? (suffix as LaneFormat) : undefined;
}

interface Reading extends LaneEffects {
  readonly text: string;
}

/** Instructions are bound to this state only so that their descriptions can be read. Every form allows its lengths. */
let blank: State | undefined;

function read(registry: Registry, word: number): Reading {
  const text = registry.print(word);
  const decoded = registry.decode(word);
  blank ??= new State({ vl: 512, svl: 512 });
  try {
    const step = decoded?.instruction.bind(decoded.operands, blank.cpu, { address: 0n });
    if (step && isInterpreted(step)) return { text, ...effectsOf(step.statements) };
  } catch {
    // The run itself reports an instruction that cannot be bound. Here its text will do.
  }
  const written = Object.entries(laneSizes([text]));
  const source = /^mov(?:prfx)? [zv]\d+(?:\.d|\.16b)?, [zv](\d+)(?:\.d|\.16b)?$/.exec(text);
  const writes = written.map(([register, size]) => {
    return { register, elementBytes: SIZE_BYTES[size ?? "b"], sources: source ? [`z${source[1]}`] : [] };
  });
  return { text, reads: [], writes };
}

/**
 * Follows the size and type of each register's lanes, as it is told of the instructions that run. A result has the type
 * that its instruction gave it, and a move keeps its source's. What was loaded takes the type that it is first used as.
 */
export class LaneTypes {
  readonly #registry: Registry;
  #readings = new Map<number, Reading>();
  readonly #sizes: Record<string, LaneSize | undefined> = {};
  readonly #formats: Record<string, LaneFormat | undefined> = {};
  /** The registers whose type a later use does not change. */
  readonly #settled = new Set<string>();

  /** `names` are those that the starting values were given under, such as `z1.i32`. */
  constructor(registry: Registry, names: Iterable<string> = []) {
    this.#registry = registry;
    for (const name of names) {
      const [, register, suffix = ""] = /^(z\d+|zt0|za)[\d[\]]*\.(\w+)/.exec(name.toLowerCase()) ?? [];
      if (register) this.#formats[register] = formatOfSuffix(suffix);
    }
  }

  /** For the `sizes` option of a rendering. */
  get sizes(): LaneSizes {
    return this.#sizes;
  }

  /** For the `formats` option. A register that is left out has only a size. */
  get formats(): LaneFormats {
    return this.#formats;
  }

  /** An independent copy, such as a checkpoint needs. */
  copy(): LaneTypes {
    const copy = new LaneTypes(this.#registry);
    copy.#readings = this.#readings;
    Object.assign(copy.#sizes, this.#sizes);
    Object.assign(copy.#formats, this.#formats);
    for (const register of this.#settled) copy.#settled.add(register);
    return copy;
  }

  note(word: number): void {
    const reading = this.#readings.get(word) ?? read(this.#registry, word);
    this.#readings.set(word, reading);
    noteLaneSizes(this.#sizes, reading.text);
    for (const { register, format } of reading.reads) {
      if (!this.#settled.has(register)) this.#assign(register, format, true);
    }
    // An instruction reads all of its sources before it writes.
    const outcomes = reading.writes.map((write) => this.#outcomeOf(write));
    for (const [at, { register }] of reading.writes.entries()) this.#assign(register, ...outcomes[at]);
  }

  #assign(register: string, format: LaneFormat | undefined, isSettled: boolean): void {
    this.#formats[register] = format;
    if (isSettled) this.#settled.add(register);
    else this.#settled.delete(register);
  }

  #outcomeOf({ format, isGuess, elementBytes, sources }: LaneWrite): [LaneFormat | undefined, isSettled: boolean] {
    if (format) return [format, !isGuess];
    for (const source of sources) {
      const kept = this.#formats[source];
      if (!kept) continue;
      // Bytes are how whole registers move. Any other piece of a wider lane is no longer that lane's number.
      if (elementBytes === 1 || elementBytes >= LANE_BYTES[kept]) return [kept, this.#settled.has(source)];
      if (isInteger(kept)) return [`${kept[0]}${8 * elementBytes}` as LaneFormat, false];
    }
    return [undefined, false];
  }
}
