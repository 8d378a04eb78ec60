import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, State } from "../src/index.js";

const name = fc.oneof(
  fc.constantFrom("vl", "svl", "sm", "za", "fpcr", "fpsr", "fpmr", "nzcv", "sp", "pc", "__proto__", "constructor"),
  fc.stringMatching(/^(z|p|x|w|za)\d{1,2}(\.[bhsdq])?(\[\d{1,2}\])?$/),
  fc.stringMatching(/^(za|mem)\[(0x|-)?[\df]{0,18}\](\.[hs])?$/),
  fc.string(),
);
const value = fc.oneof(
  fc.jsonValue({ maxDepth: 2 }),
  fc.constantFrom(128, 2048, true, "00".repeat(16), "ff".repeat(64), "1,nan,-inf", "0x7f81", "1e999", ""),
  fc.stringMatching(/^[-\dxa-f.,]{0,20}$/),
);

test("any JSON gives a state that reads back the same, or an InputError", () => {
  let accepted = 0;
  const property = fc.property(fc.oneof(fc.dictionary(name, value, { maxKeys: 3 }), fc.jsonValue()), (json) => {
    let written: object;
    try {
      written = State.fromJSON(json).toJSON();
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return;
    }
    accepted++;
    expect(State.fromJSON(written).toJSON()).toEqual(written);
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
  expect(accepted).toBeGreaterThan(200);
});
