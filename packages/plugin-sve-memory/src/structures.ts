import { deinterleave, interleave, load, p, set, store, unsigned, z } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms, list, modes } from "@bfsim/registry";
import { type Access, bothAddressingModes, wholeVector } from "./addressing.js";
import { sve } from "./requirements.js";
import { ELEMENT_LETTERS, SIZES, twoBits } from "./sizes.js";
import { headOf } from "./widths.js";

/** Bits 31 to 13 of a load and of a store, each with an immediate and with an index register. */
function opcodes(count: number, size: number): Record<"load" | "store", string[]> {
  const num = twoBits(count - 1);
  const msz = twoBits(size);
  if (size === 4) {
    return {
      load: [`1010010 ${num} 00 1 imm:4 111`, `1010010 ${num} 01 Rm:5 100`],
      store: [`11100100 ${num} 00 imm:4 000`, `11100100 ${num} 1 Rm:5 000`],
    };
  }
  return {
    load: [`1010010 ${msz} ${num} 0 imm:4 111`, `1010010 ${msz} ${num} Rm:5 110`],
    store: [`1110010 ${msz} ${num} 1 imm:4 111`, `1110010 ${msz} ${num} Rm:5 011`],
  };
}

function structure(count: number, size: number, direction: "load" | "store"): Forms {
  const type = unsigned(1 << size);
  const access: Access = {
    syntax: headOf(`${direction === "load" ? "ld" : "st"}${count}`, { memory: size }),
    operands: { Zt: list(count, ELEMENT_LETTERS[size]) },
    requires: size === 4 ? { features: ["sve2p1|sme2p1"], mode: modes.sve } : sve,
    size,
    step: count,
    bytesInMemory: wholeVector,
    behaviour({ Zt, Pg }, address, { vectorBytes }) {
      const members = Array.from({ length: count }, (_, r) => z(Zt + r, type));
      const elements = { count: vectorBytes >> size, group: count, when: p(Pg, type) };
      if (direction === "store") return store(address, interleave(...members), elements);
      return deinterleave(load(type, address, elements), count).map((lanes, r) => set(members[r], lanes));
    },
  };
  return bothAddressingModes(
    access,
    opcodes(count, size)[direction].map((opcode) => `${opcode} Pg:3 Rn:5 Zt:5`),
  );
}

export const structures: FormGroup = defineGroup({
  mnemonics: `ld2b ld2d ld2h ld2q ld2w ld3b ld3d ld3h ld3q ld3w ld4b ld4d ld4h ld4q ld4w st2b st2d st2h st2q st2w
    st3b st3d st3h st3q st3w st4b st4d st4h st4q st4w`,
  encodings: ["1010010x x01xxxxx 100", "1010010x xxxxxxxx 11", "11100100 xxxxxxxx 000", "1110010x xxxxxxxx x11"],
  forms: () =>
    [2, 3, 4].map((count) =>
      [...SIZES, 4].map((size) => [structure(count, size, "load"), structure(count, size, "store")]),
    ),
});
