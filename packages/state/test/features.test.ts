import { expect, test } from "vitest";
import { parseCpu, State } from "../src/index.js";

test("max has everything but FEAT_SME_FA64, and a plugin's features too", () => {
  const max = parseCpu("max", [{ name: "acme", title: "FEAT_ACME" }]);
  expect(["sme2p2", "sve-bfscale", "acme", "sme-fa64"].map(max.has)).toEqual([true, true, true, false]);
});

const lacking = (cpu, other) => parseCpu(other).names.filter((name) => !parseCpu(cpu).has(name));

test("adding a feature adds what it needs", () => {
  expect(lacking("apple-m4", "apple-m4+sme-b16b16")).toEqual(["sme-b16b16", "sve-b16b16"]);
  expect(lacking("neoverse-v1", "Neoverse-V1+SVE-BFSCALE")).toEqual(["sve-b16b16", "sve-bfscale", "sve2"]);
  expect(lacking("apple-m4", "apple-m4+sme-f8f16")).toEqual(["faminmax", "fp8", "lut", "sme-f8f16", "sme-f8f32"]);
});

test("removing a feature removes what needs it, unless another serves", () => {
  expect(["sve2p2", "sve-b16b16"].map(parseCpu("max+nosve").has)).toEqual([false, true]);
  expect(["sve-b16b16", "sme", "fp8"].map(parseCpu("max+nosve+nosme2").has)).toEqual([false, true, true]);
  expect(lacking("max+nofp8dot4", "max")).toEqual(["f8f16mm", "f8f32mm", "fp8dot2", "fp8dot4"]);
});

test("SME2.2 brings FEXPA to streaming mode, and stays without it", () => {
  expect(parseCpu("apple-m5+sme2p2").has("ssve-fexpa")).toBe(true);
  expect(lacking("max+nossve-fexpa", "max")).toEqual(["ssve-fexpa"]);
});

test("an alternative may ask for two features", () => {
  const need = "sve2+fp8fma|ssve-fp8fma";
  const cpus = ["neoverse-v2", "neoverse-v2+fp8fma", "apple-m4+fp8fma", "apple-m4+ssve-fp8fma"];
  expect(cpus.map((cpu) => parseCpu(cpu).has(need))).toEqual([false, true, false, true]);
  expect(parseCpu("max").title(need)).toBe("FEAT_SVE2 with FEAT_FP8FMA or FEAT_SSVE_FP8FMA");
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
