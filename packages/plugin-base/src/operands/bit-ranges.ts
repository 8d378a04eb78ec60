// How the aliases of SBFM, BFM and UBFM write `immr:imms`.

import { fromFields, type OperandKind, type Scanner } from "@bfsim/registry";
import type { Width } from "../width.js";

interface Notation {
  readonly allowed: string;
  print(immr: number, imms: number): string;
  parse(scanner: Scanner): [immr: number, imms: number] | undefined;
}

function bitRange({ bits: size }: Width, { allowed, print, parse }: Notation): OperandKind {
  return fromFields(["immr", "imms"], () => ({
    allowed,
    decode: (bits) => bits,
    print: (bits) => print(Math.floor(bits / size), bits % size),
    parse(scanner) {
      const fields = parse(scanner);
      return fields && fields[0] * size + fields[1];
    },
  }));
}

function readBetween(scanner: Scanner, lowest: number, highest: number): number | undefined {
  const value = Number(scanner.constant());
  return value >= lowest && value <= highest ? value : undefined;
}

export function leftShift(width: Width): OperandKind {
  const top = width.bits - 1;
  return bitRange(width, {
    allowed: `0 to ${top}`,
    print: (_, imms) => `${top - imms}`,
    parse(scanner) {
      const amount = readBetween(scanner, 0, top);
      return amount === undefined ? undefined : [-amount & top, top - amount];
    },
  });
}

/** `lsb, #width`: where an inserted field goes, or where an extracted one comes from. */
export function lsbAndWidth(width: Width, direction: "insert" | "extract"): OperandKind {
  const { bits } = width;
  return bitRange(width, {
    allowed: `a lowest bit and a width that stay within ${bits} bits`,
    print: (immr, imms) =>
      direction === "insert" ? `${-immr & (bits - 1)}, #${imms + 1}` : `${immr}, #${imms - immr + 1}`,
    parse(scanner) {
      const lsb = readBetween(scanner, 0, bits - 1);
      if (lsb === undefined || !scanner.match(/, *#?/y)) return undefined;
      const size = readBetween(scanner, 1, bits - lsb);
      if (size === undefined) return undefined;
      return direction === "insert" ? [-lsb & (bits - 1), size - 1] : [lsb, lsb + size - 1];
    },
  });
}
