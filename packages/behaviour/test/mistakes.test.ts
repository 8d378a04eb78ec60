import { add, p, set, v, x, z } from "@bfsim/behaviour";
import { Machine } from "@bfsim/core";
import { defineInstruction, definePlugin, modes } from "@bfsim/registry";
import { expect, test } from "vitest";

function run(behaviour, features = []) {
  const requires = { features, mode: modes.any };
  const mine = defineInstruction({
    syntax: "mine <Xd>",
    encoding: `0000001${"0".repeat(20)} Rd:5`,
    requires,
    behaviour,
  });
  new Machine({ plugins: [definePlugin({ name: "mine", instructions: [mine] })] }).run("mine x1");
}

test.each([
  ["operands are named as the encoding's fields are", ({ Xd }) => set(x(Xd), 1)],
  ["a register's number is undefined", ({ Zd }) => set(z(Zd, "u8"), 1)],
  ["a register's number is NaN", ({ Pd }) => set(p(Pd + 1, "b"), p(0, "b"))],
  ["v needs a count of lanes", () => set(v(0, "u32"), 1)],
  ["expected one expression, not a list", () => set(x(0), [x(1), x(2)])],
  ["write add(a, b), not a + b", () => set(x(0), x(1) + x(2))],
  ["an operand is NaN", () => set(x(0), x(1) - x(2))],
  ["an operand is undefined", ({ imm }) => set(x(0), add(x(1), imm))],
])("a plugin's author is told: %s", (message, behaviour) => {
  expect(() => run(behaviour)).toThrow(message);
});

test("a feature that no plugin declares is not offered as a CPU", () => {
  expect(() => run(() => [], ["novel"])).toThrow("needs novel, which max lacks; its plugin must list that under");
});
