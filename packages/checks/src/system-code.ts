import type { Frame, Image, Symbols } from "@bfsim/backtrace";

const LOADER = /(^|\/)ld-[^/]*$/;
const C_LIBRARY = /(^|\/)(libc[.-]|ld-musl)[^/]*$/;
const OTHER_LIBRARIES =
  /(^|\/)lib(m|mvec|pthread|dl|rt|gcc_s|stdc\+\+|c\+\+|c\+\+abi|unwind|gomp|omp|atomic)[.-][^/]*$/;
/** The C++ library's templates, which are compiled into the program, and the names that C keeps for its own. */
const RESERVED_SYMBOL = /^(_ZN?K?(St|S[absiod]|9__gnu_cxx)|_Z(nw|na|dl|da)|__|_Unwind_)/;

/** The C library's routines that read whole words or vectors, and so may pass the end of a string. */
const SCANNER = new RegExp(
  `^_*(${[
    "(str|wcs)(n?len|chr|chrnul|rchr|n?cmp|n?casecmp(_l)?|n?cpy|n?cat|c?spn|pbrk|str|casestr|l(cpy|cat))",
    "(st|wc)pn?cpy|r?index|(raw|w)?memr?chr|memmem|two_way_(short|long)_needle",
  ].join("|")})(_(generic|asimd|mte|nosimd|sve|chk))?([.@]|$)`,
);

/** Tells the code of the C and C++ libraries and of the loader from the program's own. */
export class SystemCode {
  readonly #symbols: Symbols;
  readonly #libraryStarts = new WeakMap<Image, bigint>();

  constructor(symbols: Symbols) {
    this.#symbols = symbols;
  }

  has(address: bigint): boolean {
    const frames = this.#symbols.framesAt(address);
    const [{ image = "", file }] = frames;
    if ([LOADER, C_LIBRARY, OTHER_LIBRARIES].some((pattern) => pattern.test(image))) return true;
    if (this.#isInStaticLibrary(address)) return true;
    // The program's own code may be inlined in one of the C++ library's templates.
    return file ? frames.every(isInCppHeader) : RESERVED_SYMBOL.test(this.#symbols.functionAt(address)?.symbol ?? "");
  }

  /** The loader has copies of its own, and a stripped library does not name those that it keeps to itself. */
  isScanner(address: bigint): boolean {
    const [{ image = "" }] = this.#symbols.framesAt(address);
    const owner = this.#symbols.functionAt(address);
    return owner ? SCANNER.test(owner.symbol) : LOADER.test(image) || C_LIBRARY.test(image);
  }

  /** Whether the address is in a static program that has no symbols, where the two kinds of code look alike. */
  isIndistinct(address: bigint): boolean {
    const { images } = this.#symbols;
    return images.length === 1 && !this.#symbols.functionAt(address) && !this.#symbols.functionsWhere(Boolean).length;
  }

  /** A linker puts what it takes from libc.a after the program's own code, and takes the start-up code first. */
  #isInStaticLibrary(address: bigint): boolean {
    const image = this.#symbols.functionAt(address)?.image;
    if (!image) return false;
    let start = this.#libraryStarts.get(image);
    start ??=
      this.#symbols.functionsWhere((symbol) => symbol.startsWith("__libc_start_"), image)[0]?.start ?? image.end;
    this.#libraryStarts.set(image, start);
    return address >= start;
  }
}

export const isInCppHeader = ({ file = "" }: Frame): boolean => file.includes("/include/c++/");

export const isLoader = ({ path }: Image): boolean => LOADER.test(path) && !C_LIBRARY.test(path);
