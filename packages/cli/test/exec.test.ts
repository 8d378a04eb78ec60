import { join } from "node:path";
import { expect, test } from "vitest";
import { executableOf, svc } from "../../linux/test/guest.js";
import { parseQemuCpu } from "../src/hosting/qemu-cpu.js";
import { bfsim, folder } from "./command.js";

/** Prints its arguments and its environment, which lie side by side on the stack. */
const ECHO = `
  ldr x1, [sp, #8]
  mov x2, #0x1000000000000
  sub x2, x2, x1
  mov x0, #1
  ${svc("write")}
  ldr x0, [sp]
  ${svc("exit")}`;

/** Prints the file that its argument names, or exits with the error's number. */
const CAT = `
  mov x0, #-100
  ldr x1, [sp, #16]
  ${svc("openat")}
  tbnz x0, #63, 1f
  sub x1, sp, #256
  mov x2, #256
  ${svc("read")}
  mov x2, x0
  mov x0, #1
  ${svc("write")}
  mov x0, #0
1: neg x0, x0
  ${svc("exit")}`;

function exec(source, args, options = {}) {
  const directory = options.directory ?? folder({ p: executableOf(source) });
  return bfsim(typeof args === "string" ? `exec ${args}` : ["exec", ...args], { directory, ...options });
}

test("all after the program is its own, and -E and -U change its environment", async () => {
  const { status, stdout } = await exec(ECHO, "-E A=1,B=x,y -U C p --vl -1 --help -- -cpu", {
    env: { C: "3", D: "4" },
  });
  expect([status, stdout.split("\0").slice(0, 9).join(" ")]).toEqual([6, "p --vl -1 --help -- -cpu D=4 A=1 B=x,y"]);
});

test("standard input passes through", async () => {
  expect(await exec(CAT, "p /dev/stdin", { input: "typed" })).toEqual({ status: 0, stdout: "typed", stderr: "" });
});

test("a refusal names the --dir that allows it", async () => {
  const top = folder({ "work/p": executableOf(CAT), "data/x": "contents" });
  const options = { directory: join(top, "work") };
  const refused = await exec(CAT, "p ../data/x", options);
  expect(refused.status).not.toBe(0);
  expect(refused.stderr).toMatch(/^bfsim: note: the program cannot reach .+data\/x: .*\n$/);
  expect(refused.stderr).toContain(`--dir ${join(top, "data")} would allow it`);
  expect(await exec(CAT, "--dir ../data p ../data/x", options)).toEqual({ status: 0, stdout: "contents", stderr: "" });
});

test("a fatal fault gives 128 plus the signal, and says what happened", async () => {
  const { status, stderr } = await exec("ldr x0, [x0]", "p");
  expect([status, stderr]).toEqual([
    139,
    expect.stringMatching(/^bfsim: error: p: SIGSEGV: ldr x0, \[x0\] at 0x10000/),
  ]);
});

test("the lengths come from -cpu in bytes, or from --vl and --svl in bits", async () => {
  const source = `rdsvl x0, #1\naddvl x0, x0, #1\n${svc("exit")}`;
  const statuses = [];
  for (const args of ["p", "-cpu max p", "-cpu max,sve-default-vector-length=16 p", "-cpu max --svl 128 p"]) {
    statuses.push((await exec(source, args)).status);
  }
  expect(statuses).toEqual([64 + 64, 32 + 64, 32 + 16, 16 + 64]);
});

// The lengths are what a program finds under QEMU 11.1.
test.each([
  ["max", 512, 256],
  ["max,sve256=on,sme512=on", 256, 512],
  ["max,sve2048=on", 512, 256],
  ["max,sve256=off,sme256=off", 128, 128],
  ["max,sve-max-vq=1,pauth=off", 128, 256],
  ["max,sve-default-vector-length=-1,sme-default-vector-length=48", 2048, 256],
])("-cpu %s", (text, vl, svl) => {
  expect(parseQemuCpu(text)).toMatchObject({ cpu: "max+sme-fa64", vl, svl });
});

test.each([
  ["-cpu cortex-a53 p", 2, '-cpu: "cortex-a53" is not modelled'],
  ["-cpu max,sve-default-vector-length=24 p", 2, "in bytes, a multiple of 16"],
  ["-cpu max,svee=on p", 2, 'unknown property "svee"'],
  ["-E A p", 2, "-E takes NAME=VALUE"],
  ["--dir none p", 2, "none is not a folder"],
  ["none", 1, "cannot read none: no such file"],
  ["--step-limit 9 p", 1, "still running after 9 steps"],
])("exec %s is refused", async (args, status, message) => {
  expect(await exec("1: b 1b", args)).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
