import { describe, expect, test } from "vitest";
import { entryPoints, root } from "../scripts/workspace.mjs";
import { releases } from "./releases.mjs";
import { exportLines, lost } from "./surface.mjs";

describe.each(releases)("$name", ({ json }) => {
  test.each(Object.entries(json("exports.json")))("%s keeps its exports", async (specifier, released) => {
    expect(entryPoints).toContain(specifier);
    const [, name, file = "index"] = specifier.split("/");
    expect(lost(released, exportLines(await import(`${root}packages/${name}/src/${file}.ts`)))).toEqual([]);
  });
});

test("a lost export, member, setter or value is noticed, and an addition is not", () => {
  class Before {
    static make() {}
    step() {}
    set mode(_) {}
  }
  class After {
    get mode() {
      return 0;
    }
    added() {}
  }
  const released = exportLines({ Machine: Before, gone() {}, Flag: { inexact: 16 }, names: ["a"] });
  expect(lost(released, exportLines({ Machine: After, Flag: { inexact: 8, more: 1 }, names: ["b", "a"] }))).toEqual([
    "Machine.make",
    "Machine#step",
    "Machine#mode can be set",
    "gone: function",
    "Flag.inexact = 16",
  ]);
});
