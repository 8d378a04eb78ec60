import { bitsFor, inSteps, type OperandKind } from "../operand.js";

export interface ImmediateOptions {
  readonly signed?: boolean;
  /** The value is `bias + scale * field`. By default 1, and it may be negative. */
  readonly scale?: number;
  readonly bias?: number;
  /** Print values other than 0 with `0x`. */
  readonly hex?: boolean;
}

function signExtend(bits: number, width: number): number {
  return (bits << (32 - width)) >> (32 - width);
}

/** A constant expression. A `#` before it is accepted whether the syntax has one or not. */
export function immediate({ signed = false, scale = 1, bias = 0, hex = false }: ImmediateOptions = {}): OperandKind {
  return (width) => {
    const lowest = signed ? -(2 ** (width - 1)) : 0;
    const ends = [lowest, lowest + 2 ** width - 1].map((field) => bias + scale * field);
    const decode = (bits: number): number => (bias + scale * (signed ? signExtend(bits, width) : bits)) | 0;
    return {
      allowed: `${Math.min(...ends)} to ${Math.max(...ends)}${inSteps(scale)}`,
      decode,
      print: (bits) => (hex && decode(bits) > 0 ? `0x${decode(bits).toString(16)}` : `${decode(bits)}`),
      parse(scanner) {
        scanner.accept("#");
        const steps = bitsFor(Number(scanner.constant()), ends[0], scale, width);
        return steps === undefined ? undefined : (steps + lowest) & (2 ** width - 1);
      },
    };
  };
}

/** The index in `z0.h[3]`, which takes no `#`. */
export const laneIndex: OperandKind = (width) => ({
  ...immediate()(width),
  parse: (scanner) => bitsFor(Number(scanner.constant()), 0, 1, width),
});

/** `count` consecutive offsets such as `6:7`, starting at a multiple of `count`. Its value is the first. */
export function offsetRange(count: number): OperandKind {
  return (width) => {
    const print = (bits: number): string => `${count * bits}:${count * bits + count - 1}`;
    return {
      allowed: `${print(0)} to ${print(2 ** width - 1)}${inSteps(count)}`,
      decode: (bits) => count * bits,
      print,
      parse(scanner) {
        const first = Number(scanner.constant());
        const last = scanner.accept(":") ? Number(scanner.constant()) : undefined;
        return last === first + count - 1 ? bitsFor(first, 0, count, width) : undefined;
      },
    };
  };
}

/** One name for each bit pattern, where `undefined` reserves one. Its value is the bits. */
export function choice(names: readonly (string | undefined)[], synonyms: Record<string, number> = {}): OperandKind {
  return () => {
    const named = names.flatMap((name, bits) => (name === undefined ? [] : [[name.toLowerCase(), bits] as const]));
    const bitsByName = new Map([...named, ...Object.entries(synonyms)]);
    return {
      allowed: `one of ${named.map(([name]) => name).join(", ")}`,
      decode: (bits) => (names[bits] === undefined ? undefined : bits),
      print: (bits) => `${names[bits]}`,
      parse: (scanner) => bitsByName.get(scanner.match(/\w+/y)?.[0] ?? ""),
    };
  };
}

/** A condition code. Its value is what `conditionTable` takes. */
export const condition: OperandKind = /* @__PURE__ */ choice(
  ["eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le", "al", "nv"],
  // After the first two come SVE's names for the results of a predicate test.
  { cs: 2, cc: 3, none: 0, any: 1, nlast: 2, last: 3, first: 4, nfrst: 5, pmore: 8, plast: 9, tcont: 10, tstop: 11 },
);

/**
 * A label, or a constant distance from this instruction, in units of `scale` bytes. A scale of 4096
 * counts between pages, as ADRP does. Its value is the distance in bytes.
 */
export function label(scale: number): OperandKind {
  return (width) => {
    const reach = scale * 2 ** (width - 1);
    const decode = (bits: number): number => scale * signExtend(bits, width);
    return {
      allowed: `a label or distance from ${-reach} to ${reach - scale}${inSteps(scale)}`,
      decode,
      print: (bits) => `#${decode(bits)}`,
      parse(scanner) {
        scanner.accept("#");
        const target = scanner.expression();
        if (!target) return undefined;
        const keep = scale === 4096 ? ~0xfffn : ~0n;
        const distance = target.isAddress
          ? (target.value & keep) - ((scanner.context.address ?? 0n) & keep)
          : target.value;
        const steps = bitsFor(Number(BigInt.asIntN(64, distance)), -reach, scale, width);
        return steps === undefined ? undefined : steps ^ (1 << (width - 1));
      },
    };
  };
}
