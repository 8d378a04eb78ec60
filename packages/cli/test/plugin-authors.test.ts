import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bfsim, folder } from "./command.js";

describe("--from-plugin", () => {
  test.each(["movprfx", "@bfsim/plugin-movprfx"])("info shows each form of %s, and no other", async (name) => {
    const { stdout } = await bfsim(["info", "--from-plugin", name]);
    expect(new Set(stdout.match(/^\w+/gm))).toEqual(new Set(["movprfx"]));
  });

  test("info narrows a mnemonic to a plugin", async () => {
    const pluginsOf = async (args) => new Set((await bfsim(args)).stdout.match(/@bfsim\S+/g));
    expect((await pluginsOf("info fadd")).size).toBeGreaterThan(1);
    expect(await pluginsOf("info FADD --from-plugin float")).toEqual(new Set(["@bfsim/plugin-float"]));
  });

  test("vectors writes cases of that plugin alone", async () => {
    const { stdout } = await bfsim("vectors --from-plugin movprfx --count 1");
    expect(new Set(stdout.match(/(?<="text":")\w+/g))).toEqual(new Set(["movprfx"]));
  });

  test.each([
    ["info --from-plugin movprefx", 2, /no plugin named "movprefx" is loaded.*movprfx/],
    ["info add --from-plugin movprfx", 1, /plugin-movprfx has no instruction "add"/],
    ["vectors movprfx add --from-plugin movprfx", 1, /plugin-movprfx has no instruction "add"/],
    ["vectors --bfloat16 --from-plugin movprfx", 1, /movprfx: no BFloat16 form/],
  ])("%s is refused", async (args, status, message) => {
    expect(await bfsim(args)).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("new-plugin", () => {
  test.each(["dsp", "bfsim-plugin-dsp", "deep/dsp"])(
    "names the package in %s so that it is discovered",
    async (path) => {
      const directory = folder();
      expect((await bfsim(["new-plugin", path], { directory })).status).toBe(0);
      expect(JSON.parse(readFileSync(join(directory, path, "package.json"), "utf8")).name).toBe("bfsim-plugin-dsp");
    },
  );

  test.each([
    ["taken", 1, /cannot start a plugin in taken: it is not empty/],
    ["file", 1, /cannot start a plugin in file: /],
    ["My Plugin", 2, /"My Plugin" cannot name a package/],
  ])("refuses %s, and writes nothing", async (path, status, message) => {
    const directory = folder({ "taken/index.js": "mine", file: "mine" });
    const outcome = await bfsim(["new-plugin", path], { directory });
    expect(outcome).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
    expect(readdirSync(directory, { recursive: true })).toHaveLength(3);
    expect(readFileSync(join(directory, "taken/index.js"), "utf8")).toBe("mine");
  });
});
