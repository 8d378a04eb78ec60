// The example's recorded cases, from QEMU and LLVM, are run with the built-in plugins' in packages/conformance.
import { createHash } from "node:crypto";
import { checkPlugin } from "@bfsim/cases/testing";
import { builtInPlugins, Machine } from "@bfsim/core";
import { LaneWatcher, renderExplanation, Tracer } from "@bfsim/explain";
import { expect, onTestFinished, test, vi } from "vitest";
import sha256 from "../examples/bfsim-plugin-sha256/index.js";
import { Engine } from "../packages/processor/src/engine.js";

const plugins = [...builtInPlugins, sha256];
const EACH_FORM = [
  "sha256h q0, q1, v2.4s",
  "sha256h2 q0, q1, v2.4s",
  "sha256su0 v0.4s, v1.4s",
  "sha256su1 v0.4s, v1.4s, v2.4s",
];

// FIPS 180-4 takes its constants from the fractions of the square and cube roots of the primes.
const primes = [];
for (let n = 2; primes.length < 64; n++) if (primes.every((prime) => n % prime)) primes.push(n);
const fraction = (root) => Math.floor((root % 1) * 2 ** 32);
const INITIAL = primes.slice(0, 8).map((prime) => fraction(Math.sqrt(prime)));
const CONSTANTS = primes.map((prime) => fraction(Math.cbrt(prime)));

/** Hashes one block, with the variables in v0 and v1, the message in v4 to v7, and the constants from v16 on. */
function digestOf(message, simd) {
  const block = Buffer.alloc(64);
  block[block.write(message)] = 0x80;
  block.writeUInt32BE(8 * message.length, 60);
  const schedule = Array.from({ length: 16 }, (_, index) => block.readUInt32BE(4 * index));
  const state = {};
  for (const [first, words] of [
    [0, INITIAL],
    [4, schedule],
    [16, CONSTANTS],
  ]) {
    for (let at = 0; at < words.length; at += 4) state[`z${first + at / 4}.u32`] = words.slice(at, at + 4);
  }
  const rounds = Array.from({ length: 16 }, (_, step) => {
    const [w0, w1, w2, w3] = [0, 1, 2, 3].map((later) => `v${4 + ((step + later) % 4)}.4s`);
    return `add v3.4s, ${w0}, v${16 + step}.4s
      mov v2.16b, v0.16b
      sha256h q0, q1, v3.4s
      sha256h2 q1, q2, v3.4s
      sha256su0 ${w0}, ${w1}
      sha256su1 ${w0}, ${w2}, ${w3}`;
  });
  const machine = new Machine({ vl: 128, plugins, simd, state });
  machine.run(rounds.join("\n"));
  const variables = ["z0.u32", "z1.u32"].flatMap((name) => [...machine.state.lanes(name)]);
  return variables.map((word, at) => ((Number(word) + INITIAL[at]) >>> 0).toString(16).padStart(8, "0")).join("");
}

test("it is well declared", () => {
  expect(checkPlugin(sha256, { others: builtInPlugins, count: 4 })).toEqual([]);
});

test.each(["never", "always"])("with SIMD %s, it gives the digest that Node does", (simd) => {
  expect(digestOf("abc", simd)).toBe(createHash("sha256").update("abc").digest("hex"));
});

/** Whether compiled code handed an instruction of this program to the interpreter. */
function isHandedBack(source) {
  const [one, many] = [vi.spyOn(Engine.prototype, "interpretOne"), vi.spyOn(Engine.prototype, "interpret")];
  onTestFinished(() => vi.restoreAllMocks());
  new Machine({ vl: 128, plugins, simd: "always" }).run(source);
  return one.mock.calls.length > 0 || many.mock.calls.some(([, first]) => first !== undefined);
}

test.each(EACH_FORM)("%s is compiled", (source) => {
  expect(isHandedBack(source)).toBe(false);
});

test("an instruction that is made with fromSoftfloat is not compiled, so that check can fail", () => {
  expect(isHandedBack("frecpx s0, s1")).toBe(true);
});

// σ0(8) is 8 rotated right by 7 and by 18, and shifted right by 3: 0x10000000 ^ 0x20000 ^ 1.
const SCHEDULE = { vl: 128, plugins, state: { "z0.u32": [5, 8, 0, 0] } };

test("it is traced", () => {
  const machine = new Machine(SCHEDULE);
  const steps = [];
  new Tracer(machine, { onStep: (step) => steps.push(step) });
  machine.run("sha256su0 v0.4s, v1.4s");
  const lanes = [{ lane: 0, before: "0x00000005", after: "0x10020006" }];
  expect(steps).toMatchObject([{ text: "sha256su0 v0.4s, v1.4s", changes: [{ register: "z0", size: "s", lanes }] }]);
});

test("it is explained as a built-in integer instruction with the same result is", () => {
  const [ours, builtIn] = ["sha256su0 v0.4s, v1.4s", "uqadd v0.4s, v0.4s, v2.4s"].map((source) => {
    const machine = new Machine({ ...SCHEDULE, state: { ...SCHEDULE.state, "z2.u32": [0x10020001] } });
    const watcher = new LaneWatcher(machine, "z0.s[0]");
    machine.run(source);
    return String(renderExplanation(watcher.explain()));
  });
  expect(ours).toMatch(/\(0x10020006\)\n +by +sha256su0 v0\.4s, v1\.4s/);
  expect(ours).toBe(builtIn.replace("uqadd v0.4s, v0.4s, v2.4s", "sha256su0 v0.4s, v1.4s"));
});
