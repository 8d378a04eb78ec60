import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { main } from "@bfsim/cli";
import { registryOf, State } from "@bfsim/core";
import { describe, expect, test } from "vitest";
import { packages, root } from "../scripts/workspace.mjs";
import { releases } from "./releases.mjs";
import { invoke } from "./uses.mjs";

/**
 * Stored cases that expect a fault because bfsim lacked the instruction or had its mode wrong. A changeset, and in time
 * a changelog, must name the mnemonic.
 */
const CORRECTED_FAULTS = [{ mnemonic: "compact", fault: "illegal-in-streaming" }];

function releaseNotes() {
  const folders = [join(root, ".changeset"), ...packages.map(({ directory }) => directory)];
  const isNote = (file, index) => (index === 0 ? file.endsWith(".md") : file === "CHANGELOG.md");
  return folders
    .flatMap((folder, index) => readdirSync(folder).flatMap((file) => (isNote(file, index) ? join(folder, file) : [])))
    .map((path) => readFileSync(path, "utf8"))
    .join("\n");
}

const check = (lines) => invoke(main, ["check", "--no-discover"], { input: lines.join("\n") });

describe.each(releases)("$name", ({ json, text, path }) => {
  test("its state opens whole", async () => {
    expect(State.fromJSON(json("state.json")).toJSON()).toMatchObject(json("state.json"));
    const { stdout } = await invoke(main, ["run", "--json", "--state", path("state.json")], { input: "mov x0, x30" });
    expect(JSON.parse(stdout).changes).toEqual({ x0: json("state.json").x30 });
  });

  const cases = text("cases.jsonl.gz").trimEnd().split("\n");
  const correctionOf = (line) =>
    CORRECTED_FAULTS.find(({ mnemonic, fault }) => line.includes(`"${mnemonic} `) && JSON.parse(line).fault === fault);

  test("its cases pass", async () => {
    const kept = cases.filter((line) => !correctionOf(line));
    const { status, stdout, stderr } = await check(kept);
    expect({ status, output: stdout + stderr }).toEqual({ status: 0, output: `${kept.length} passed, 0 failed\n` });
  });

  test.each(CORRECTED_FAULTS)("if its $mnemonic cases no longer fault, the release notes say so", async (entry) => {
    const excused = cases.filter((line) => correctionOf(line) === entry);
    if (excused.length === 0 || (await check(excused)).status === 0) return;
    expect(releaseNotes()).toContain(entry.mnemonic.toUpperCase());
    const { stdout } = await invoke(main, ["batch", "--no-discover"], { input: excused.join("\n") });
    expect(stdout).not.toContain('"error"');
  });

  test("its words decode to operands of the same names and values", () => {
    const registry = registryOf();
    const changed = Object.entries(json("operands.json.gz")).filter(([word, operands]) => {
      const now = registry.decode(Number(word)).operands;
      return Object.entries(operands).some(([name, value]) => now[name] !== value);
    });
    expect(changed.map(([word]) => registry.print(Number(word)))).toEqual([]);
  });

  const words = json("words.json.gz");
  const load = async (name) => (await import(`${root}packages/${name.split("/")[1]}/src/index.ts`)).default;

  test.each(Object.keys(words))("%s gives its forms, alone and beside the others", async (name) => {
    const [plugin, ...released] = await Promise.all([name, ...Object.keys(words)].map(load));
    const { plugins: builtIn } = registryOf();
    expect(plugin.name).toBe(name);
    for (const registry of [[plugin], released, builtIn, [...builtIn, plugin]].map((list) => registryOf(list))) {
      const now = Object.entries(words[name]).map(([word, text]) => {
        const printed = registry.print(Number(word));
        return [word, printed === text ? registry.print(registry.parse(text)) : printed];
      });
      expect(Object.fromEntries(now)).toEqual(words[name]);
    }
  });
});
