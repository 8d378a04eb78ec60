import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Machine } from "@bfsim/core";
import { Tracer } from "@bfsim/explain";
import { expect, test } from "vitest";
import { executableOf, svc } from "../../linux/test/guest.js";
import { bfsim, folder } from "./command.js";

const exec = (source, args, options) =>
  bfsim(`exec ${args}`, { directory: folder({ p: executableOf(source) }), ...options });

/** Multiplies by 1.0625 until it overflows. ln(2¹²⁸) / ln(1.0625) is 1463.5, so that is in round 1464. */
const GROWING = "fmov z0.s, #1.0\nfmov z1.s, #1.0625\n1: fmul z0.s, z0.s, z1.s\nadd x1, x1, #1\nb 1b";

test("--stop-at explains a lane of a whole program", async () => {
  const { status, stderr } = await exec(GROWING, "--stop-at overflow p");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^bfsim: Stopped at an overflow in step 4392, in z0.s\[0\] \(mul\).\n {4}#0 .*p\+0x10008/);
  expect(stderr).toContain("fmul z0.s, z0.s, z1.s");
});

test("a stop that keeps compiled code sees few instructions, and stops where one that sees all does", () => {
  const stopOf = (options) => {
    const machine = new Machine({ vl: 128 });
    const tracer = new Tracer(machine, { stopAt: ["overflow"], ...options });
    machine.loadProgram(GROWING).start().advance(5000);
    return { stop: tracer.stop, isObserved: machine.observer !== undefined };
  };
  expect(stopOf({ keepsCompiled: true })).toEqual({ stop: stopOf({}).stop, isObserved: false });
  expect(stopOf({ keepsCompiled: true, stopWhere: () => false }).stop).toBeUndefined();
});

test("a stop in a tile names its first row, and still works under a profile", async () => {
  const source = `smstart\nptrue p0.b\nmov w0, #0x7f000000\nmov z0.s, w0\nfmopa za0.s, p0/m, p0/m, z0.s, z0.s\n${svc("exit")}`;
  for (const options of ["--simd always", "--profile"]) {
    expect((await exec(source, `--svl 128 ${options} --stop-at overflow p`)).stderr).toContain("step 5, in za[0].s[0]");
  }
});

test.each([
  ["--stop-in f p", 2, "--stop-in needs --stop-at"],
  ["--stop-at nans p", 2, 'cannot stop at "nans"'],
  ["--stop-at nan --stop-in f p", 1, "the program has no function f"],
  ["--all-lengths --vl 128 p", 2, "cannot be used with"],
  ["-g 70000 p", 1, "a port is a number from 0 to 65535"],
])("%s is refused", async (args, status, message) => {
  expect(await exec(svc("exit"), args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

/** Copies X2 bytes of its input to its output. */
const copying = (count) =>
  `sub x1, sp, #512\n${count}\n${svc("read")}\nmov x2, x0\nmov x0, #1\n${svc("write")}\nmov x0, #0\n${svc("exit")}`;

test("--all-lengths gives each run the input, and catches a program that assumes a length", async () => {
  const input = "abcdefghijklmnop";
  const same = await exec(copying("mov x2, #8"), "--all-lengths p", { input });
  expect(same).toMatchObject({ status: 0, stdout: "abcdefgh" });
  expect(same.stderr.match(/the same as 512 bits/g)).toHaveLength(4);
  const differing = await exec(copying("cntd x2"), "--all-lengths p", { input });
  expect(differing).toMatchObject({ status: 1, stdout: "abcdefgh" });
  expect(differing.stderr).toContain("128 bits: differs from 512 bits\n  standard output: ab, not abcdefgh\n");
});

test("--all-lengths shows a fault or a status that comes only at some lengths", async () => {
  const source = `cntd x0\ncmp x0, #32\nb.ne 1f\nldr x0, [x1]\n1: ${svc("exit")}`;
  const { stderr } = await exec(source, "--all-lengths p");
  expect(stderr).toContain("256 bits: differs from 512 bits\n  exit status: 4, not 8\n");
  expect(stderr).toMatch(/2048 bits: differs from 512 bits\n {2}p: SIGSEGV.*ldr x0, \[x1\]/);
});

test("a profile goes to standard error or to a file, for exec and for call", async () => {
  const directory = folder({ p: executableOf(svc("exit")), "k.s": "f: nop\nb g\ng: ret" });
  const { stdout, stderr } = await bfsim("exec --profile --profile-json p.json p", { directory });
  expect([stdout, stderr]).toEqual(["", expect.stringMatching(/counts, not times[^$]* 2 .*\(total\)\n$/)]);
  expect(JSON.parse(readFileSync(join(directory, "p.json"), "utf8")).total.instructions).toBe(2);
  const { functions } = JSON.parse((await bfsim("call k.s f --profile-json -", { directory })).stdout);
  expect(functions.map(({ name, instructions }) => `${name} ${instructions}`)).toEqual(["f 2", "g 1"]);
});
