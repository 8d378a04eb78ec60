import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkPlugin } from "@bfsim/cases/testing";
import { main } from "@bfsim/cli";
import { builtInPlugins, Machine, registryOf } from "@bfsim/core";
import { defineInstruction, definePlugin } from "@bfsim/registry";
import { describe, expect, test } from "vitest";
import { root } from "../scripts/workspace.mjs";
import { scratchFolder } from "../test/scratch.js";
import { releases } from "./releases.mjs";
import sdot, { tally } from "./sdot-plugin.mjs";
import { invoke } from "./uses.mjs";

const SDOT = 0x44820020;
const plugins = [...builtInPlugins, sdot];

describe("an outside plugin written with bind", () => {
  // The longer loop is hot enough to be compiled.
  test.each([1, 30_000])("keeps its instruction, over %i turns of a loop", (turns) => {
    const machine = new Machine({ vl: 256, plugins, state: { x0: turns, "z1.b": [1, 2, 3, -4], "z2.b": 5 } });
    tally.steps = 0;
    machine.run("1: sdot z0.s, z1.b, z2.b\nadd z3.s, z0.s, z0.s\nsubs x0, x0, #1\nb.ne 1b");
    expect([tally.steps, ...machine.state.bits("z3.s")]).toEqual([turns, ...Array(8).fill(20 * turns)]);
  });

  test("keeps the meaning of its feature", () => {
    const run = (cpu) => () => new Machine({ plugins, cpu }).run([SDOT]);
    expect(run("neoverse-v2")).toThrow(/needs FEAT_MY_DOTS/);
    expect(new Machine({ plugins, cpu: "neoverse-v2+dotprod" }).state.features.has("sve2p1")).toBe(true);
    expect(run("neoverse-v2+dotprod")).not.toThrow();
  });

  test("passes checkPlugin", () => {
    expect(checkPlugin(sdot, { others: builtInPlugins })).toEqual([]);
  });

  test("is said by bfsim plugins to keep what bfsim has too", async () => {
    const { status, stdout } = await invoke(main, ["plugins", "--plugin", join(root, "compatibility/sdot-plugin.mjs")]);
    expect(status).toBe(0);
    expect(stdout).toContain("bfsim-plugin-sdot keeps its feature dotprod");
    expect(stdout.includes("bfsim-plugin-sdot keeps its instruction")).toBe(registryOf().decode(SDOT) !== undefined);
  });

  test("may not share a word with another outside plugin", () => {
    const twin = definePlugin({ name: "twin", instructions: sdot.instructions });
    expect(() => registryOf([...plugins, twin])).toThrow(/of twin overlaps .* of bfsim-plugin-sdot/);
  });

  test("may not take a word of the first release", () => {
    const encoding = "01100101 000 Zm:5 000000 Zn:5 Zda:5";
    const thief = definePlugin({
      name: "thief",
      instructions: [defineInstruction({ ...sdot.instructions[0], encoding })],
    });
    expect(() => registryOf([...builtInPlugins, thief])).toThrow(/of thief overlaps "bfadd/);
  });
});

describe.each(releases)("a plugin with its own copies of the packages of $name", ({ text }) => {
  test.for(["--simd never", "--simd always", "--trace"])("runs under %s", async (option, context) => {
    const directory = scratchFolder(context);
    writeFileSync(join(directory, "relu.mjs"), text("plugin-with-own-copies.js.gz"));
    const args = `run --plugin ./relu.mjs --json --vl 128 --set z1.h=-8,8 ${option}`.split(" ");
    const { stdout, stderr } = await invoke(main, args, { directory, input: "bfrelu z0.h, z1.h, #0.25" });
    expect(stderr).toBe("");
    expect(JSON.parse(stdout.trimEnd().split("\n").at(-1)).changes).toEqual({ z0: "00c00041".repeat(4) });
  });
});
