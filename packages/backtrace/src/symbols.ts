import type { State } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import type { Rules } from "./dwarf/call-frames.js";
import { type Frame, placeInImage, placeInSource } from "./frames.js";
import type { NamedRange } from "./functions.js";
import type { Image } from "./image.js";
import { type FileOptions, ImageFile } from "./image-file.js";
import { rangeAt } from "./search.js";
import { Unwinder } from "./unwinder.js";

const MOST_FRAMES = 64;
/** The headers of Arm's intrinsics, and those in which glibc wraps `memcpy` and its kin. */
const WRAPPERS = /(^|[/\\])(arm_(neon|sve|sme|acle|bf16|fp16|neon_sve_bridge)|\w+_fortified)\.h$/;

export interface SymbolsOptions extends FileOptions {
  /** Such as that of `@bfsim/demangle`. Without it, C++ names stay as the linker has them. */
  readonly demangle?: (name: string) => string;
}

export interface FunctionSymbol {
  /** Demangled. */
  readonly name: string;
  /** As the linker has it. */
  readonly symbol: string;
  readonly start: bigint;
  readonly end: bigint;
  readonly image: Image;
}

/** `ns::f` for `void ns::f<int>(int) const` or `ns::f.part.0`. */
function plainName(name: string): string {
  let plain = name.replace(/\(anonymous namespace\)::|\[[^\]]+\]/g, "");
  for (let last = ""; last !== plain; ) [last, plain] = [plain, plain.replace(/<[^<>]*>/g, "")];
  return plain
    .replace(/[(.@].*/s, "")
    .replace(/^.*(?<!operator) (?=\S)/, "")
    .trim();
}

/** Names the addresses of a program by function, file and line, and unwinds its stack. It reads only what is asked for. */
export class Symbols {
  readonly #images: () => readonly Image[];
  readonly #options: SymbolsOptions;
  readonly #files = new WeakMap<Image, ImageFile>();
  readonly #functions = new WeakMap<NamedRange, FunctionSymbol>();
  readonly #rules = new Map<number, Rules | undefined>();
  readonly #frames = new Map<bigint, readonly Frame[]>();
  readonly #unwinder = new Unwinder({
    rulesAt: (address) => this.#rulesAt(address),
    functionStart: (address) => {
      const found = Number.isSafeInteger(address) ? this.functionAt(BigInt(address)) : undefined;
      return found && Number(found.start);
    },
  });
  #known: readonly Image[] = [];

  /** `images` gives the files that are in memory now. */
  constructor(images: () => readonly Image[], options: SymbolsOptions = {}) {
    this.#images = images;
    this.#options = options;
  }

  /** Whether a function's name is the one that a person gave: whole, or without its parameters and outer scopes. */
  static isNamed(name: string, given: string): boolean {
    return name === given || `::${plainName(name)}`.endsWith(`::${given}`);
  }

  get images(): readonly Image[] {
    return this.#images();
  }

  /** It gives the same object for each address of a function. */
  functionAt(address: bigint): FunctionSymbol | undefined {
    this.#refresh();
    const image = this.#imageAt(address);
    const range = image && rangeAt(this.#fileOf(image).functions, Number(address - image.bias));
    return range && this.#functionOf(image, range);
  }

  /** Those with this symbol, or with a name that `isNamed` accepts, in one image or in all. */
  functionsNamed(name: string, image?: Image): FunctionSymbol[] {
    const last = /(\w+)(?:[<(].*)?$/s.exec(name)?.[1] ?? name;
    const fits = (symbol: string): boolean =>
      symbol === name || (symbol.includes(last) && Symbols.isNamed(this.#demangle(symbol), name));
    return this.functionsWhere(fits, image);
  }

  /** Those that have a symbol, as the linker has it, that passes a test. */
  functionsWhere(test: (symbol: string) => boolean, image?: Image): FunctionSymbol[] {
    return (image ? [image] : this.#images()).flatMap((each) =>
      this.#fileOf(each)
        .functions.filter(({ symbols }) => symbols.some(test))
        .map((range) => this.#functionOf(each, range)),
    );
  }

  /** The function at an address, after those that are inlined in it there. Inlined intrinsics are passed over. */
  framesAt(address: bigint): readonly Frame[] {
    this.#refresh();
    const frames = this.#frames.get(address) ?? this.#describe(address);
    this.#frames.set(address, frames);
    return frames;
  }

  /** An address in a few words, as `Processor.locate` wants it: `gemm+0x1c, gemm.c:12`. */
  locate(address: bigint): string | undefined {
    const [frame] = this.framesAt(address);
    if (frame.image === undefined) return undefined;
    const owner = this.functionAt(address);
    const place = owner
      ? owner.name + (address > owner.start ? `+${hex(address - owner.start)}` : "")
      : placeInImage(frame);
    return [place, placeInSource(frame)].filter(Boolean).join(", ");
  }

  /** The PC, and then the address of each call that is under way. It is quick enough to do at every `malloc`. */
  unwind({ cpu }: State, most = MOST_FRAMES): readonly number[] {
    this.#refresh();
    return this.#unwinder.unwind(cpu, most);
  }

  /** The frames of a state's stack, or of what `unwind` gave earlier. Those that start up the C library are left out. */
  backtrace(stack: State | readonly number[]): Frame[] {
    const addresses = "cpu" in stack ? this.unwind(stack) : stack;
    const frames = addresses.flatMap((address) => this.framesAt(BigInt(address)));
    const main = frames.findLastIndex(({ name }) => name === "main");
    if (main >= 0) return frames.slice(0, main + 1);
    // Past the first frame, an address in no file is where unwinding went astray, or where a call from outside returns.
    const lastInFile = frames.findLastIndex(({ image }) => image);
    return frames.slice(0, Math.max(lastInFile, 0) + 1);
  }

  #describe(address: bigint): Frame[] {
    const image = this.#imageAt(address);
    if (!image) return [{ address, isInlined: false }];
    const offset = address - image.bias;
    const outermost = { address, name: this.functionAt(address)?.name, isInlined: false, image: image.path, offset };
    const places = this.#fileOf(image).placesAt(Number(offset));
    const frames = places.map(({ name, file, line }, index) => {
      const isInlined = index < places.length - 1;
      const own = name && this.#demangle(name);
      return { ...outermost, name: isInlined ? own : (outermost.name ?? own), file, line, isInlined };
    });
    return frames.length > 0
      ? frames.filter(({ isInlined, file = "" }) => !isInlined || !WRAPPERS.test(file))
      : [outermost];
  }

  #rulesAt(address: number): Rules | undefined {
    const known = this.#rules.get(address);
    if (known || this.#rules.has(address)) return known;
    const image = this.#imageAt(BigInt(address));
    const rules = image && this.#fileOf(image).rulesAt(address - Number(image.bias));
    this.#rules.set(address, rules);
    return rules;
  }

  /** A library may have been unloaded, and another put in its place. */
  #refresh(): void {
    const images = this.#images();
    if (images.length === this.#known.length && images.every((image, index) => image === this.#known[index])) return;
    this.#known = [...images];
    this.#rules.clear();
    this.#unwinder.forget();
    this.#frames.clear();
  }

  #imageAt(address: bigint): Image | undefined {
    return this.#known.find(({ start, end }) => start <= address && address < end);
  }

  #fileOf(image: Image): ImageFile {
    const file = this.#files.get(image) ?? new ImageFile(image, this.#options);
    this.#files.set(image, file);
    return file;
  }

  #functionOf(image: Image, range: NamedRange): FunctionSymbol {
    const [symbol] = range.symbols;
    const found = this.#functions.get(range) ?? {
      name: this.#demangle(symbol.replace(/@.*/, "")),
      symbol,
      start: BigInt(range.start) + image.bias,
      end: BigInt(range.end) + image.bias,
      image,
    };
    this.#functions.set(range, found);
    return found;
  }

  #demangle(symbol: string): string {
    return this.#options.demangle?.(symbol) ?? symbol;
  }
}
