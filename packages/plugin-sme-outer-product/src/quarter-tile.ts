import {
  type Condition,
  type Expression,
  fromLane,
  fromRow,
  type Lanes,
  lanewise,
  negate,
  perRow,
  select,
  tile,
  z,
} from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, list, register } from "@bfsim/registry";
import { sizeBit, type TileShape, tileShapes } from "./tile-shape.js";

/** N and M say whether `Zn` and `Zm` are lists. The tile's right half uses `Zn`'s second, and its lower half `Zm`'s. */
function quarterTiles(mnemonic: string, S: 0 | 1, shape: TileShape, N: number, M: number): Instruction {
  const { size, split } = shape;
  return defineInstruction({
    syntax: `${mnemonic} <ZAda>.${size}, <Zn>${N ? "" : ".h"}, <Zm>${M ? "" : ".h"}`,
    encoding: `10000001 00 ${sizeBit(shape)} ${M} Zm:3 0 000000 ${N} Zn:3 0 ${S} ${shape.tileBits}`,
    operands: {
      Zn: N ? list(2, "h") : register("z", { step: 2 }),
      Zm: M ? list(2, "h", { first: 16 }) : register("z", { first: 16, step: 2 }),
    },
    requires: shape.requires("sme-mop4"),
    bind: ({ ZAda, Zn, Zm }, cpu) => {
      const to = tile(ZAda, size);
      const half = cpu.streamingBytes / to.elementBytes / 2;
      const factors = (first: number, view: (lanes: Lanes) => Lanes, useSecond?: Condition): Expression[] =>
        split(z(first, "h")).map((lanes, at) =>
          useSecond ? select(useSecond, view(split(z(first + 1, "h"))[at]), view(lanes)) : view(lanes),
        );
      const ofRow = factors(Zn, perRow, N ? fromLane(half) : undefined);
      const ofColumn = factors(Zm, (lanes) => lanes, M ? fromRow(half) : undefined);
      return lanewise(cpu, { to, value: shape.accumulate(to, ...(S ? ofRow.map(negate) : ofRow), ...ofColumn) });
    },
  });
}

export const quarterTile: FormGroup = defineGroup({
  mnemonics: "bfmop4a bfmop4s",
  encodings: ["10000001 00xxxxx0 000000"],
  forms: () =>
    tileShapes.map((shape) =>
      [0, 1].map((N) =>
        [0, 1].map((M) => [quarterTiles("bfmop4a", 0, shape, N, M), quarterTiles("bfmop4s", 1, shape, N, M)]),
      ),
    ),
});
