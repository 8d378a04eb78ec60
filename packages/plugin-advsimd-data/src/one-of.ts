import type { OperandKind } from "@bfsim/registry";

/** A constant that other operands have already settled. `values` has it for each bit pattern that is not reserved. */
export function oneOf(values: Readonly<Record<number, number>>): OperandKind {
  return () => ({
    allowed: Object.values(values).join(" or "),
    decode: (bits) => values[bits],
    print: (bits) => `${values[bits]}`,
    parse(scanner) {
      const written = Number(scanner.constant());
      return Object.keys(values)
        .map(Number)
        .find((bits) => values[bits] === written);
    },
  });
}
