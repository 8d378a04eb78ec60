// QEMU lacks the sparse outer products. Each column must equal that of the dense sibling, given the values that it takes.
import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sme-outer-product";
import { expect, test } from "vitest";

const SVL = 256;
const BITS = { b: 8, h: 16, s: 32 };

let seed = 1;
function randomLanes(letter) {
  return Array.from({ length: SVL / BITS[letter] }, () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed >>> (32 - BITS[letter]);
  });
}

/** Of each run of four values the first two whose bits are set, or of just two values the first. Zeros fill the rest. */
function taken(values, bits) {
  const run = Math.min(values.length, 4);
  const result = [];
  for (let start = 0; start < values.length; start += run) {
    const offered = values.slice(start, start + run).filter((_, at) => bits[start + at]);
    result.push(...[...offered, 0, 0].slice(0, run / 2));
  }
  return result;
}

test.each([
  ["bf", "h", "h"],
  ["bf", "s", "h"],
  ["f", "h", "h"],
  ["f", "s", "h"],
  ["f", "s", "s"],
  ["f", "h", "b"],
  ["f", "s", "b"],
  ["s", "s", "h"],
  ["u", "s", "h"],
  ["s", "s", "b"],
  ["u", "s", "b"],
  ["su", "s", "b"],
  ["us", "s", "b"],
])("%stmopa to .%s from .%s", (prefix, wide, narrow) => {
  const state = { sm: true, za: true, "p0.b": 1, fpmr: "0x1" };
  const machine = new Machine({ plugins: [plugin], svl: SVL, state });
  const [size, ways] = [SVL / BITS[wide], BITS[wide] / BITS[narrow]];
  for (const index of [0, 1, 2, 3]) {
    const [first, second, columns] = [narrow, narrow, narrow].map(randomLanes);
    const [control, addends] = ["b", wide].map(randomLanes);
    const tileAfter = (text) => {
      for (let row = 0; row < size; row++) machine.state.setBits(`za1.${wide}[${row}]`, addends);
      machine.run([machine.registry.parse(text)]);
      return Array.from({ length: size }, (_, row) => machine.state.bits(`za1.${wide}[${row}]`));
    };
    for (const [name, lanes] of Object.entries({ z2: first, z3: second, z4: columns })) {
      machine.state.setBits(`${name}.${narrow}`, lanes);
    }
    machine.state.setBits("z29.b", control);
    const sparse = tileAfter(`${prefix}tmopa za1.${wide}, { z2.${narrow}, z3.${narrow} }, z4.${narrow}, z29[${index}]`);

    const controlBits = control.flatMap((byte) => Array.from({ length: 8 }, (_, bit) => (byte >> bit) & 1));
    for (let column = index % 2; column < size; column += 2) {
      const bits = controlBits.slice(2 * ways * (index * size + column));
      const valuesOf = (row) => [first, second].flatMap((lanes) => lanes.slice(ways * row, ways * (row + 1)));
      machine.state.setBits(
        `z5.${narrow}`,
        sparse.flatMap((_, row) => taken(valuesOf(row), bits)),
      );
      const dense = tileAfter(`${prefix}mopa za1.${wide}, p0/m, p0/m, z5.${narrow}, z4.${narrow}`);
      expect(sparse.map((row) => row[column])).toEqual(dense.map((row) => row[column]));
    }
  }
});
