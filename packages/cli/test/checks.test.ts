import { expect, test } from "vitest";
import { fixture, lineOf } from "../../checks/test/small.js";
import { bfsim, folder } from "./command.js";

const run = (args) =>
  bfsim(args, { directory: folder({ small: fixture("small.elf"), "small.o": fixture("small.o") }) });

test.each([
  ["exec small null", 139, `    #4 main at small.c:${lineOf("null")}\n`],
  ["exec --check-heap small past", 1, "--keep-going goes on"],
  ["exec --check-heap --keep-going small past", 14, "error: 2 mistakes at 1 place"],
  ["exec --check-calls --keep-going small d8", 3, "error: 1 mistake at 1 place"],
  ["exec --check-heap --excuse sun small past", 1, "--excuse sun has excused nothing"],
  ["exec --slack 4 small past", 2, "--slack needs --check-heap"],
  ["call small.o deep null 1 0", 1, `#2 deep at small.c:${lineOf("deep")}`],
  ["call small.o nested --check-calls", 1, `#1 through at small.c:${lineOf("through")}`],
])("%s", async (args, status, words) => {
  expect(await run(args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
});

test("call gives its result in spite of a report, and still fails", async () => {
  const { status, stdout } = await run("call small.o nested --check-calls --keep-going --returns i64");
  expect([status, stdout]).toEqual([1, "return value: 4\n"]);
});
