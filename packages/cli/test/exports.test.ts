import * as cli from "@bfsim/cli";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(cli).sort()).toEqual(["main"]);
});
