import { join } from "node:path";
import { expect, test } from "vitest";
import { bfsim, root, success } from "./command.js";

const directory = join(root, "packages/runtime/test/fixtures");

const input = `
pair:    fmov v0.4s, #1.5; fmov v1.4s, #-2.0; ret
lanes:   index z0.s, #1, #2; ptrue p0.s, vl2; ret
over:    ldr x0, [x1]; ret
clobber: mov x19, #1; mov x18, #1; mov x0, #5; ret
scratch: mov x18, #1; ret`;

test("--link takes objects and archives", async () => {
  const args = "weighted array:f32:1,1 out:f32:2 2 --hex";
  for (const files of ["kernel.o --link weigh.o", "kernel.apple.o --link weigh.apple.a"])
    expect(await bfsim(`call ${files} ${args}`, { directory })).toEqual(success("argument 2: 0x3eaaaaab 0x3f2aaaab\n"));
});

test.each([
  ["kernels::shift(long)", 3],
  ["shift(int)", 2],
  ["add<6>", 7],
])("%s is found among overloads and templates", async (name, value) => {
  expect(await bfsim(["call", "loading.o", name, "1", "--returns", "i32"], { directory })).toEqual(
    success(`return value: ${value}\n`),
  );
});

test("a C++ name that several functions have lists them as their source has them", async () => {
  const { status, stderr } = await bfsim("call loading.o shift", { directory });
  expect([status, stderr]).toEqual([1, expect.stringContaining("kernels::shift(int), kernels::shift(long)")]);
});

test.each([
  ["pair --returns f32x2", " 1.5 1.5"],
  ["pair --returns f32x2x2", "\n  1.5 1.5\n   -2  -2"],
  ["lanes --vl 256 --returns svi32", " 1 3 5 7 9 11 13 15"],
  ["lanes --vl 128 --returns svbool", " 1 0 0 0 1 0 0 0 0 0 0 0 0 0 0 0"],
  ["over array:u8:1 array:u8:7 --slack 7 --returns u64", " 7"],
  ["over array:u8:1 array:u8:7 --slack 2=7 --returns u64", " 7"],
])("call %s", async (args, value) => {
  expect(await bfsim(`call - ${args}`, { input })).toEqual(success(`return value:${value}\n`));
});

test.each([
  ["over array:u8:1 array:u8:7 --slack 1=7", 1, "past the end of argument 2"],
  ["over 0 array:u8:7 --slack 1=7", 2, "argument 1 is no buffer"],
  ["pair --returns f32x3", 2, "--returns takes a type"],
  ["scratch --cpu apple-m4 --check-calls", 1, "x18 is reserved"],
  ["clobber", 1, "--keep-going"],
])("call %s fails", async (args, status, message) => {
  expect(await bfsim(`call - ${args}`, { input })).toEqual({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("--keep-going gives the results, and still fails", async () => {
  expect(await bfsim("call - clobber --returns i32 --keep-going", { input })).toEqual({
    status: 1,
    stdout: "return value: 5\n",
    stderr: expect.stringContaining("returned with x19 changed"),
  });
});

test("a fault in a constructor is reported as any other", async () => {
  const { status, stdout } = await bfsim("call - f --json", {
    input: 'f: ldr x0, [x0]; .section .init_array, "aw"; .quad f',
  });
  expect([status, JSON.parse(stdout).fault]).toEqual([1, "memory"]);
});
