// Needs Debian's cross toolchain, clang and QEMU, so it runs only where BFSIM_TOOLCHAIN is set.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Machine } from "@bfsim/core";
import { hostFolder } from "@bfsim/linux/node";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { load as loadFixtures } from "./fixture.js";

const SYSROOT = "/usr/aarch64-linux-gnu";
const fixtures = fileURLToPath(new URL("fixtures", import.meta.url));

describe.runIf(process.env.BFSIM_TOOLCHAIN)("with Debian's glibc", () => {
  let directory: string;
  let expected: Buffer;
  const run = (command) =>
    execFileSync("sh", ["-ec", command], { cwd: directory, env: { ...process.env, FIXTURES: fixtures } });
  const read = (file) => readFileSync(file.startsWith("lib") ? join(SYSROOT, "lib", file) : join(directory, file));

  beforeAll(() => {
    directory = mkdtempSync(join(tmpdir(), "bfsim-"));
    run(`cc="aarch64-linux-gnu-g++ -O2 -fPIC -fstack-protector-strong"
      cp "$($cc -print-libgcc-file-name)" gcc.a
      $cc -fno-exceptions -c "$FIXTURES/hosted.cpp" -o plain.o
      $cc -DWITH_EXCEPTIONS -c "$FIXTURES/hosted.cpp" -o full.o
      $cc -static full.o -o static; $cc full.o -o dynamic; $cc -shared full.o -o full.so; $cc -shared plain.o -o plain.so
      clang-22 --target=aarch64-linux-gnu -O1 -fPIC -DWITH_LIBM -c "$FIXTURES/weigh.c"
      $cc -shared "$FIXTURES/kernel.o" weigh.o -o kernel.so
      $cc -shared "$FIXTURES/sme.o" -Wl,--no-as-needed -lc -o sme.so`);
    expected = run("qemu-aarch64 static");
  });
  afterAll(() => rmSync(directory, { recursive: true }));

  function load(files, machine = new Machine()) {
    const [file, ...others] = files.split(" ");
    const output = [];
    const link = others.map((other) => ({ file: other, contents: read(other) }));
    const options = { file, link, sysroot: hostFolder(SYSROOT), write: (bytes) => output.push(...bytes) };
    return { program: machine.loadProgram(read(file), options), output };
  }

  test.each(["plain.o libm.a libc.a gcc.a", "plain.so gcc.a libc.a libm.a", "static", "dynamic", "full.so"])(
    "%s works",
    (files) => {
      const { program, output } = load(files);
      const out = new Float32Array(3);
      program.call("softmax", [Float32Array.of(3, -1.5, 0.1), out, 3]);
      expect(Buffer.from(out.buffer)).toEqual(expected);
      expect(program.call("constructed").i32).toBe(42);
      expect([100, 1].map((x) => program.call("overflows", [{ f32: x }]).i32)).toEqual([1, 0]);
      expect([program.call("greet", [0x61]).i32, Buffer.from(output).toString()]).toEqual([7, "A 2.62\n"]);
      if (!files.startsWith("plain")) expect(program.call("caught").i32).toBe(4);
      expect(() => program.call("softmax", [null, null, 1])).toThrow(/softmax\+0x\w+.*cannot read 0x0/);
      expect(() => program.call("softmax", [null, null, 0])).toThrow(/count > 0|SIGABRT/);
    },
  );

  test("an ifunc of a static executable is the function, and unloading leaves nothing", () => {
    const machine = new Machine();
    const { program } = load("static", machine);
    const bytes = new Uint8Array(3);
    program.call("memcpy", [bytes, Uint8Array.of(1, 2, 3), 3]);
    program.unload();
    expect([[...bytes], machine.state.memory.regions]).toEqual([[1, 2, 3], []]);
  });

  test.each(["static", "dynamic"])("%s runs to its end", (file) => {
    const { program, output } = load(file);
    expect([program.run(), Buffer.from(output)]).toEqual([0, expected]);
  });

  test("a shared library gets the SME routines that this glibc lacks", () => {
    const machine = new Machine({ state: { za: true, "za[5].b": [9] } });
    load("sme.so", machine).program.call("agnostic");
    expect(machine.state.bits("za[5].b")[0]).toBe(9);
  });

  test("a kernel that calls expf and malloc gives the same bits from every kind of file", () => {
    const link = ["weigh.o", "libm.a"].map(read);
    const programs = [
      ...["kernel.o", "kernel.apple.o", "kernel.apple.s"].map((file) => loadFixtures(file, {}, { link })),
      loadFixtures("kernel.o", {}, { link: ["weigh.o", "libm.so.6"].map(read) }),
      load("kernel.so").program,
    ];
    // Elements 4 apart have the same weight, and the others here have none, so this is the softmax that QEMU ran.
    const input = Float32Array.from({ length: 9 }, (_, at) => [3, -1.5, 0.1][at / 4] ?? -Infinity);
    for (const program of programs) {
      const out = new Float32Array(9);
      program.call("weighted", [input, out, 9]);
      expect(Buffer.from(Float32Array.of(out[0], out[4], out[8]).buffer)).toEqual(expected);
    }
  });
});
