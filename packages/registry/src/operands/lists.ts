import { bitsFor, inSteps, type OperandKind } from "../operand.js";
import type { Scanner } from "../scanner.js";
import { fileOf, readRegisterNumber } from "./registers.js";

export interface ListOptions {
  /** By default `z`. */
  readonly prefix?: "z" | "v" | "p";
  /** The first register for a field of zeros. By default 0. */
  readonly first?: number;
  /** Between the registers that a list may start at. By default 1 for a field that can name any, else the count. */
  readonly step?: number;
  /** A strided list spreads evenly over z0 to z15 or z16 to z31, and its field's top bit says which. */
  readonly strided?: boolean;
}

/**
 * A list such as `{ z4.h - z7.h }`, which wraps at the last register. Its value is its first register's number. With an
 * empty suffix, it is written as `{ z4, z5 }`.
 */
export function list(count: number, suffix: string, options: ListOptions = {}): OperandKind {
  const { prefix = "z", first = 0, strided = false } = options;
  const fileSize = prefix === "p" ? 16 : 32;
  const stride = strided ? 16 / count : 1;
  const members = (start: number): number[] => Array.from({ length: count }, (_, r) => (start + r * stride) % fileSize);
  const name = (number: number): string => `${prefix}${number}${suffix && `.${suffix}`}`;

  return (width) => {
    const step = options.step ?? (2 ** width === fileSize ? 1 : count);
    const decode = (bits: number): number =>
      strided ? 16 * Math.floor(bits / stride) + (bits % stride) : first + step * bits;
    const starts = strided
      ? `z0 to z${stride - 1} or z16 to z${15 + stride}`
      : `${prefix}${first} to ${prefix}${decode(2 ** width - 1)}${inSteps(step)}`;
    const shape = count === 1 ? "register" : strided ? `registers ${stride} apart` : "consecutive registers";
    return {
      allowed: `a list of ${count} ${suffix && `.${suffix} `}${shape}, starting at ${starts}`,
      decode,
      print(bits) {
        const numbers = members(decode(bits));
        const asRange = prefix === "z" && count > 2 && numbers[count - 1] === numbers[0] + count - 1;
        return `{ ${asRange ? `${name(numbers[0])} - ${name(numbers[count - 1])}` : numbers.map(name).join(", ")} }`;
      },
      parse(scanner) {
        // One Z register needs no braces.
        const numbers = readList(scanner, prefix, suffix, fileSize, count === 1 && prefix === "z");
        if (numbers?.length !== count || members(numbers[0]).some((number, r) => number !== numbers[r]))
          return undefined;
        if (!strided) return bitsFor(numbers[0], first, step, width);
        return numbers[0] % 16 < stride ? (numbers[0] >> 4) * stride + (numbers[0] % 16) : undefined;
      },
      registers: (start) => members(start).map((number) => `${fileOf(prefix)}${number}`),
    };
  };
}

function readList(
  scanner: Scanner,
  prefix: string,
  suffix: string,
  fileSize: number,
  bare: boolean,
): number[] | undefined {
  const readMember = (): number | undefined => {
    const number = readRegisterNumber(scanner, prefix);
    if (number === undefined || number >= fileSize) return undefined;
    if (scanner.text[scanner.position] !== ".") return suffix === "" ? number : undefined;
    return suffix !== "" && scanner.accept(`.${suffix}`) ? number : undefined;
  };
  const braced = scanner.accept("{");
  const start = braced || bare ? readMember() : undefined;
  if (start === undefined) return undefined;
  const numbers = [start];
  if (!braced) return numbers;
  if (scanner.accept("-")) {
    const end = readMember();
    if (end === undefined || end === start) return undefined;
    while (numbers.at(-1) !== end) numbers.push((start + numbers.length) % fileSize);
  } else {
    while (scanner.accept(",")) {
      const next = readMember();
      if (next === undefined) return undefined;
      numbers.push(next);
    }
  }
  return scanner.accept("}") ? numbers : undefined;
}
