// Needs Debian's cross toolchain, clang, GDB and LLDB, so it runs only where BFSIM_TOOLCHAIN is set.
import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { hex } from "@bfsim/state/internal";
import { describe, expect, test } from "vitest";
import { bfsim, folder, root } from "./command.js";

const programs = join(root, "packages/conformance/programs");

/** A second thread runs a kernel that leaves the outer product of 1, 2, 3, 4 with itself in a tile. */
const KERNEL = String.raw`#include <pthread.h>
#include <stdio.h>
__attribute__((naked, noinline)) void outer(void) {
  __asm__("smstart\n ptrue p0.s\n index z1.s, #1, #1\n scvtf z1.s, p0/m, z1.s\n fmopa za0.s, p0/m, p0/m, z1.s, z1.s\n"
          ".global filled\n filled: smstop\n ret");
}
void *work(void *unused) { outer(); puts("done"); return 0; }
int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); pthread_join(t, 0); return 3; }`;

function build(source, flags) {
  const directory = folder({ "kernel.c": KERNEL });
  const target = ["--target=aarch64-linux-gnu", "-march=armv9-a+bf16+sme2+sme-b16b16+sve-b16b16", "-fuse-ld=lld"];
  const args = [...target, "-O2", "-g", ...flags, source, join(programs, "sme_abi.s"), "-pthread", "-o", "p"];
  execFileSync("clang-22", args, { cwd: directory });
  return directory;
}

/** Serves the program on a free port of loopback, and runs a debugger with the arguments for that address. */
async function debug(directory, args, command, argumentsFor) {
  let session = Promise.resolve({ stdout: "" });
  const onWrite = (_, text) => {
    const [address] = /127\.0\.0\.1:\d+/.exec(text) ?? [];
    if (address) session = promisify(execFile)(command, argumentsFor(address), { cwd: directory, timeout: 100_000 });
  };
  const run = await bfsim(`exec -g 0 ${args}`, { directory, onWrite });
  return { ...run, shown: (await session).stdout };
}

function gdb(directory, args, commands) {
  return debug(directory, args, "gdb-multiarch", (address) => [
    ...["-nx", "-batch", "-iex", "set debuginfod enabled off", "p"],
    ...[`target remote ${address}`, ...commands].flatMap((line) => ["-ex", line]),
  ]);
}

function lldb(directory, args, commands) {
  return debug(directory, args, "lldb-22", (address) => [
    ...["-x", "-b", "p"],
    ...[`gdb-remote ${address}`, ...commands].flatMap((line) => ["-o", line]),
  ]);
}

const bytesOf = (floats) =>
  Array.from(new Uint8Array(Float32Array.from(floats).buffer), (byte) => hex(byte, 2)).join(" ");

describe.runIf(process.env.BFSIM_TOOLCHAIN).each([
  ["dynamic", []],
  ["static", ["-static"]],
])("a %s program", (_, flags) => {
  test("GDB stops in a kernel, and reads Z, P and the threads", async () => {
    const commands = [
      "break *filled",
      "continue",
      "p $z1.s.f",
      "p/x $p0",
      "info threads",
      "stepi",
      "p $svcr",
      "continue",
    ];
    const { status, stdout, shown } = await gdb(build("kernel.c", flags), "--vl 128 --svl 128 p", commands);
    expect(shown).toContain("$1 = {1, 2, 3, 4}\n$2 = {0x11, 0x11}\n");
    expect(shown).toMatch(/^ {2}1 .*waits for the futex.*\n\* 2 .*outer/m);
    expect(shown).toContain("$3 = 0\n");
    expect([status, stdout]).toEqual([3, "done\n"]);
  });

  test("LLDB stops in a kernel, and reads Z and ZA", async () => {
    const commands = ["b outer", "c", "thread step-inst -c 5", "register read z1 za", "thread list", "c"];
    const { status, stdout, shown } = await lldb(build("kernel.c", flags), "--vl 512 --svl 128 p", commands);
    const rows = [1, 2, 3, 4].flatMap((row) => [row, 2 * row, 3 * row, 4 * row, ...Array(12).fill(0)]);
    expect(shown).toContain(`z1 = {${bytesOf([1, 2, 3, 4])}}`);
    expect(shown).toContain(`za = {${bytesOf(rows)}}`);
    expect(shown).toMatch(/thread #1: tid.*\n\* thread #2: tid.*outer/);
    expect([status, stdout]).toEqual([3, "done\n"]);
  });

  test("an overflow is reported at its line, in the functions that are named, and to a debugger", async () => {
    const directory = build(join(programs, "hosted/mistakes.c"), flags);
    const run = (args) => bfsim(`exec --stop-at overflow ${args}`, { directory });
    const report =
      /an overflow in step \d+, in z\d+.h\[20\].*\n +#0 twice at .*mistakes.c:13\n +#1 main at .*mistakes.c:31\n/;
    for (const args of ["p overflow", "--stop-in twice p overflow"])
      expect(await run(args)).toEqual({ status: 1, stdout: "", stderr: expect.stringMatching(report) });
    for (const args of ["p", "--stop-in clear_row p overflow"])
      expect(await run(args)).toEqual({ status: 0, stdout: "72\n", stderr: "" });
    const { status, stderr, shown } = await gdb(directory, "--stop-at overflow p overflow", [
      "continue",
      "bt",
      "continue",
    ]);
    expect([status, stderr, shown]).toEqual([0, expect.stringMatching(report), expect.stringMatching(/#0 .*twice/)]);
  });
});
