import { fromFields, type OperandKind } from "@bfsim/registry";

/** The 12 bits of ADD and SUB, which may be shifted left by 12. With a `sign` of -1 it is written negated. */
export function shiftedImmediate(sign: 1n | -1n): OperandKind {
  return fromFields(["sh", "imm12"], () => ({
    allowed: `${sign > 0 ? "0 to 4095" : "-4095 to -1"} (or 4096 times that)`,
    decode: (bits) => (bits & 0xfff) << (12 * (bits >> 12)),
    print: (bits) => `${sign * BigInt(bits & 0xfff)}${bits >> 12 ? ", lsl #12" : ""}`,
    parse(scanner) {
      const written = scanner.constant();
      if (written === undefined) return undefined;
      const value = sign * written;
      const shift = scanner.match(/, *lsl\b *#?/y) ? scanner.constant() : 0n;
      if (shift !== 0n && shift !== 12n) return scanner.fail("the shift is lsl #0 or lsl #12");
      if (value < 0n) return undefined;
      if (value < 4096n) return Number(value) | (shift ? 0x1000 : 0);
      return shift === 0n && (value & ~0xfff000n) === 0n ? Number(value >> 12n) | 0x1000 : undefined;
    },
  }));
}
