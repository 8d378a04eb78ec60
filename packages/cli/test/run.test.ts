import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bfsim, folder, success } from "./command.js";
import { executable } from "./executable.js";

const SIX = "examples/six.s --state examples/six.json";
const ADD = "bfadd z0.h, z1.h, z2.h\n";
const squeezed = (text) => text.replace(/ +/g, " ");

/** Prints the vector length in bytes, plus 32, as a character, and exits with 3. */
const PROGRAM = `_start: rdvl x9, #1; add x9, x9, #32; mov w10, #10; strb w9, [sp, #-16]!; strb w10, [sp, #1]
  mov x0, #1; mov x1, sp; mov x2, #2; mov x8, #64; svc #0; mov x0, #3; mov x8, #93; svc #0`;

test("the example shows each register in the lanes that were written", async () => {
  const { status, stdout } = await bfsim(`run ${SIX}`);
  expect(status).toBe(0);
  // Above 256 the step is 2, so odd sums are ties, which go to a multiple of 4.
  expect(squeezed(stdout)).toBe(`fpsr 0x10 (IXC)
z2.h[0..7] 256 -256 264 -256 280 -256 304 -256
z4.h[0..7] 256 -254 260 -252 260 -250 264 -248
z5.h[0..7] 0.5 1.5 2.5 3.5 4.5 5.5 6.5 7.5
z6.h[0..7] 1 4 9 16 25 36 49 64
za[0].h[0..7] 3 6 9 12 15 18 21 24
za[8].h[0..7] all 1.5
za[2].s[0..3] 256 780 1300 1848
za[3].s[0..3] -508 -1008 -1500 -1984
za[10].s[0..3] 0.25 1.25 2.25 3.25
za[11].s[0..3] 0.75 1.75 2.75 3.75
`);
  expect(squeezed((await bfsim(`run ${SIX} --tiles s`)).stdout)).toContain("za3.s[2][0..3] 0.75 1.75 2.75 3.75\n");
});

test("--set takes lanes, and the results come in decimal, hex or JSON", async () => {
  const args = "run --vl 128 --set z1.h=1.5,-2,nan,0x7f81 --set Z2.H=[1]";
  const output = async (more) => squeezed((await bfsim(args + more, { input: ADD })).stdout);
  expect(await output("")).toMatch(/^fpsr 0x1 \(IOC\)\nz0.h\[0..7\] 2.5 -1 nan \S+ 2.5 -1 nan \S+\n$/);
  expect(await output(" --hex")).toContain("0x4020 0xbf80 0x7fc0 0x7fc1 0x4020");
  const changes = { fpsr: "0x1", z0: "204080bfc07fc17f".repeat(2) };
  expect(JSON.parse(await output(" --json"))).toEqual({ changes, flags: ["IOC"] });
});

test("--set overrides the state, and its mode counts before the state's vectors", async () => {
  const directory = folder({ "s.json": JSON.stringify({ svl: 128, z1: "803f".repeat(8), "z2.h": [9] }) });
  const args = "run --state s.json --set z2.h=2 --set sm=true --svl 128";
  expect(await bfsim(args, { directory, input: ADD })).toEqual(success("z0.h[0..7]  all 3\n"));
});

test.each([
  ['{"vl": 128}', "--vl 256", "bfsim: error: --vl 256 conflicts with vl 128 in s.json"],
  ['{"SVL": 128}', "--all-lengths", "bfsim: error: --all-lengths conflicts with svl 128 in s.json"],
  ['{"vl": 100}', "--hex", "bfsim: error: s.json: vl: 100 is no vector length"],
  ['{"fpcrr": 0}', "--hex", 'bfsim: error: s.json: unknown register "fpcrr"; did you mean "fpcr"?'],
  ['{"x0": 9007199254740993}', "--hex", "bfsim: error: s.json: x0: a JSON number past 2^53"],
  ["{}", "--set z1.h=1,x", "bfsim: error: --set: z1.h lane 1:"],
  ['{\n  "x0": 1\n  "x1": 2\n}', "--hex", "s.json:3:3: error: not JSON"],
  ['{"x0": 1, "x0": 2}', "--hex", 's.json:1:11: error: "x0" is given twice'],
  ["null", "--hex", "bfsim: error: s.json: a state is a JSON object"],
  ["", "--hex", "bfsim: error: s.json is empty"],
])("the state %j with %s is refused", async (state, args, start) => {
  const { status, stderr } = await bfsim(`run --state s.json ${args}`, { directory: folder({ "s.json": state }) });
  expect([status, stderr.slice(0, start.length), stderr.split("\n").length]).toEqual([1, start, 2]);
});

test("after a fault, what changed before it is shown", async () => {
  const input = `smstart sm\nsmstop sm\nmov x1, #7\n${ADD}mov x2, #1`;
  const { status, stdout, stderr } = await bfsim("run --cpu apple-m5", { input });
  expect([status, squeezed(stdout)]).toEqual([
    1,
    expect.stringMatching(/\nx1 0x7\nSMSTART and SMSTOP set every flag.*\n$/),
  ]);
  expect(stderr).toMatch(/^bfsim: error: bfadd .*<stdin>:4\): apple-m5 has SME but no SVE outside streaming mode/);
  const json = JSON.parse((await bfsim("run --cpu apple-m5 --json", { input })).stdout);
  expect(json).toMatchObject({ changes: { x1: "0x7" }, fault: "not-streaming" });
});

test("a change in memory is shown where it is", async () => {
  const input = "mov w1, #0xab\nstrb w1, [x0, #64]";
  const args = `run --set x0=0x1000 --set mem[0x1000]=${"00".repeat(66)}`;
  expect(squeezed((await bfsim(args, { input })).stdout)).toBe("x1 0xab (171)\nmem[0x1040] ab00\n");
  expect(JSON.parse((await bfsim(`${args} --json`, { input })).stdout).changes["mem[0x1000]"]).toBe(
    `${"00".repeat(64)}ab00`,
  );
});

test("--check-unwritten names the register", async () => {
  expect((await bfsim("run --check-unwritten --set z1.h=1", { input: ADD })).stderr).toContain(
    "reads z2, which nothing",
  );
  expect(await bfsim("run", { input: ADD })).toEqual(success("Nothing changed.\n"));
});

test("an empty source gets a note", async () => {
  expect((await bfsim("run")).stderr).toContain("no instructions to run");
});

test("an executable's output and status are passed on, from source or ELF", async () => {
  const words = (await bfsim("asm", { input: PROGRAM })).stdout.trim().split("\n").map(Number);
  for (const input of [PROGRAM, executable(words)]) {
    expect(await bfsim("run --vl 256", { input })).toEqual({ status: 3, stdout: "@\n", stderr: "" });
  }
  expect((await bfsim("run --vl 256 --json", { input: PROGRAM })).stdout).toBe('{"output":"@\\n"}\n{"status":3}\n');
});

describe("an endless loop", () => {
  const input = "mov x1, #5\n1: b 1b";

  test("ends at the step limit", async () => {
    const stderr = expect.stringContaining("still running after 1000 steps");
    expect(await bfsim("run --step-limit 1e3", { input })).toEqual({ status: 1, stdout: "x1  0x5\n", stderr });
  });

  test("shows progress on a terminal, and ends on Ctrl-C", async () => {
    let now = 0;
    const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 100));
    onTestFinished(() => clock.mockRestore());
    let interrupt = () => {};
    const onInterrupt = (handler) => {
      interrupt = handler;
      return () => {};
    };
    const { status, stdout, stderr } = await bfsim("run --no-color", {
      input,
      columns: 80,
      onInterrupt,
      onWrite: () => interrupt(),
    });
    expect([status, stdout]).toEqual([130, "x1  0x5\n"]);
    expect(stderr.split("\r\x1b[K")).toEqual([
      "",
      expect.stringMatching(/^[\d,]+ instructions$/),
      expect.stringMatching(/^bfsim: error: interrupted at 0x400004 \(<stdin>:2\)/),
    ]);
  });
});

describe("--trace", () => {
  test("gives each instruction's lanes and flags as JSON Lines", async () => {
    const lines = (await bfsim(`run ${SIX} --trace --json`)).stdout.trim().split("\n").map(JSON.parse);
    expect(lines.map(({ flags }) => flags.join())).toEqual(["IXC", "", "", "IXC", "", "", "IXC"]);
    expect(lines[3].changes[0].lanes.map(({ lane }) => lane)).toEqual([2, 4, 6]);
  });

  test.each([
    ["", { columns: 80 }, true],
    ["", {}, false],
    ["", { columns: 80, env: { NO_COLOR: "1" } }, false],
    [" --color", { env: { NO_COLOR: "1" } }, true],
  ])("is in colour or not: %s %j", async (flag, host, colored) => {
    const { stdout } = await bfsim(`run ${SIX} --trace${flag}`, host);
    expect(stdout).toContain("bfsub z5.h, z0.h, z1.h");
    expect(stdout.includes("\x1b[")).toBe(colored);
  });
});

test("--stop-at shows where a NaN arose, and runs no further", async () => {
  const { status, stdout } = await bfsim("run --stop-at nan,flush --set z1.h=1,inf --set z2.h=-inf", {
    input: `${ADD}mov x9, #1`,
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(/^Stopped at a NaN in step 1, in z0.h\[1\]/);
  expect(stdout).not.toContain("x9");
});

describe("--all-lengths", () => {
  test("passes code whose shared lanes agree", async () => {
    const same = [128, 256, 1024, 2048].map((length) => `${length} bits: the same as 512 bits\n`).join("");
    expect(await bfsim("run --all-lengths --set z1.h=1", { input: ADD })).toEqual(
      success(`z0.h[0..31]  all 1\n${same}`),
    );
  });

  test("names the register, the lane or the line that differs", async () => {
    const input = "cnth x0\nptrue p0.h, vl16\nbfadd z0.h, p0/m, z0.h, z1.h";
    const { status, stdout } = await bfsim("run --all-lengths --set z1.h=1", { input });
    expect(status).toBe(1);
    expect(stdout).toContain(
      "128 bits: differs from 512 bits\n  x0: 0x8, not 0x20\n  z0 lane 0: 0 (0x0000), not 1 (0x3f80); 8 of 8 differ\n",
    );
    expect((await bfsim("run --all-lengths", { input: PROGRAM })).stdout).toMatch(
      /^`\n128 bits: differs from 512 bits\n {2}standard output line 1: "0", not "`"\n/,
    );
  });
});

describe("explain", () => {
  test("a lane of a run, at its end or at a step", async () => {
    const { stdout } = await bfsim(`explain ${SIX} z2.h[2] --json`);
    expect(JSON.parse(stdout)).toMatchObject({
      instruction: { step: 4 },
      calculations: [{ exact: "265" }],
      result: { text: "264" },
    });
    expect((await bfsim(`explain ${SIX} z2.h[2] --step 1`)).stdout).toContain("does not write the lane");
  });

  test("an operation, with negative values and FPCR", async () => {
    expect((await bfsim("explain add -256 -1 --fpcr 0x800000")).stdout).toMatch(/^add = -258 \(0xc381\)/);
    expect((await bfsim("explain mul -inf -1e-3")).stdout).toMatch(/^mul = inf /);
    expect((await bfsim("explain mull 1 2")).stderr).toContain('did you mean "mul"?');
  });
});
