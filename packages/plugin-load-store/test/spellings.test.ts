import { expect, test } from "vitest";
import { registry } from "./machine.js";

// The words and the printed text are llvm-mc 22's.
test.each([
  ["ldr x0, [x1, #-8]", 0xf85f8020, "ldur x0, [x1, #-8]"],
  ["ldr q0, [x1, 4]", 0x3cc04020, "ldur q0, [x1, #4]"],
  ["ldrsw x0, [x1, #1]", 0xb8801020, "ldursw x0, [x1, #1]"],
  ["strh w0, [sp, #0]", 0x790003e0, "strh w0, [sp]"],
  ["ldr x0, [x1, #0]!", 0xf8400c20, "ldr x0, [x1, #0]!"],
  ["ldr xzr, [sp], #8", 0xf84087ff, "ldr xzr, [sp], #8"],
  ["ldr d0, [x0], #8", 0xfc408400, "ldr d0, [x0], #8"],
  ["ldrb w0, [x1, x2, lsl #0]", 0x38627820, "ldrb w0, [x1, x2, lsl #0]"],
  ["ldrb w0, [x1, w2, uxtw]", 0x38624820, "ldrb w0, [x1, w2, uxtw]"],
  ["ldr x0, [x1, x2, lsl #0]", 0xf8626820, "ldr x0, [x1, x2]"],
  ["ldr h0, [x1, w2, sxtw 1]", 0x7c62d820, "ldr h0, [x1, w2, sxtw #1]"],
  ["stp x0, x0, [x1]", 0xa9000020, "stp x0, x0, [x1]"],
  ["ldar x0, [x1, #0]", 0xc8dffc20, "ldar x0, [x1]"],
  ["prfm pldl1keep, [x0, #-1]", 0xf89ff000, "prfum pldl1keep, [x0, #-1]"],
  ["prfm #6, [x0, x1]", 0xf8a16806, "prfm pldslckeep, [x0, x1]"],
  ["rprfm #5, x1, [x2]", 0xf8a1485d, "rprfm pststrm, x1, [x2]"],
  ["rprfm #63, x1, [sp]", 0xf8a1fbff, "rprfm #63, x1, [sp]"],
])("%s", (source, word, printed) => {
  expect(registry.parse(source)).toBe(word);
  expect(registry.print(word)).toBe(printed);
});

test.each([
  ["ldr x0, [x0], #8", "written back"],
  ["str w1, [x1, #4]!", "written back"],
  ["stp x0, x1, [x1, #16]!", "written back"],
  ["ldp d0, d0, [x1]", "one register"],
  ["ldr x0, [x1, #257]", "in steps of 8"],
  ["ldp x0, x1, [x2, #4]", "in steps of 8"],
  ["ldr x0, [x1, x2, lsl #2]", "#0 or #3"],
  ["ldr x0, [x1, w2]", "uxtw or sxtw"],
])("refuses %s", (source, reason) => {
  expect(() => registry.parse(source)).toThrow(reason);
});
