import type { Registry } from "@bfsim/registry";
import { cpuNames, type FeatureSet, parseCpu } from "@bfsim/state";
import type { Opcode } from "../data.js";
import { disassemble } from "./mc.js";

/** llvm-mc's names, where they are not the compilers'. It has none for a feature that adds no instruction. */
const ATTRIBUTES: Readonly<Record<string, string>> = {
  afp: "",
  ebf16: "",
  fcma: "complxnum",
  flagm2: "altnzcv",
  fp16: "fullfp16",
  frintts: "fptoint",
  jscvt: "jsconv",
  rcpc2: "rcpc-immo",
};

/** Features that bfsim models in part and does not name. What it has of them runs on every CPU. */
const UNNAMED = ["pauth", "sha3", "tracev8.4", "cmh", "pcdphint"];

/**
 * LLVM takes SMSTART and SMSTOP on any CPU, for code that tests for SME as it runs. bfsim runs the two barriers on any
 * CPU, which programs written for its earlier releases may rely on.
 */
const UNGATED = new Set(["MSRpstatesvcrImm1", "DSBnXS", "SB"]);

const EVERY_FEATURE = parseCpu("max+sme-fa64").names;
const BARE = ["max", ...EVERY_FEATURE.map((name) => `no${name}`)].join("+");

interface Trial {
  readonly label: string;
  readonly features: FeatureSet;
  readonly target: readonly string[];
}

function attributes(names: readonly string[]): string {
  const known = [...UNNAMED, ...names].map((name) => ATTRIBUTES[name] ?? name).filter(Boolean);
  return `-mattr=${known.map((name) => `+${name}`).join(",")}`;
}

/** The named CPUs, a CPU with each of these features alone, and CPUs that lack each and have SVE, SME or both. */
function trialsOf(names: readonly string[]): Trial[] {
  const cpus = ["max", "max+nosve", "max+nosme"].flatMap((cpu) => [cpu, ...names.map((name) => `${cpu}+no${name}`)]);
  const made = [BARE, ...names.map((name) => `${BARE}+${name}`), ...cpus].map((cpu) => {
    const features = parseCpu(cpu);
    return { label: cpu.replace(BARE, "Armv8.0"), features, target: [attributes(features.names)] };
  });
  const named = cpuNames
    .filter((cpu) => cpu !== "max")
    .map((cpu) => ({ label: cpu, features: parseCpu(cpu), target: [`-mcpu=${cpu}`, attributes([])] }));
  const distinct = made.filter(
    ({ target }, index) => made.findIndex((other) => other.target[0] === target[0]) === index,
  );
  return [...named, ...distinct];
}

/**
 * Finds the opcodes whose `requires.features` is met on a CPU where LLVM rejects the sample, or the other way round.
 * Only the features that these opcodes name are varied. If a form omits a feature that it needs, LLVM rejects it on a
 * CPU that has only the ones that it names.
 */
export function featureProblems(registry: Registry, opcodes: readonly Opcode[]): Map<Opcode, string> {
  const needs = opcodes.map(({ word }) => registry.decode(word)?.instruction.requires.features ?? []);
  const mentioned = new Set(["sve", "sme", "sme2", ...needs.flat().flatMap((need) => need.split(/[|+]/))]);
  const problems = new Map<Opcode, string>();
  const words = opcodes.map(({ word }) => word);
  for (const { label, features, target } of trialsOf(EVERY_FEATURE.filter((name) => mentioned.has(name)))) {
    for (const [index, printed] of disassemble(words, target).entries()) {
      const opcode = opcodes[index];
      // LLVM prints a system instruction that the CPU lacks as a write to a register with no name.
      const theirs = printed?.startsWith("msr S") && !opcode.text.startsWith("msr") ? undefined : printed;
      if (needs[index].every(features.has) === (theirs !== undefined) || problems.has(opcode)) continue;
      if (UNGATED.has(opcode.name)) continue;
      const verdict = theirs === undefined ? "rejects" : "takes";
      problems.set(opcode, `requires ${JSON.stringify(needs[index])}, but LLVM ${verdict} it on ${label}`);
    }
  }
  return problems;
}
