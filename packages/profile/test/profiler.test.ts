import { mulAdd, p, set, z } from "@bfsim/behaviour";
import { Machine, registryOf } from "@bfsim/core";
import { Tracer } from "@bfsim/explain";
import { formatProfile, Profiler } from "@bfsim/profile";
import { defineInstruction, definePlugin } from "@bfsim/registry";
import { expect, test } from "vitest";

/** At 256 bits. P1 has 5 halfwords, and so 3 words, and PN8 has 19 halfwords. */
function countsOf(instruction, plugins) {
  const machine = new Machine({ vl: 256, svl: 256, cpu: "max+sme-fa64", ...(plugins && { plugins }) });
  machine.state.memory.map({ address: 0x10_0000n, size: 4096 });
  machine.run(
    "smstart\nmov x0, #0x100000\nmov x1, #5\nwhilelt p1.h, xzr, x1\nmov x1, #19\nwhilelt pn8.h, xzr, x1, vlx2",
  );
  const profiler = new Profiler(machine);
  machine.run(instruction);
  const { kinds, lanes, activeLanes, multiplyAdds, bytesLoaded, bytesStored } = profiler.profile.total;
  const kind = Object.keys(kinds).find((name) => kinds[name] === 1);
  return [kind, activeLanes, lanes, multiplyAdds, bytesLoaded, bytesStored];
}

test.each([
  // The kind, the active lanes of how many, multiply-adds, and bytes loaded and stored.
  ["madd x2, x1, x1, x1", "integer", 0, 0, 0, 0, 0],
  ["fmadd s0, s1, s2, s3", "float", 0, 0, 1, 0, 0],
  ["fcmp d0, d1", "float", 0, 0, 0, 0, 0],
  ["cbz x0, .", "branch", 0, 0, 0, 0, 0],
  ["nop", "other", 0, 0, 0, 0, 0],
  ["ldp x2, x3, [x0]", "load", 0, 0, 0, 16, 0],
  ["ldadd w1, w2, [x0]", "store", 0, 0, 0, 4, 4],
  ["whilelt p1.s, xzr, x1", "predicate", 0, 0, 0, 0, 0],
  ["fmla v0.4s, v1.4s, v2.s[1]", "vector", 4, 4, 4, 0, 0],
  ["index z0.s, w1, #3", "vector", 8, 8, 0, 0, 0],
  ["bfmla z0.h, p1/m, z1.h, z2.h", "vector", 5, 16, 5, 0, 0],
  ["mls z0.s, p1/m, z1.s, z2.s", "vector", 3, 8, 3, 0, 0],
  ["fcmla z0.s, p1/m, z1.s, z2.s, #90", "vector", 3, 8, 3, 0, 0],
  ["mov z0.h, p1/z, #3", "vector", 5, 16, 0, 0, 0],
  ["cmpne p1.h, p1/z, z0.h, #0", "vector", 5, 16, 0, 0, 0],
  ["faddv s0, p1, z1.s", "vector", 3, 8, 0, 0, 0],
  ["bfdot z0.s, z1.h, z2.h", "vector", 8, 8, 16, 0, 0],
  ["bfmmla z0.s, z1.h, z2.h", "vector", 8, 8, 32, 0, 0],
  ["smmla z0.s, z1.b, z2.b", "vector", 8, 8, 64, 0, 0],
  ["ld1h { z0.h }, p1/z, [x0]", "load", 5, 16, 0, 10, 0],
  ["ldff1h { z0.h }, p1/z, [x0]", "load", 5, 16, 0, 10, 0],
  ["ld1w { z0.s }, p1/z, [x0, z1.s, uxtw]", "load", 3, 8, 0, 12, 0],
  ["ld1rh { z0.h }, p1/z, [x0]", "load", 5, 16, 0, 2, 0],
  ["ld1h { z0.h, z1.h }, pn8/z, [x0]", "load", 19, 32, 0, 38, 0],
  ["st3h { z0.h - z2.h }, p1, [x0]", "store", 5, 16, 0, 0, 30],
  ["fmopa za0.s, p1/m, p1/m, z0.s, z1.s", "za", 9, 64, 9, 0, 0],
  ["bfmopa za0.s, p1/m, p1/m, z0.h, z1.h", "za", 9, 64, 3 * 3 + 2 * 2, 0, 0],
  ["smopa za0.s, p1/m, p1/m, z0.h, z1.h", "za", 9, 64, 3 * 3 + 2 * 2, 0, 0],
  ["bfdot za.s[w8, 0, vgx2], { z0.h, z1.h }, z2.h", "za", 16, 16, 32, 0, 0],
])("%s", (instruction, ...expected) => {
  expect(countsOf(instruction)).toEqual(expected);
});

test("a plugin's instruction is counted from its description", () => {
  const square = defineInstruction({
    syntax: "square <Zd>.h, <Pg>/m",
    encoding: "00000000 00000001 00000000 Pg:3 Zd:5",
    requires: { features: ["sme"], mode: "any" },
    behaviour: ({ Zd, Pg }) =>
      set(z(Zd, "bf16"), mulAdd(z(Zd, "bf16"), z(Zd, "bf16"), z(Zd, "bf16")), { when: p(Pg, 2) }),
  });
  const plugins = [...registryOf().plugins, definePlugin({ name: "square", instructions: [square] })];
  expect(countsOf("square z0.h, p1/m", plugins)).toEqual(["vector", 5, 16, 5, 0, 0]);
});

const PROGRAM = `
main: mov x0, #0x100000
      mov x1, #37
      bl kernel
      smstart
      mov x1, #21
      bl kernel
      smstop
      b end
kernel: mov x2, #0
1:    whilelt p0.h, x2, x1
      ld1h { z0.h }, p0/z, [x0, x2, lsl #1]
      bfmla z1.h, p0/m, z0.h, z0.h
      st1h { z1.h }, p0, [x0, x2, lsl #1]
      inch x2
      cmp x2, x1
      b.lt 1b
      ret
end:  nop`;
const KINDS = {
  mov: "integer",
  inch: "integer",
  cmp: "integer",
  whilelt: "predicate",
  ld1h: "load",
  st1h: "store",
  bfmla: "vector",
};

function run(watch) {
  const machine = new Machine({ vl: 256, svl: 128 });
  machine.state.memory.map({ address: 0x10_0000n, size: 128 });
  const program = machine.loadProgram(PROGRAM);
  const watcher = watch(machine, (address) => /\w+/.exec(program.locate(address))[0]);
  program.run();
  return watcher;
}

test("a profile's counts equal those taken from a full trace", () => {
  const { profile } = run((machine, functionAt) => new Profiler(machine, { functionAt }));
  const traced = {};
  run((machine, functionAt) => {
    const onStep = ({ address, text, memory, changes }) => {
      const name = functionAt(BigInt(address));
      const [mnemonic] = text.split(" ");
      const kind = KINDS[mnemonic] ?? (/^(b|ret)/.test(mnemonic) ? "branch" : "other");
      const lanes = / p0\b[/,]/.test(text) ? machine.state.bits("p0.h") : [];
      const active = lanes.filter(Boolean).length;
      const amounts = {
        instructions: 1,
        [kind]: 1,
        lanes: lanes.length,
        activeLanes: active,
        multiplyAdds: mnemonic === "bfmla" ? active : 0,
        bytesLoaded: mnemonic === "ld1h" ? 2 * active : 0,
        bytesStored: memory.reduce((sum, { bytes }) => sum + bytes.length / 2, 0),
        modeChanges: changes.filter(({ register }) => register === "sm").length,
      };
      traced[name] ??= {};
      for (const [key, amount] of Object.entries(amounts))
        if (amount) traced[name][key] = (traced[name][key] ?? 0) + amount;
    };
    return new Tracer(machine, { onStep });
  });
  const profiled = profile.functions.map(({ name, kinds, ...counts }) => [
    name,
    Object.fromEntries(Object.entries({ ...kinds, ...counts }).filter(([, count]) => count > 0)),
  ]);
  expect(Object.fromEntries(profiled)).toEqual(traced);
  expect(profile.total).toMatchObject({ multiplyAdds: 37 + 21, modeChanges: 2 });
  const lines = formatProfile(profile);
  expect(lines[0]).toContain("counts, not times");
  expect(lines[3].trim().split(/ +/)).toEqual("46 14 6 6 6 6 8 - 80.5% 58 116 0.50 - kernel".split(" "));
});
