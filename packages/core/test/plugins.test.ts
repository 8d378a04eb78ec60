import { defineInstruction, Registry } from "@bfsim/registry";
import { expect, test, vi } from "vitest";
import { builtInPlugins } from "../src/index.js";

test("each built-in declaration passes the checks, which a registry spares them", async () => {
  vi.resetModules();
  const { builtInPlugins: fresh } = await import("@bfsim/core");
  expect(fresh).not.toBe(builtInPlugins);
  expect(fresh.flatMap((plugin) => plugin.instructions).length).toBeGreaterThan(5000);
});

test("the built-in plugins' summaries are right, and no two of their forms share a word", () => {
  const forms = new Registry(builtInPlugins).describe();
  expect(forms.map(({ instruction }) => instruction)).toEqual(builtInPlugins.flatMap((plugin) => plugin.instructions));
});

test("an outside plugin may not take a released word", () => {
  const bfadd = new Registry(builtInPlugins).decode(0x65020020).instruction;
  const thief = { name: "thief", interfaceVersion: 1, instructions: [defineInstruction(bfadd)], features: [] };
  expect(() => new Registry([...builtInPlugins, thief])).toThrow(/of thief overlaps/);
});
