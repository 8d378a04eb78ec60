// QEMU gets the vertical dot products of FP8 wrong. Each must equal FDOT, once its pairs are laid side by side.
import { Machine } from "@bfsim/core";
import plugin from "@bfsim/plugin-sme-multi-vector";
import { expect, test } from "vitest";

const BYTES = 32;

let seed = 1;
/** Finite in both formats, so that the zeros that fill FDOT's other factors add nothing. */
function randomBytes() {
  return Array.from({ length: BYTES }, () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return ((seed >>> 24) & 0x9f) | 0x20;
  });
}

function zaAfter(text, registers) {
  const state = { sm: true, za: true, x9: "0x3", fpmr: "0x10001" };
  const machine = new Machine({ plugins: [plugin], svl: 8 * BYTES, state });
  for (const [number, bytes] of Object.entries(registers)) machine.state.setBits(`z${number}.b`, bytes);
  // The second run adds to the first.
  machine.run([text, text].map((line) => machine.registry.parse(line)));
  return Array.from({ length: BYTES }, (_, vector) => machine.state.bits(`za[${vector}].s`));
}

test.each([
  ["fvdot", "h", 2, 0],
  ["fvdotb", "s", 4, 0],
  ["fvdott", "s", 4, 2],
])("%s", (mnemonic, letter, ways, first) => {
  const za = `za.${letter}[w9, 2, vgx${ways}]`;
  for (let index = 0; index < 16 / ways; index++) {
    const [upper, lower, m] = [0, 1, 2].map(randomBytes);
    const sideBySide = Array.from({ length: ways }, (_, r) =>
      m.map((_, byte) => [upper, lower][(byte % ways) - first]?.[byte - (byte % ways) + r] ?? 0),
    );
    expect(zaAfter(`${mnemonic} ${za}, { z0.b, z1.b }, z8.b[${index}]`, { 0: upper, 1: lower, 8: m })).toEqual(
      zaAfter(`fdot ${za}, { z0.b - z${ways - 1}.b }, z8.b[${index}]`, { ...sideBySide, 8: m }),
    );
  }
});
