import { choice, fromFields, type OperandKind, type Prefixable, register } from "@bfsim/registry";

/** A size is the base-2 logarithm of an element's bytes. */
export const SIZES = [0, 1, 2, 3];
export const LETTERS = "bhsdq";

/** The fixed bits of an encoding that hold `value`. */
export function binary(value: number, width = 2): string {
  return value.toString(2).padStart(width, "0");
}

/** The operand `T`, for a form that has only the sizes from `least` to `most`. */
export function sizes(least: number, most: number): OperandKind {
  return choice(SIZES.map((size) => (size >= least && size <= most ? LETTERS[size] : undefined)));
}

export const T = sizes(0, 3);

/** The letter of elements that are half as wide as those of `T`. */
export const narrowT = fromFields(["T"], choice([undefined, "b", "h", "s"]));

/** A general register is W for elements of up to 32 bits and X for 64, so an instruction with one has two forms. */
export const GENERAL_WIDTHS = [
  { R: "W", T: sizes(0, 2) },
  { R: "X", T: sizes(3, 3) },
];

/** A scalar register of the size `T`, such as `h3`, in the field `Vn`. */
export const scalarOfT: OperandKind = fromFields(["T", "Vn"], () => {
  const bySize = SIZES.map((size) => register(LETTERS[size])(5));
  return {
    allowed: "b0 to b31, h0 to h31, s0 to s31 or d0 to d31, as the element size says",
    decode: (field) => field & 31,
    print: (field) => bySize[field >> 5].print(field & 31),
    parse(scanner) {
      const match = scanner.match(/([bhsd])([12]?\d|3[01])\b/y);
      return match ? 32 * LETTERS.indexOf(match[1]) + Number(match[2]) : undefined;
    },
    registers: (number) => [`z${number}`],
  };
});

/** The bits of a field, from the top: an index, then a one, and then `size` zeros. */
export function indexAboveSize(width: number, size: number): string[] {
  return [...Array(width - size - 1).fill("index:1"), "1", ...Array(size).fill("0")];
}

/** A predicated form of this size, or by default of the size `T`, that may follow MOVPRFX. */
export function prefixableUnderPg(destination: string, size?: number): Prefixable {
  return { destination, predicate: "Pg", elementBytes: (operands) => 1 << (size ?? operands.T) };
}

/** Bits 23 to 16 of a form whose index picks one of 8, 4 or 2 pieces of each 128-bit segment of Zm. */
export function indexAmong(pieces: number): string {
  return pieces === 8 ? "0 index:1 1 index:2 Zm:3" : pieces === 4 ? "10 1 index:2 Zm:3" : "11 1 index:1 Zm:4";
}
