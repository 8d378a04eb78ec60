import { Checks } from "@bfsim/checks";
import { describe, expect, test } from "vitest";
import { fixture, lineOf, start } from "./small.js";

function run(mistake, options = {}, machine = {}) {
  const process = start(mistake, machine);
  const made = new Checks(process, { heap: true, calls: true, ...options });
  const { status } = process.run({ stepLimit: 10_000 });
  const text = made.reports.flatMap(({ title, lines }) => [title, ...lines]).join("\n");
  return { status, text, kinds: made.reports.map(({ kind }) => kind), made };
}

describe.each(["never", "always"])("with code compiled %s", (simd) => {
  test("inactive lanes, a string routine's reads and fesetround raise no alarm", () => {
    expect(run("ok", {}, { simd })).toMatchObject({ status: 5 + 2 + 2, kinds: [] });
  });

  test.each([
    ["past", "past-end", `in fetch at small.c:${lineOf("fetch")}`, "Lane 3", "1 byte past the end of a block of 12"],
    ["d8", "not-preserved", `d8 to d15 not preserved, in forgets_d8 at small.c:${lineOf("forgets_d8")}`, "`smstart`"],
  ])("%s is reported", (mistake, kind, ...words) => {
    const { status, kinds, text } = run(mistake, {}, { simd });
    expect([status, kinds]).toEqual([1, [kind]]);
    for (const word of words) expect(text).toContain(word);
  });
});

test.each([
  ["before", "before-start", "4 bytes before the start"],
  ["freed", "after-free", `#1 main at small.c:${lineOf("freed")}\nThe block was allocated here`],
  ["realloc", "after-free", "freed here:\n  #0 realloc"],
  ["twice", "second-free", `#1 main at small.c:${lineOf("allocation")}`],
  ["inside", "bad-free", "at offset 4 in a block of 12 bytes"],
  ["unterminated", "past-end", "ends with a zero byte"],
  ["x19", "not-preserved", "`add x19, x19, #1`"],
  ["za", "not-preserved", "ZA left on, in leaves_za"],
  ["controls", "not-preserved", "fpcr not preserved, in flushes"],
  ["misaligned", "misaligned-sp", "`str x0, [sp]`"],
])("%s is reported", (mistake, kind, words) => {
  expect(run(mistake)).toMatchObject({ status: 1, kinds: [kind], text: expect.stringContaining(words) });
});

test("going on, it says a place once, counts it, and gives zeros for the bytes that are not there", () => {
  const { status, kinds, made } = run("past", { keepGoing: true });
  expect([status, kinds, made.summary()[0]]).toEqual([14, ["past-end"], "2 mistakes at 1 place"]);
});

test("the callers of a function are not blamed for passing on its mistake", () => {
  expect(run("d8", { keepGoing: true }).made.summary()[0]).toBe("1 mistake at 1 place");
});

test("a function is excused by its own name or by that of what is inlined in it, but not by a caller's", () => {
  for (const name of ["sum", "fetch"]) expect(run("past", { excuse: [name] })).toMatchObject({ status: 14, kinds: [] });
  expect(run("past", { excuse: ["main"] }).made).toMatchObject({ reports: [{}], unusedExcuses: ["main"] });
  expect(run("x19", { excuse: ["loses_x19"] }).kinds).toEqual([]);
});

test("slack is exact to the byte", () => {
  expect([3, 4].map((slack) => run("past", { slack }).status)).toEqual([1, 14]);
  expect(() => run("past", { slack: -1 })).toThrow("the slack is a whole number of bytes");
});

test("any other fault is still a signal", () => {
  expect(run("null")).toMatchObject({ status: 139, kinds: [] });
});

test("it does not pretend to check a stripped static program", () => {
  expect(() => run("ok", {}, { bytes: fixture("small-stripped.elf") })).toThrow("has no symbol for malloc");
});
