import { expect, test } from "vitest";
import { bfsim } from "./command.js";

test("missing names what is left out, as text or as a word, and sums it up", async () => {
  const input = "f: irg x0, x1\n.inst 0x9adf1020\nnop\nbfmmla z0.h, z1.h, z2.h\n.inst 0x02000000\nirg x0, x1\n";
  expect(await bfsim("missing", { input })).toEqual({
    status: 1,
    stdout: `irg x0, x1  at 0x400000  f, <stdin>:1
0x9adf1020  at 0x400004  f+0x4, <stdin>:2  (irg)
bfmmla z0.h, z1.h, z2.h  at 0x40000c  f+0xc, <stdin>:4
0x02000000  at 0x400010  f+0x10, <stdin>:5
irg x0, x1  at 0x400014  f+0x14, <stdin>:6
`,
    stderr: `bfsim: error: <stdin> has 5 words that no plugin has
      3  irg     left out of bfsim: FEAT_MTE
      1  bfmmla  left out of bfsim: FEAT_SVE_B16MM
      1  other   not known to bfsim
`,
  });
});

test("a typing mistake is still an error of the source", async () => {
  const { status, stderr } = await bfsim("missing", { input: "irg x0, x1\nbfad z0.h" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^<stdin>:2:1: error: .*did you mean/)]);
});

test.each([
  ["asm", "irg x0, x1"],
  ["info irg", ""],
])("%s says that an instruction is left out", async (args, input) => {
  expect((await bfsim(args, { input })).stderr).toContain("bfsim leaves out IRG, which belongs to FEAT_MTE");
});

test("missing lists the words that no plugin has, but not data", async () => {
  const { status, stdout } = await bfsim("missing", { input: "f: nop\n.inst 0x65228020\nret\n.word 0x65038020" });
  expect([status, stdout]).toEqual([1, "0x65228020  at 0x400004  f+0x4, <stdin>:2\n"]);
  expect(await bfsim("missing", { input: "bfadd z0.h, z1.h, z2.h\nret\n" })).toMatchObject({ status: 0, stdout: "" });
});
