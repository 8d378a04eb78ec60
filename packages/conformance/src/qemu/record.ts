import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type Case, formatCase } from "@bfsim/cases";
import type { Plugin } from "@bfsim/registry";
import { dataFolder } from "../data.js";
import { assemble, disassemble } from "../llvm/mc.js";
import { shortName } from "../options.js";
import type { Report } from "../report.js";
import type { Comparison } from "./forms.js";

const CANDIDATES = 16;
const KEPT = 3;
const LENGTHS = [128, 128, 128, 128, 128, 256, 256, 256, 512];

/** Writes a few cases of each of a plugin's forms, whose results are QEMU's and whose text is LLVM's. */
export function record(plugin: Plugin, comparison: Comparison, seed: number, report: Report): string {
  const options = { count: CANDIDATES, seed, vl: LENGTHS, svl: LENGTHS };
  const byForm = [...comparison.run(plugin.instructions, options)];
  const candidates = byForm.flat();
  const texts = disassemble(candidates.map(({ code }) => code[0]));
  const words = assemble(candidates.map(({ text = "" }) => text));
  const canonical = new Set(candidates.filter(({ code }, index) => words[index]?.[0] === code[0]));
  for (const [index, { form = "", text }] of candidates.entries()) {
    if (text !== texts[index]) report.fail(form, `prints as "${text}"; LLVM "${texts[index]}"`);
  }
  if (report.failed) return `${shortName(plugin)}: not recorded, as the check fails`;

  const kept = byForm.flatMap((cases) => mostTelling(cases.filter((testCase) => canonical.has(testCase))));
  const path = `recorded/${shortName(plugin)}.jsonl.gz`;
  const lines = kept.map((testCase) => `${formatCase({ ...testCase, form: undefined })}\n`);
  writeFileSync(new URL(path, dataFolder), gzipSync(lines.join(""), { level: 9 }));
  return `data/${path}: ${kept.length} cases`;
}

/** Those that change something, and one that does not where there is room: a branch not taken, say. */
function mostTelling(cases: readonly Case[]): Case[] {
  const changing = cases.filter(({ changes = {} }) => Object.keys(changes).length > 0);
  const idle = cases.filter((testCase) => !changing.includes(testCase));
  const often = idle.length >= cases.length / 4;
  return [...changing.slice(0, often ? KEPT - 1 : KEPT), ...idle].slice(0, KEPT);
}
