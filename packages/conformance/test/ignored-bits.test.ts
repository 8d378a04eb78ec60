import { Machine, registryOf } from "@bfsim/core";
import { expect, test } from "vitest";

// The texts, and the words that they assemble to, are llvm-mc's.
test.each([
  [0x4e030c20, "dup v0.16b, w1", 0x4e010c20],
  [0x4e180fff, "dup v31.2d, xzr", 0x4e080fff],
  [0x6e047c01, "mov v1.s[0], v0.s[3]", 0x6e046401],
  [0x1e3f20a8, "fcmp s5, #0.0", 0x1e2020a8],
  [0xc8d1f1ca, "ldar x10, [x14]", 0xc8dffdca],
  [0x0880a000, "stlrb w0, [x0]", 0x089ffc00],
  [0x9bc02000, "umulh x0, x0, x0", 0x9bc07c00],
  [0xd5033fff, "sb", 0xd50330ff],
])("%i, with bits that decoding ignores, is %s", (word, text, usual) => {
  expect(registryOf().print(word)).toBe(text);
  expect(registryOf().parse(text)).toBe(usual);
});

test("a DUP with an ignored bit set runs", () => {
  const machine = new Machine({ vl: 128 });
  machine.run("mov w1, #7; .inst 0x4e030c20; umov w0, v0.b[15]");
  expect(machine.state.get("x0")).toBe(7n);
});
