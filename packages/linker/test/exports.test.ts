import * as linker from "@bfsim/linker";
import { expect, test } from "vitest";

test("exports", () => {
  expect(Object.keys(linker).sort()).toEqual(["Span", "constructorsIn", "isArchive", "link", "patches", "readArchive"]);
});
