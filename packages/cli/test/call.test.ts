import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bfsim, folder, success } from "./command.js";

const input = `
// void square(size_t n, const bf16 *in, bf16 *out)
square:  mov x3, #0
1:       whilelt p0.h, x3, x0
         ld1h { z0.h }, p0/z, [x1, x3, lsl #1]
         bfmul z0.h, z0.h, z0.h
         st1h { z0.h }, p0, [x2, x3, lsl #1]
         inch x3
         cmp x3, x0
         b.lt 1b
         ret
// The same, from struct { int32_t n; const bf16 *in; bf16 *out; }
packed:  ldp x1, x2, [x0, #8]
         ldr w0, [x0]
         b square
in_place: mov x2, x1
         b square
one_vector: ptrue p0.h
         fmov z0.s, #1.0
         st1h { z0.h }, p0, [x0]
         ret
sum:     add x0, x0, x1
         fadd s0, s0, s1
         ret
clobber: mov x19, #1
         ret`;

/** As numpy.save writes it. */
function npy(descr, shape, hex, fortran = "False") {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran}, 'shape': ${shape}, }`.padEnd(117);
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"), Buffer.from(hex, "hex")]);
}

const VALUES = "803f0040404080c0"; // 1, 2, 3, -4
const SQUARES = "803f804010418041"; // 1, 4, 9, 16
const call = (args, directory) => bfsim(`call - ${args}`, { input, directory });

test.each([
  ["sum 2 -5 --returns i64", "return value: -3\n"],
  ["sum i32:-1 null --returns u32", "return value: 4294967295\n"],
  ["sum -0x10 0xffffffffffffffff --returns i32", "return value: -17\n"],
  ["sum f32:1.5 f32:0x40000000 --returns f32", "return value: 3.5\n"],
  ["sum f32:1 f32:1 --returns f32 --hex", "return value: 0x40000000\n"],
  ["square 4 array:bf16:1,2,3,-4 out:bf16:2x2", "argument 3:\n   1  4\n   9 16\n"],
  ["packed struct i32:2 array:bf16:1.5,-2 out:bf16:2 end", "argument 1.3: 2.25 4\n"],
  ["in_place 1 array:bf16:3,3 --json", '{"values":{"argument 2":["9","3"]}}\n'],
])("%s", async (args, stdout) => {
  expect(await call(args)).toEqual(success(stdout));
});

test("buffers come from and go to raw and .npy files", async () => {
  const directory = folder({
    "a.bin": Buffer.from(VALUES, "hex"),
    "u.npy": npy("<u2", "(4,)", VALUES),
    "v.npy": npy("<V2", "(2, 2)", VALUES),
  });
  const contents = (file) => readFileSync(join(directory, file));
  expect(await call("square 4 in:a.bin out:bf16:4:c.npy", directory)).toEqual(success(""));
  expect(contents("c.npy")).toEqual(npy("<u2", "(4,)", SQUARES));
  await call("square 4 in:bf16:u.npy out:bf16:4:c.bin", directory);
  expect(contents("c.bin").toString("hex")).toBe(SQUARES);
  await call("in_place 4 inout:v.npy:w.npy", directory);
  expect([contents("v.npy"), contents("w.npy")]).toEqual([VALUES, SQUARES].map((hex) => npy("<V2", "(2, 2)", hex)));
  await call("in_place 4 inout:a.bin", directory);
  expect(contents("a.bin").toString("hex")).toBe(SQUARES);
});

test.each([
  ["big-endian", npy(">u2", "(4,)", VALUES)],
  ["Fortran order", npy("<u2", "(2, 2)", VALUES, "True")],
  ["its dtype is <f2", npy("<f2", "(4,)", VALUES)],
  ["holds f32, not bf16", npy("<f4", "(2,)", VALUES)],
  ["needs 10 bytes, but it has 8", npy("<u2", "(5,)", VALUES)],
  ["ends within its header", npy("<u2", "(4,)", VALUES).subarray(0, 50)],
  ["not an .npy file", Buffer.from(VALUES, "hex")],
  ["an .npz archive", Buffer.from("PK\x03\x04")],
])("an .npy file is refused: %s", async (message, file) => {
  const { status, stderr } = await call("square 4 in:bf16:a.npy out:bf16:4", folder({ "a.npy": file }));
  expect([status, stderr]).toEqual([1, expect.stringContaining(message)]);
});

test.each([
  ["1.5", "name its type, as in f32:1.5"],
  ["i8:128", "does not fit in i8"],
  ["u8:-1", "does not fit in u8"],
  ["f23:1", 'did you mean "f32"?'],
  ["out:f32:4,4", "expected a shape"],
  ["out:f32:100000x100000", "past the memory limit"],
  ["a.npy", "in:a.npy"],
  ["struct 1", 'has no "end"'],
])("the argument %s is wrong usage", async (argument, message) => {
  expect(await call(`sum ${argument}`)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a fault names the buffer, and no file is written", async () => {
  const directory = folder({ "a.bin": Buffer.from(VALUES, "hex") });
  const { status, stderr } = await call("square 5 in:a.bin out:bf16:5:c.npy", directory);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/ld1h .*lane 4.*a\.bin/)]);
  expect(readdirSync(directory)).toEqual(["a.bin"]);
});

test("a broken calling convention is reported", async () => {
  expect(await call("clobber")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/clobber returned with x19/),
  });
});

test("--all-lengths gives each run fresh buffers, and says where they differ or fault", async () => {
  expect(await call("in_place 2 array:bf16:2,3 --all-lengths")).toMatchObject({ status: 0 });
  const { status, stdout } = await call("one_vector out:f32:16 --all-lengths");
  expect(status).toBe(1);
  expect(stdout).toContain(
    "256 bits: differs from 512 bits\n  argument 1 element 8: 0 (0x00000000), not 1 (0x3f800000); 8 of 16 differ\n",
  );
  expect(stdout).toMatch(/1024 bits: differs from 512 bits\n {2}st1h /);
});

function safetensors(header, hex) {
  const json = JSON.stringify(header);
  const text = json.padEnd(8 * Math.ceil(json.length / 8));
  return Buffer.concat([Buffer.of(text.length, 0, 0, 0, 0, 0, 0, 0), Buffer.from(text), Buffer.from(hex, "hex")]);
}

test("a file is written back in the format that it has, and safetensors keep their other tensors", async () => {
  const w = { dtype: "BF16", shape: [2, 2], data_offsets: [0, 8] };
  const both = { w, bias: { dtype: "F32", shape: [1], data_offsets: [8, 12] } };
  const directory = folder({ a: npy("<u2", "(4,)", VALUES), "m.safetensors": safetensors(both, `${VALUES}01020304`) });
  const contents = (name) => readFileSync(join(directory, name));
  await call("in_place 4 inout:a", directory);
  expect(contents("a")).toEqual(npy("<u2", "(4,)", SQUARES));
  await call("square 4 in:bf16:m.safetensors#w out:bf16:2x2:o.safetensors#w", directory);
  expect(contents("o.safetensors")).toEqual(safetensors({ w }, SQUARES));
  await call("in_place 4 inout:m.safetensors#w", directory);
  expect(contents("m.safetensors")).toEqual(safetensors(both, `${SQUARES}01020304`));
  expect((await call("in_place 4 in:m.safetensors", directory)).stderr).toContain("it has w, bias");
});

test.each([
  ["in:g.bin", "a GGUF file"],
  ["out:f32:4:o.npz", ".npz is not written"],
  ["out:u8:600000000 out:u8:600000000", "argument 2: with this one, the buffers are past the memory limit"],
])("%s is refused", async (argument, message) => {
  expect((await call(`sum ${argument}`, folder({ "g.bin": "GGUF1234" }))).stderr).toContain(message);
});
