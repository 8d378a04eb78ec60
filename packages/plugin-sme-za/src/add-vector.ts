import { add, and, p, perRow, set, tile, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";

function addToTile(mnemonic: string, V: number, sz: number): Instruction {
  const [type, letter] = sz ? (["i64", "d"] as const) : (["i32", "s"] as const);
  return defineInstruction({
    syntax: `${mnemonic} <ZAda>.${letter}, <Pn>/m, <Pm>/m, <Zn>.${letter}`,
    encoding: `11000000 1 ${sz} 01000 ${V} Pm:3 Pn:3 Zn:5 00 ${sz ? "ZAda:3" : "0 ZAda:2"}`,
    requires: { features: [sz ? "sme-i16i64" : "sme"], mode: modes.streamingWithZa },
    behaviour({ ZAda, Pn, Pm, Zn }, context) {
      const to = tile(context, ZAda, type);
      const addend = V ? perRow(z(Zn, type)) : z(Zn, type);
      return set(to, add(to, addend), { when: and(perRow(p(Pn, type)), p(Pm, type)) });
    },
  });
}

/** Adds a vector to each row or column of a tile, as integers. Kernels use it to put a bias in a tile of zeros. */
export const addVector: FormGroup = defineGroup({
  mnemonics: "addha addva",
  encodings: ["11000000 1x01000"],
  forms: () => [0, 1].map((sz) => ["addha", "addva"].map((mnemonic, V) => addToTile(mnemonic, V, sz))),
});
