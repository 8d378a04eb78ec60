import { expect, test } from "vitest";
import { readRows } from "../src/data.js";
import { checksum, MODES, NAMES, operandsOf, resultsOf } from "../src/mpfr/functions.js";

const recorded = new Map(readRows("mpfr.tsv").map(([name, ...checksums]) => [name, checksums]));

test.each(NAMES)("%s has MPFR's bits and flags in every mode", (name) => {
  const operands = operandsOf(name);
  expect(MODES.map((mode) => checksum(resultsOf(name, operands, mode)))).toEqual(recorded.get(name));
});
