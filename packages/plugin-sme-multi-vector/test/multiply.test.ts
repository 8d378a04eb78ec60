// QEMU lacks FMUL on lists. It must give the bits and the flags of SVE's FMUL on each register.
import { Machine } from "@bfsim/core";
import { expect, test } from "vitest";

/** The default; toward negative with FZ and FZ16; AH with DN. */
const CONTROLS = ["0x0", "0x1880000", "0x2000002"];

let seed = 1;
/** One halfword in four is a corner, so that each format gets zeros, subnormals, infinities and NaNs. */
function randomHalfword() {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return (seed & 0x3000) === 0 ? [0, 0x7c00, 0x7f80, 0xfff0][seed >>> 30] : seed >>> 16;
}

const forms = [..."hsd"].flatMap((letter) => [2, 4].flatMap((count) => [0, 1].map((step) => [letter, count, step])));

test.each(forms)("FMUL of .%s lanes, on %i registers, with Zm stepping by %i", (letter, count, step) => {
  const list = (first) => `{ z${first}.${letter} - z${first + count - 1}.${letter} }`;
  for (const fpcr of CONTROLS) {
    const sources = Array.from({ length: 8 }, () => Array.from({ length: 32 }, randomHalfword));
    const after = (lines) => {
      const machine = new Machine({ svl: 512, state: { sm: true, fpcr } });
      for (const [r, lanes] of sources.entries()) machine.state.setBits(`z${4 + r}.h`, lanes);
      machine.run(lines.map((line) => machine.registry.parse(line)));
      return [machine.state.get("fpsr"), [0, 1, 2, 3].map((r) => machine.state.bits(`z${r}.h`))];
    };
    const each = Array.from(
      { length: count },
      (_, r) => `fmul z${r}.${letter}, z${4 + r}.${letter}, z${8 + step * r}.${letter}`,
    );
    expect(after([`fmul ${list(0)}, ${list(4)}, ${step ? list(8) : `z8.${letter}`}`])).toEqual(after(each));
  }
});
