import { constant, type Expression, unsigned } from "@bfsim/behaviour";
import { decodeBitmask, encodeBitmask, immediate, type OperandKind } from "@bfsim/registry";

/** The element's bits, if `value` has no more above them than a sign would give. */
function asElement(value: bigint, size: number): bigint | undefined {
  const above = value >> BigInt(8 << size);
  return above === 0n || above === -1n ? BigInt.asUintN(8 << size, value) : undefined;
}

/** The nine bits `sh:imm8` for a value, if it is a byte or 256 times one. */
function shiftedBits(value: bigint, signed: boolean): number | undefined {
  const byte = (part: bigint): bigint => (signed ? BigInt.asIntN(8, part) : BigInt.asUintN(8, part));
  if (byte(value) === value) return Number(value & 255n);
  return byte(value >> 8n) << 8n === value ? 256 + Number((value >> 8n) & 255n) : undefined;
}

/** A byte, which for elements wider than one may be shifted left by 8. */
export function shiftedByte(size: number, signed: boolean): OperandKind {
  const decode = (field: number): number => (signed ? (field << 24) >> 24 : field & 255) << (8 * (field >> 8));
  return () => ({
    allowed: `${signed ? "-128 to 127" : "0 to 255"}${size > 0 ? ", or 256 times that" : ""}`,
    decode,
    print: (field) => (field === 256 ? "0, lsl #8" : `${decode(field)}`),
    parse(scanner) {
      scanner.accept("#");
      const written = scanner.constant();
      const shift = scanner.match(/, *lsl\b *#?/y) ? scanner.constant() : 0n;
      if (written === undefined || (shift !== 0n && shift !== 8n)) return undefined;
      const element = asElement(written << shift, size);
      // Of the values that wrap round an element, LLVM refuses the one that would become zero.
      if (element === 0n && written !== 0n) return undefined;
      if (element === undefined) return undefined;
      const field =
        written === 0n && shift
          ? 256
          : shiftedBits(signed ? BigInt.asIntN(8 << size, element) : written << shift, signed);
      return field !== undefined && field < (size > 0 ? 512 : 256) ? field : undefined;
    },
  });
}

function repeated(element: bigint, size: number): bigint {
  return element * ((2n ** 64n - 1n) / (2n ** BigInt(8 << size) - 1n));
}

/** The element that a logical immediate repeats, if it does at this size. */
function bitmaskElement(field: number, size: number): bigint | undefined {
  const value = decodeBitmask(field);
  if (value === undefined) return undefined;
  const element = BigInt.asUintN(8 << size, value);
  return repeated(element, size) === value ? element : undefined;
}

/** Whether DUP's immediate, at any element size, can give the same vector as this logical immediate. */
export function isShiftedByte(field: number): boolean {
  return [0, 1, 2, 3].some((size) => {
    const element = bitmaskElement(field, size);
    return element !== undefined && shiftedBits(BigInt.asIntN(8 << size, element), true) !== undefined;
  });
}

/** A logical immediate, as an element or its complement. MOV prints those that fit 16 bits in decimal. */
export function bitmask(size: number, style: "hex" | "mov" | "inverted" = "hex"): OperandKind {
  return () => ({
    allowed: "a repeated, rotated run of ones",
    decode: (field) => (bitmaskElement(field, size) === undefined ? undefined : field),
    print(field) {
      const element = bitmaskElement(field, size) ?? 0n;
      const signed = BigInt.asIntN(8 << size, element);
      if (style === "mov" && BigInt.asIntN(16, signed) === signed) return `${signed}`;
      return style === "mov" && element <= 0xffffn ? `${element}` : `0x${element.toString(16)}`;
    },
    parse(scanner) {
      scanner.accept("#");
      const written = scanner.constant();
      const element = written === undefined ? undefined : asElement(style === "inverted" ? ~written : written, size);
      return element === undefined ? undefined : encodeBitmask(repeated(element, size));
    },
  });
}

/** A logical immediate as the narrowest element that it repeats, which is how it is printed. */
export function bitmaskConstant(field: number): Expression {
  const size = [0, 1, 2, 3].findIndex((each) => bitmaskElement(field, each) !== undefined);
  return constant(unsigned(1 << size), bitmaskElement(field, size) ?? 0n);
}

/** The two pieces of a field of seven bits, whose highest one gives the size and whose rest give a shift's amount. */
const AMOUNT_FIELDS = [
  ["00", "01 amount:3"],
  ["00", "1 amount:4"],
  ["01", "amount:5"],
  ["1 amount:1", "amount:5"],
];

/** That field, with other bits between its pieces. */
export function amountAround(between: string, size: number): string {
  return AMOUNT_FIELDS[size].join(` ${between} `);
}

/** From 0 to one less than an element's bits. */
export function leftAmount(): OperandKind {
  return immediate();
}

/** From 1 to an element's bits. */
export function rightAmount(size: number): OperandKind {
  return immediate({ scale: -1, bias: 8 << size });
}
