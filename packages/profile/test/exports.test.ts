import * as profile from "@bfsim/profile";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(profile).sort()).toEqual(["Profiler", "formatProfile"]);
});
