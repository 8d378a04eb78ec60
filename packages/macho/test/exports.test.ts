import * as macho from "@bfsim/macho";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(macho).sort()).toEqual(["arm64Slice", "isMachO", "readMachOModule"]);
});
