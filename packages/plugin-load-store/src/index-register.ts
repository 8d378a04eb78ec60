import { fromFields, generalRegister, type OperandKind } from "@bfsim/registry";

/** The register that is added to a base, and how. */
export interface Index {
  readonly Rm: number;
  readonly signed: boolean;
  /** Whether it is an X register. */
  readonly wide: boolean;
  readonly shift: number;
}

/** Bits 20 to 12 of the register-offset encodings. */
export const INDEX_FIELDS = "Rm:5 signed:1 1 wide:1 scaled:1";

/** By the bits `signed:wide`. */
const EXTENSIONS = ["uxtw", "lsl", "sxtw", "sxtx"];

/** Takes apart the value of an `indexRegister` for an access of `size` bytes. */
export function indexOf(bits: number, size: number): Index {
  return { Rm: bits >> 3, signed: (bits & 4) !== 0, wide: (bits & 2) !== 0, shift: bits & 1 ? Math.log2(size) : 0 };
}

/** An index such as `x2`, `x2, lsl #3` or `w2, sxtw`, for an access of `size` bytes. */
export function indexRegister(size: number): OperandKind {
  return fromFields(["Rm", "signed", "wide", "scaled"], () => {
    const [w, x] = [generalRegister("w")(5), generalRegister("x")(5)];
    const scale = Math.log2(size);
    return {
      allowed: `an X register (with lsl or sxtx) or a W register with uxtw or sxtw, shifted by #0${scale ? ` or #${scale}` : ""}`,
      decode: (bits) => bits,
      print(bits) {
        const register = (bits & 2 ? x : w).print(bits >> 3);
        const extension = EXTENSIONS[(bits >> 1) & 3];
        if (bits & 1) return `${register}, ${extension} #${scale}`;
        return extension === "lsl" ? register : `${register}, ${extension}`;
      },
      parse(scanner) {
        const narrow = w.parse(scanner);
        const Rm = narrow ?? x.parse(scanner);
        if (Rm === undefined) return undefined;
        const name = scanner.match(/, *(\w+)/y)?.[1];
        const extension = EXTENSIONS.indexOf(name ?? "lsl");
        if (extension < 0 || (extension & 1) !== Number(narrow === undefined)) return undefined;
        const unscaled = (Rm << 3) | (extension << 1);
        if (!name || (name !== "lsl" && scanner.match(/(?=\])/y))) return unscaled;
        scanner.accept("#");
        const shift = Number(scanner.constant());
        // For a byte, an explicit #0 is the scaled encoding.
        return shift === scale ? unscaled | 1 : shift === 0 ? unscaled : undefined;
      },
      registers: (bits) => x.registers?.(bits >> 3) ?? [],
    };
  });
}
