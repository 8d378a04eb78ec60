import { expect, test } from "vitest";
import { parseCpu, State } from "../src/index.js";

test("max has everything but FEAT_SME_FA64, and a plugin's features too", () => {
  const max = parseCpu("max", [{ name: "acme", title: "FEAT_ACME" }]);
  expect(["sme2p2", "sve-bfscale", "acme", "sme-fa64"].map(max.has)).toEqual([true, true, true, false]);
});

test("adding a feature adds what it needs", () => {
  expect(parseCpu("apple-m4+sme-b16b16").names).toEqual(["afp", "bf16", "sme", "sme-b16b16", "sme2", "sve-b16b16"]);
  expect(parseCpu("Neoverse-V1+SVE-BFSCALE").names).toEqual(["bf16", "sve", "sve-b16b16", "sve-bfscale", "sve2"]);
});

test("removing a feature removes what needs it, unless another serves", () => {
  expect(["sve2p2", "sve-b16b16"].map(parseCpu("max+nosve").has)).toEqual([false, true]);
  expect(parseCpu("max+nosve+nosme2").names).toEqual(["afp", "bf16", "ebf16", "fp8", "sme"]);
});

test("a mistyped name gets a suggestion", () => {
  expect(() => parseCpu("aple-m4")).toThrow('unknown CPU "aple-m4"; did you mean "apple-m4"?');
  expect(() => parseCpu("max+nosem2")).toThrow('unknown feature "sem2"; did you mean "sme2"?');
});

test("streaming mode needs SME", () => {
  expect(() => State.fromJSON({ sm: true }, "neoverse-v2")).toThrow(
    "sm: cannot be on, since neoverse-v2 lacks FEAT_SME",
  );
});
