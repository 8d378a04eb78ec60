import { describe, expect, test } from "vitest";
import { FIZ, FZ, FZ16, model } from "./float-model.js";
import { ADDRESS, prepare } from "./machine.js";

const AH = 2;
const NEP = 4;
const CONTROLS = [0, 1 << 22, 2 << 22, 3 << 22, FZ, FIZ, FZ16, AH | NEP, AH | FZ, AH | FIZ];

/** Zeros, subnormals, neighbours of one and of half its last place, the greatest number, infinities and NaNs. */
function cornersOf({ exponent, fraction }) {
  const normal = 1n << fraction;
  const infinity = ((1n << exponent) - 1n) * normal;
  const one = ((1n << (exponent - 1n)) - 1n) * normal;
  const tie = one - (fraction + 1n) * normal;
  const sizes = [0n, 1n, normal, normal + 1n, one, one + 1n, tie, tie + 1n, infinity - 1n, infinity];
  const nans = [infinity + 1n, infinity + normal - 1n];
  return [...sizes, ...nans].flatMap((size) => [size, size + infinity + normal]);
}

describe.each([
  ["bf", "h", { exponent: 8n, fraction: 7n }],
  ["f", "h", { exponent: 5n, fraction: 10n }],
  ["f", "s", { exponent: 8n, fraction: 23n }],
  ["f", "d", { exponent: 11n, fraction: 52n }],
])("ld%s and st on %s registers", (stem, letter, format) => {
  const corners = cornersOf(format);
  const pairs = corners.flatMap((old) => corners.map((operand) => [old, operand]));

  test.each(["add", "max", "min", "maxnm", "minnm"])("%s agrees with the model, in each ordering", (operation) => {
    const { state, run, memory } = prepare();
    const forms = [
      ...["", "a", "l", "al"].map((ordering) => `ld${stem}${operation}${ordering} ${letter}0, ${letter}1, [x9]`),
      ...["", "l"].map((ordering) => `st${stem}${operation}${ordering} ${letter}0, [x9]`),
    ];
    const wrong = [];
    for (const [row, fpcr] of CONTROLS.entries()) {
      state.set("fpcr", fpcr);
      // Each control gets every fifth pair, and each form a sixth of those.
      for (let at = row % 5; at < pairs.length; at += 5) {
        const [old, operand] = pairs[at];
        const source = forms[at % forms.length];
        state.memory.write(ADDRESS, BigUint64Array.of(old));
        state.setBits("z0.d", [operand, 1n, 1n, 1n]);
        state.setBits("z1.d", [1n, 1n, 1n, 1n]);
        run(source);
        const found = [memory()[0], state.get("fpsr"), ...new BigUint64Array(state.bytes("z1").slice().buffer)].join();
        const loaded = source.startsWith("ld") ? [old, 0, 0, 0] : [1, 1, 1, 1];
        const expected = [model(format, operation, old, operand, fpcr), 0, ...loaded].join();
        if (found !== expected) wrong.push({ source, fpcr, old, operand, found, expected });
      }
    }
    expect(wrong.slice(0, 3)).toEqual([]);
  });
});

test("in streaming mode, with one register as operand and destination", () => {
  const { state, run, memory } = prepare();
  run("smstart sm");
  state.memory.write(ADDRESS, Uint16Array.of(0x3f80, 0xabcd));
  state.setBits("z0.h", Array(state.bits("z0.h").length).fill(0x4000));
  run("ldbfadd h0, h0, [x9]");
  expect([memory()[0], state.bits("z0.h")[0]]).toEqual([0xabcd_4040n, 0x3f80]);
});
