import { readFileSync } from "node:fs";
import * as behaviour from "@bfsim/behaviour";
import { expect, test } from "vitest";
import { behaviourReference, referencePage } from "../scripts/behaviour-reference.mjs";

const page = readFileSync(referencePage, "utf8").replaceAll("\r", "");

test('docs/behaviour.md is what "pnpm reference:behaviour" writes', () => {
  expect(page).toBe(behaviourReference());
});

test("it has the signature of every function that is exported", () => {
  const shown = page.match(/(?<=^function )\w+/gm);
  expect(shown.sort()).toEqual(Object.keys(behaviour).sort());
});
