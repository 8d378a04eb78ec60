import { convert, type Expression, shiftLeft, x } from "@bfsim/behaviour";
import { fromFields, generalRegister, type OperandKind } from "@bfsim/registry";

/** Bits 20 to 12 of the register-offset encodings. */
export const INDEX_FIELDS = "Rm:5 signed:1 1 wide:1 scaled:1";

/** By the bits `signed:wide`. */
const EXTENSIONS = ["uxtw", "lsl", "sxtw", "sxtx"];

/** What an `indexRegister` adds to the base of an access of `size` bytes. */
export function offsetOf(index: number, size: number): Expression {
  const type = index & 2 ? "u64" : index & 4 ? "i32" : "u32";
  return shiftLeft(convert("u64", x(index >> 3, type)), index & 1 ? Math.log2(size) : 0);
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
