import { Machine, registryOf } from "@bfsim/core";
import { expect, test } from "vitest";

const registry = registryOf();
const state = {
  vl: 256,
  "z0.h": "9,-7",
  "z1.h": "1,2,3",
  "z2.h": "0.5,4",
  "z3.h": "-1,6,0.25",
  "p1.b": "1,0,0,1,1,1,0",
};

function after(...lines) {
  const machine = new Machine({ state });
  machine.run(lines.map((line) => registry.parse(line)));
  return [machine.state.bits("z0.h"), machine.state.get("fpsr")];
}

const prefixable = registry
  .describe()
  .map(({ instruction }) => instruction)
  .filter(({ mnemonic, prefixable }) => mnemonic.startsWith("bf") && prefixable);

/** The form with z0 for its destination, other registers for its sources, and p1. */
function textOf({ syntax }) {
  const names = { Zn: "z2", Zm: "z3", Pg: "p1", index: "1" };
  return syntax.replace(/<(\w+)>/g, (_, name) => names[name] ?? "z0");
}

test("25 BFloat16 forms may follow a MOVPRFX", () => expect(prefixable).toHaveLength(25));

test.each(prefixable.map((form) => [textOf(form), form]))("before %s, it is a copy", (text, form) => {
  expect(after("movprfx z0, z1", text)).toEqual(after("mov z0.d, z1.d", text));
  if (!form.prefixable.predicate) return;
  const T = form.prefixable.elementBytes === 4 ? "s" : "h";
  const merge = `sel z0.${T}, p1, z1.${T}, z0.${T}`;
  expect(after(`movprfx z0.${T}, p1/m, z1.${T}`, text)).toEqual(after(merge, text));
  expect(after(`movprfx z0.${T}, p1/z, z1.${T}`, text)).toEqual(after("mov z0.h, #0", merge, text));
});

test.each([
  ["movprfx z0, z1", "bfadd z0.h, z2.h, z3.h", "bfadd in this form cannot follow movprfx"],
  ["movprfx z0, z1", "bfcvtnt z0.h, p1/m, z2.s", "bfcvtnt in this form cannot follow movprfx"],
  ["movprfx z0, z1", "bfdot z4.s, z2.h, z3.h", "the destination must be the same: z0, not z4"],
  ["movprfx z0, z1", "bfadd z0.h, p1/m, z0.h, z0.h", "no other source may be the destination"],
  ["movprfx z0.s, p1/m, z1.s", "bfdot z0.s, z2.h, z3.h", "must be predicated and merging"],
  ["movprfx z0.h, p2/z, z1.h", "bfadd z0.h, p1/m, z0.h, z3.h", "the predicate must be the same: p2, not p1"],
  ["movprfx z0.h, p1/z, z1.h", "bfcvt z0.h, p1/m, z3.s", "the element size must be the same: .h, not .s"],
])("%s before %s names the rule, when assembled and when run", (prefix, next, rule) => {
  expect(() => new Machine().run(`${prefix}\n${next}`)).toThrow(rule);
  expect(() => after(prefix, next)).toThrow(
    expect.objectContaining({ kind: "unpredictable", message: expect.stringContaining(rule) }),
  );
});
