import { fromFields, type OperandKind } from "@bfsim/registry";

/** The 16 bits of MOVZ, MOVN and MOVK, and their shift. Its value is `hw:imm16`. */
export const halfword: OperandKind = fromFields(["hw", "imm16"], (width) => {
  const highestShift = 16 * (2 ** (width - 16) - 1);
  return {
    allowed: `0 to 65535, with a shift of lsl #0 to #${highestShift} in steps of 16`,
    decode: (bits) => bits,
    print: (bits) => `${bits & 0xffff}${bits >> 16 ? `, lsl #${16 * (bits >> 16)}` : ""}`,
    parse(scanner) {
      const value = Number(scanner.constant());
      if (!(value >= 0 && value <= 0xffff)) return undefined;
      const shift = scanner.match(/, *lsl\b *#?/y) ? Number(scanner.constant()) : 0;
      return shift >= 0 && shift <= highestShift && shift % 16 === 0 ? (shift << 12) | value : undefined;
    },
  };
});
