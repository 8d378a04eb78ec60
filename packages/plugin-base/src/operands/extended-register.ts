import { choice, fromFields, generalRegister, type OperandKind } from "@bfsim/registry";
import type { Width } from "../width.js";

const EXTENSIONS = ["uxtb", "uxth", "uxtw", "uxtx", "sxtb", "sxth", "sxtw", "sxtx"];

/** A register and its extension, such as `w2, sxtw`. Its value is `option:Rm`. */
export function extendedRegister({ bits: registerBits }: Width): OperandKind {
  return fromFields(["option", "Rm"], () => {
    const [w, x, extension] = [generalRegister("w")(5), generalRegister("x")(5), choice(EXTENSIONS)(3)];
    const takesX = (option: number): boolean => registerBits === 64 && (option & 3) === 3;
    return {
      allowed: `a W register and an extension such as uxtw${registerBits === 64 ? ", or an X register and uxtx or sxtx" : ""}`,
      decode: (bits) => bits,
      print: (bits) => `${(takesX(bits >> 5) ? x : w).print(bits & 31)}, ${EXTENSIONS[bits >> 5]}`,
      parse(scanner) {
        const narrow = w.parse(scanner);
        const Rm = narrow ?? x.parse(scanner);
        const option = Rm !== undefined && scanner.accept(",") ? extension.parse(scanner) : undefined;
        if (Rm === undefined || option === undefined) return undefined;
        return takesX(option) === (narrow === undefined) ? (option << 5) | Rm : undefined;
      },
      registers: (bits) => x.registers?.(bits & 31) ?? [],
    };
  });
}
