import { parseCase, selfCheckingProgram } from "@bfsim/cases";
import { expect, test } from "vitest";
import { bfsim, folder, success } from "./command.js";

const state = { vl: 128, "z1.h": [1], "z2.h": [2] };
const line = (fields) => `${JSON.stringify({ code: ["0x65020020"], state, ...fields })}\n`;
const SUM = { z0: "4040".repeat(8) };

test("batch answers a fault, and goes on after a bad line", async () => {
  const input = `${line({ code: ["0x65020020", "0x65228020"] })}{"code": oops}\n${line({ state: { z32: "" } })}${line()}`;
  const { status, stdout, stderr } = await bfsim("batch", { input });
  expect(stdout.trim().split("\n").map(JSON.parse)).toEqual([
    { changes: SUM, fault: "undefined" },
    { error: expect.stringMatching(/^line 2: not JSON: .* at column 10$/) },
    { error: expect.stringMatching(/^line 3: unknown register "z32"/) },
    { changes: SUM },
  ]);
  expect([status, stderr]).toEqual([1, ""]);
});

test("batch writes once for each chunk, before it reads the next", async () => {
  const events = [];
  function* input() {
    for (const count of [1, 3]) {
      events.push(`read ${count}`);
      yield line().repeat(count);
    }
  }
  await bfsim("batch", { input: input(), onWrite: (_, text) => events.push(`wrote ${text.split("\n").length - 1}`) });
  expect(events).toEqual(["read 1", "wrote 1", "read 3", "wrote 3"]);
});

test("check passes the first instructions' cases", async () => {
  const args = "check packages/conformance/data/instructions/first.jsonl.gz --simd never";
  expect(await bfsim(args)).toEqual(success("2060 passed, 0 failed\n"));
});

test("check explains a mismatch by register and lane", async () => {
  const input = line({ changes: SUM }) + line({ changes: { z0: `40404140${"4040".repeat(6)}` } });
  expect(await bfsim("check", { input })).toEqual({
    status: 1,
    stdout:
      "<stdin>:2: bfadd z0.h, z1.h, z2.h\n  z0.h lane 1: expected 0x4041 (3.02), got 0x4040 (3)\n1 passed, 1 failed\n",
    stderr: "",
  });
});

test.each(["empty", "open", "broken", "gone"])("check does not pass the file %s, but goes on", async (file) => {
  const directory = folder({ good: line({ changes: SUM }), empty: "\n# none\n", open: line(), broken: "{\n" });
  const { status, stdout, stderr } = await bfsim(`check ${file} good`, { directory });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/1 passed, 1 failed\n$/)]);
  expect(stdout + stderr).toContain(file);
});

test("vectors writes seeded cases for each form, which check passes", async () => {
  const { stdout } = await bfsim("vectors BFSUB --count 3 --seed 7 --vl 128,256 --fpcr 0x400000");
  const cases = stdout.trim().split("\n").map(JSON.parse);
  // Unpredicated, predicated, and into ZA from two and from four vectors.
  expect(cases).toHaveLength(4 * 3);
  for (const { text, state } of cases) {
    expect([text, state.fpcr, state.vl <= 256]).toEqual([expect.stringMatching(/^bfsub /), "0x400000", true]);
  }
  expect(await bfsim("check", { input: stdout })).toEqual(success("12 passed, 0 failed\n"));
  expect((await bfsim("vectors bfsub --count 3 --seed 7 --vl 128,256 --fpcr 0x400000")).stdout).toBe(stdout);
  expect((await bfsim("vectors bfsub --count 3 --seed 8 --vl 128,256 --fpcr 0x400000")).stdout).not.toBe(stdout);
});

test("vectors --bfloat16 covers the 147 forms", async () => {
  const { stdout } = await bfsim("vectors --bfloat16 --count 1 --vl 128 --svl 128");
  expect(stdout.trim().split("\n")).toHaveLength(147);
});

test("vectors --program writes the same cases as a self-checking program", async () => {
  const cases = (await bfsim("vectors bfdot --count 1 --seed 3")).stdout.trim().split("\n").map(parseCase);
  expect(await bfsim("vectors bfdot --count 1 --seed 3 --program")).toEqual(success(selfCheckingProgram(cases)));
});
