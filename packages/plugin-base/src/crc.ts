import { defineOperation, set, unsigned, x } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { binary } from "./fields.js";
import { needing } from "./requirements.js";

/** The polynomials of CRC-32 and CRC-32C. Their bits are reversed, since data is taken from its lowest bit up. */
const POLYNOMIALS = [0xedb8_8320, 0x82f6_3b78];

/** What each value of the low byte leaves after eight steps of division. */
function remaindersOf(polynomial: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? polynomial : 0);
    return remainder;
  });
}

function checksums(polynomial: number, C: number): Instruction[] {
  const remainders = remaindersOf(polynomial);
  const name = C ? "crc32c" : "crc32";
  return [..."bhwx"].map((letter, sz) => {
    const type = unsigned(1 << sz);
    const update = defineOperation({
      name,
      operands: ["u32", type],
      result: "u32",
      compute: () => (before: bigint, data: bigint) => {
        let crc = Number(before);
        for (let at = 0n; at < 8 << sz; at += 8n)
          crc = (crc >>> 8) ^ remainders[(crc & 255) ^ Number((data >> at) & 255n)];
        return BigInt(crc);
      },
    });
    return defineInstruction({
      syntax: `${name}${letter} <Wd>, <Wn>, ${letter === "x" ? "<Xm>" : "<Wm>"}`,
      encoding: `${letter === "x" ? 1 : 0} 0 0 11010110 Rm:5 010 ${C} ${binary(sz, 2)} Rn:5 Rd:5`,
      requires: needing("crc"),
      behaviour: ({ Rd, Rn, Rm }) => set(x(Rd, "u32"), update(x(Rn, "u32"), x(Rm, type))),
    });
  });
}

export const crc: FormGroup = defineGroup({
  mnemonics: "crc32b crc32cb crc32ch crc32cw crc32cx crc32h crc32w crc32x",
  encodings: ["x0011010 110xxxxx 010"],
  forms: () => POLYNOMIALS.map(checksums),
});
