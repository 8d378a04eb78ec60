import { lane, load, set, startingAt, store, x, z, zt0 } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, modes } from "@bfsim/registry";

const TABLE_BYTES = 64;

const requires = { features: ["sme2"], mode: modes.anyWithZa };

/** Fills one vector's worth of the table. Only a written offset of zero clears the rest, not one that wraps to zero. */
function fromVector(): Instruction {
  return defineInstruction({
    syntax: "movt zt0([<index>, mul vl]), <Zt>",
    encoding: "11000000 0100111 100 index:2 0011111 Zt:5",
    requires: { features: ["sme-lutv2"], mode: modes.streamingWithZa },
    behaviour({ index, Zt }, { vectorBytes }) {
      const count = Math.min(vectorBytes, TABLE_BYTES);
      const part = startingAt(zt0("u8"), (index * count) % TABLE_BYTES);
      return [index === 0 && count < TABLE_BYTES && set(zt0("u8"), 0), set(part, z(Zt, "u8"), { count })];
    },
  });
}

export const moves: FormGroup = defineGroup({
  mnemonics: "ldr movt str zero",
  encodings: ["11000000 01001xxx 0xxx00", "11100001 00x11111 100000"],
  forms: () => [
    defineInstruction({
      syntax: "zero { zt0 }",
      encoding: "11000000 01001000 00000000 00000001",
      requires,
      behaviour: () => set(zt0("u64"), 0),
    }),
    defineInstruction({
      syntax: "ldr zt0, [<Xn|SP>]",
      encoding: "11100001 00 0 11111 100000 Rn:5 00000",
      requires,
      behaviour: ({ Rn }) => set(zt0("u8"), load("u8", x(Rn), { group: TABLE_BYTES })),
    }),
    defineInstruction({
      syntax: "str zt0, [<Xn|SP>]",
      encoding: "11100001 00 1 11111 100000 Rn:5 00000",
      requires,
      behaviour: ({ Rn }) => store(x(Rn), zt0("u8"), { group: TABLE_BYTES }),
    }),
    defineInstruction({
      syntax: "movt <Xt>, zt0[<offset>]",
      encoding: "11000000 0100110 00 offset:3 0011111 Rt:5",
      operands: { offset: immediate({ scale: 8 }) },
      requires,
      behaviour: ({ Rt, offset }) => set(x(Rt), lane(zt0("u64"), offset / 8)),
    }),
    defineInstruction({
      syntax: "movt zt0[<offset>], <Xt>",
      encoding: "11000000 0100111 00 offset:3 0011111 Rt:5",
      operands: { offset: immediate({ scale: 8 }) },
      requires,
      behaviour: ({ Rt, offset }) => set(lane(zt0("u64"), offset / 8), x(Rt)),
    }),
    fromVector(),
  ],
});
