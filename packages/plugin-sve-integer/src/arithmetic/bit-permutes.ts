import { bitsOf, defineOperation } from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Instruction } from "@bfsim/registry";
import { unsignedOf } from "../elements.js";
import { type Binary, unpredicated } from "../shapes.js";

/** From the places of a mask's ones and of its zeros, each lowest first, the moves of single bits. */
type Moves = (ones: number[], zeros: number[]) => (readonly [from: number, to: number])[];

function moveBits(data: bigint, mask: bigint, width: number, moves: Moves): bigint {
  const places: number[][] = [[], []];
  for (let place = 0; place < width; place++) places[Number((mask >> BigInt(place)) & 1n)].push(place);
  const [zeros, ones] = places;
  return moves(ones, zeros).reduce((result, [from, to]) => result | (((data >> BigInt(from)) & 1n) << BigInt(to)), 0n);
}

function bitPermute(name: string, opc: string, moves: Moves): Instruction {
  const operation: Binary = (n, m) => {
    const { type } = n;
    const compute = () => (data: bigint, mask: bigint) => moveBits(data, mask, bitsOf(type), moves);
    return defineOperation({ name, operands: [type, type], result: type, compute })(n, m);
  };
  return unpredicated(name, `01000101 T:2 0 Zm:5 1011 ${opc}`, unsignedOf, operation, {
    requires: {
      features: ["sve-bitperm|ssve-bitperm"],
      mode: { nonStreaming: "sve", streaming: "ssve-bitperm", za: false },
    },
  });
}

export const bitPermutes: FormGroup = defineGroup({
  mnemonics: "bdep bext bgrp",
  encodings: ["01000101 xx0xxxxx 1011"],
  forms: () => [
    bitPermute("bext", "00", (ones) => ones.map((place, rank) => [place, rank])),
    bitPermute("bdep", "01", (ones) => ones.map((place, rank) => [rank, place])),
    bitPermute("bgrp", "10", (ones, zeros) => [...ones, ...zeros].map((place, rank) => [place, rank])),
  ],
});
