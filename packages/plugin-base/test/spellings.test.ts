import { expect, test } from "vitest";
import { registry } from "./machine.js";

// The words and the printed text are llvm-mc 22's.
test.each([
  ["add x0, x1, #-4096", 0xd1400420, "sub x0, x1, #1, lsl #12"],
  ["add x0, x1, 4096", 0x91400420, "add x0, x1, #1, lsl #12"],
  ["subs w0, w1, #-1", 0x31000420, "adds w0, w1, #1"],
  ["cmp x0, #-1", 0xb100041f, "cmn x0, #1"],
  ["add x0, sp, x1", 0x8b2163e0, "add x0, sp, x1"],
  ["sub sp, sp, x1, lsl #2", 0xcb216bff, "sub sp, sp, x1, lsl #2"],
  ["cmp sp, x1", 0xeb2163ff, "cmp sp, x1"],
  ["add x0, x1, x2, uxtx", 0x8b226020, "add x0, x1, x2, uxtx"],
  ["mov x0, sp", 0x910003e0, "mov x0, sp"],
  ["mov sp, #1", 0xb24003ff, "orr sp, xzr, #0x1"],
  ["mov w0, #0xffff0000", 0x52bfffe0, "mov w0, #-65536"],
  ["mov w0, #~0x80000000", 0x12b00000, "mov w0, #2147483647"],
  ["mov x0, #-2", 0x92800020, "mov x0, #-2"],
  ["mov w0, #0xaaaaaaaa", 0x3201f3e0, "mov w0, #-1431655766"],
  ["movn w0, #0xffff", 0x129fffe0, "movn w0, #65535"],
  ["movz x0, #0, lsl #16", 0xd2a00000, "movz x0, #0, lsl #16"],
  ["bic w0, w1, #1", 0x121f7820, "and w0, w1, #0xfffffffe"],
  ["orn x0, x1, #1", 0xb27ff820, "orr x0, x1, #0xfffffffffffffffe"],
  ["and w0, w1, #-2", 0x121f7820, "and w0, w1, #0xfffffffe"],
  ["lsl x0, x1, #0", 0xd340fc20, "lsr x0, x1, #0"],
  ["lslv x0, x1, x2", 0x9ac22020, "lsl x0, x1, x2"],
  ["ubfiz x0, x1, #0, #4", 0xd3400c20, "ubfx x0, x1, #0, #4"],
  ["bfc x0, #3, #4", 0xb37d0fe0, "bfi x0, xzr, #3, #4"],
  ["uxtb x0, w1", 0x53001c20, "uxtb w0, w1"],
  ["uxtw x0, w1", 0xd3407c20, "ubfx x0, x1, #0, #32"],
  ["rev64 x0, x1", 0xdac00c20, "rev x0, x1"],
  ["cinc x0, xzr, eq", 0x9a9f17e0, "cset x0, eq"],
  ["csinc x0, xzr, xzr, al", 0x9a9fe7e0, "csinc x0, xzr, xzr, al"],
  ["bgt #8", 0x5400004c, "b.gt #8"],
  ["bcs #8", 0x54000042, "b.hs #8"],
  ["b.any #8", 0x54000041, "b.ne #8"],
  ["b.tstop #8", 0x5400004b, "b.lt #8"],
  ["tbz x0, #3, #8", 0x36180040, "tbz w0, #3, #8"],
  ["ret x30", 0xd65f03c0, "ret"],
  ["bti", 0xd503241f, "bti r"],
  ["hint #25", 0xd503233f, "paciasp"],
  ["dsb #4", 0xd503349f, "pssbb"],
  ["dsb #28", 0xd5033e3f, "dsb synxs"],
  ["isb sy", 0xd5033fdf, "isb"],
  ["msr svcrsm, #1", 0xd503437f, "smstart sm"],
  ["msr svcrsmza, #0", 0xd503467f, "smstop"],
  ["mrs x0, s3_3_c4_c2_2", 0xd53b4240, "mrs x0, SVCR"],
  ["msr s3_3_c13_c0_5, xzr", 0xd51bd0bf, "msr TPIDR2_EL0, xzr"],
])("%s", (source, word, printed) => {
  expect(registry.parse(source)).toBe(word);
  expect(registry.print(word)).toBe(printed);
});

test.each([
  ["add x0, x1, #4097", "0 to 4095"],
  ["add x0, x1, #1, lsl #4", "lsl #0 or lsl #12"],
  ["add x0, x1, w2, uxtx", "an extension"],
  ["add x0, x1, w2, uxtw #5", "0 to 4"],
  ["and x0, x1, #5", "a bitmask"],
  ["mov x0, #0x12345", "a 16-bit value"],
  ["mov w0, #0x100000001", "does not fit in 32 bits"],
  ["movk w0, #1, lsl #32", "lsl #0 to #16"],
  ["ubfx w0, w1, #30, #3", "within 32 bits"],
  ["cset x0, al", "other than al and nv"],
  ["tbz w0, #32, #8", "0 to 31"],
])("refuses %s", (source, reason) => {
  expect(() => registry.parse(source)).toThrow(reason);
});
