// Shows that a self-checking program passes on QEMU, and that it notices each kind of wrong expectation.

import { type Case, generateCases, selfCheckingProgram } from "@bfsim/cases";
import { registryOf } from "@bfsim/core";
import { hex } from "@bfsim/state/internal";
import { readBFloat16Forms } from "./data.js";
import { Emulator } from "./qemu/emulator.js";
import { runCheck } from "./report.js";

/** For each kind of place, an instruction that changes it. */
const ALTERED: readonly (readonly [mnemonic: string, place: RegExp])[] = [
  ["bfdot", /^z\d/],
  ["bfmopa", /^za\[/],
  ["bfmlalb", /^fpsr/],
  ["adds", /^nzcv/],
  ["adds", /^x/],
  ["ptrue", /^p\d/],
  ["stp", /^mem/],
  ["bl", /^pc/],
];

const zt0 = (second: string): string => `${"11".repeat(8)}${second}${"22".repeat(48)}`;

/** Written from the manual, for the registers that few instructions change. Each has one change. */
const WRITTEN_OUT: readonly Case[] = [
  { text: "wrffr p1.b", code: [0x2528_9020], state: { vl: 128, p1: "0f00", ffr: "ff03" }, changes: { ffr: "0f00" } },
  { text: "msr TPIDR_EL0, x1", code: [0xd51b_d041], state: { x1: 6, tpidr_el0: 9 }, changes: { tpidr_el0: "0x6" } },
  { text: "msr FPMR, x1", code: [0xd51b_4441], state: { x1: 8, fpmr: 0x40 }, changes: { fpmr: "0x8" } },
  {
    text: "movt zt0[8], x1",
    code: [0xc04e_13e1],
    state: { za: true, x1: -1, zt0: zt0("00".repeat(8)) },
    changes: { zt0: zt0("ff".repeat(8)) },
  },
];

/** Flips the lowest bit that the place can hold. */
function altered(name: string, value: string): string {
  const flip = name === "nzcv" ? 1n << 28n : name === "pc" ? 4n : 1n;
  if (value.startsWith("0x")) return hex(BigInt(value) ^ flip);
  return value.slice(0, -1) + (Number.parseInt(value.slice(-1), 16) ^ 1).toString(16);
}

runCheck(function* (report) {
  const registry = registryOf();
  const emulator = new Emulator(process.env.QEMU || "qemu-aarch64");
  const run = (cases: Iterable<Case>): ReturnType<Emulator["run"]> => emulator.run(selfCheckingProgram(cases));
  const { cpu } = emulator;

  // SME2's conversions from FP8 are left out, since the versions of QEMU that have them drop IOC.
  const instructions = readBFloat16Forms()
    .filter(({ text }) => !/^bf[12]cvtl? \{/.test(text))
    .flatMap(({ value }) => registry.decode(value)?.instruction ?? []);
  const whole = run(generateCases(registry, { instructions, cpu, count: 20 }));
  if (whole.status !== 0)
    report.fail("the BFloat16 forms", whole.output.replace(/^.* skipped: .*\n/gm, "").slice(0, 2000));
  yield `QEMU ${emulator.version}, BFloat16 forms: ${whole.output.trim().split("\n").at(-1)}`;

  const tamper = (good: Case, name: string): string => {
    const { [name]: value, ...others } = good.changes ?? {};
    const wrong = { ...good, changes: { ...others, [name]: altered(name, `${value}`) } };
    const cases = [good, wrong, { ...good, changes: others }, good];
    for (const { status, output } of [run(cases), emulator.check(cases)]) {
      const failed = Array.from(output.matchAll(/^case (\d+) .* failed$/gm), ([, number]) => number).join();
      if (status !== 1 || failed !== "2,3")
        report.fail(`${good.text}`, `with ${name} altered, it exits with ${status}:\n${output}`);
    }
    return `${good.text}: tried with ${name} altered and left out`;
  };

  for (const good of WRITTEN_OUT) {
    const [name] = Object.keys(good.changes ?? {});
    if (emulator.isRecent || (name !== "zt0" && name !== "fpmr")) yield tamper(good, name);
  }

  for (const [mnemonic, place] of ALTERED) {
    const nameIn = ({ changes = {} }: Case): string | undefined => Object.keys(changes).find((key) => place.test(key));
    const all = [...generateCases(registry, { mnemonics: [mnemonic], cpu, count: 8, vl: 256, svl: 256 })];
    const good = all.find((testCase) => nameIn(testCase) && emulator.check([testCase]).status === 0);
    const name = good && nameIn(good);
    if (!good || !name) {
      report.fail(mnemonic, `no case that changes ${place} passes`);
      continue;
    }
    yield tamper(good, name);
  }
});
