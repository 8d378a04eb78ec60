import { main } from "@bfsim/cli";
import { describe, expect, test } from "vitest";
import { releases } from "./releases.mjs";
import { flagLines, lost } from "./surface.mjs";
import { invoke, outcomeOf } from "./uses.mjs";

/** These keys hold sentences, which may be reworded. */
const FOR_PEOPLE = ["message", "error", "formula"];

/** A matcher for a released outcome. An object may gain keys, unless it lists the registers or files that changed. */
function matcherFor(value, key = "") {
  if (typeof value === "string" && FOR_PEOPLE.includes(key)) return expect.any(String);
  if (key === "rules") return value.map((rule) => expect.objectContaining({ ...rule, text: expect.any(String) }));
  if (Array.isArray(value)) return value.map((item) => matcherFor(item));
  if (typeof value !== "object" || value === null || key === "changes" || key === "files") return value;
  const entries = Object.entries(value).map(([name, item]) => [name, matcherFor(item, name)]);
  return expect.objectContaining(Object.fromEntries(entries));
}

describe.each(releases)("$name", ({ json, text }) => {
  test("its commands and flags are all there", async () => {
    const help = async (command) => (await invoke(main, [...command, "--help"])).stdout;
    // A flag may outgrow its list of choices, so one that the help no longer lists is tried.
    const refused = [];
    for (const line of lost(json("flags.json"), await flagLines(help))) {
      const isChoice = /^\S+ \S+ (?!VALUE)/.test(line);
      if (!isChoice || (await invoke(main, [...line.split(" "), "--help"])).status !== 0) refused.push(line);
    }
    expect(refused).toEqual([]);
  });

  const recorded = text("uses.jsonl").trimEnd().split("\n").map(JSON.parse);
  test.each(recorded.map(({ use, outcome }) => [use[0], use, outcome]))("bfsim %s", async (_, use, outcome) => {
    expect(await outcomeOf(main, use)).toEqual(matcherFor(outcome));
  });
});

test("a changed value, a lost key and another change are noticed, but not a new key or wording", () => {
  const released = matcherFor({ status: 1, json: [{ fault: "memory", message: "old", changes: { x0: "0x1" } }] });
  const outcome = (more) => ({
    status: 1,
    json: [{ fault: "memory", message: "new", changes: { x0: "0x1" }, ...more }],
  });
  expect(outcome({ added: true })).toEqual(released);
  for (const more of [{ fault: "undefined" }, { message: undefined }, { changes: { x0: "0x1", x1: "0x2" } }]) {
    expect(outcome(more)).not.toEqual(released);
  }
});
