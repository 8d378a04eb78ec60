import type { Instruction, Registry } from "@bfsim/registry";
import { readOpcodes } from "../../data.js";
import { advsimd } from "./advsimd.js";
import { base } from "./base.js";
import type { Disagreement, Exceptions } from "./departure.js";
import { float } from "./float.js";
import { sme } from "./sme.js";
import { sve } from "./sve.js";
import { sveMemory } from "./sve-memory.js";

const FAMILIES: readonly Exceptions[] = [base, float, advsimd, sve, sveMemory, sme];

/** The known departure of this version of QEMU that is the whole of a disagreement, if there is one. */
export function knownDeparture(disagreement: Disagreement, version: string): string | undefined {
  return FAMILIES.flatMap(({ departures }) => departures).find(
    ({ mendedIn = Number.POSITIVE_INFINITY, text, explains }) =>
      Number.parseInt(version, 10) < mendedIn && text.test(disagreement.text) && explains(disagreement),
  )?.reason;
}

/** The forms of a registry that need no recorded case, each with the reason. */
export function unrecordedForms(registry: Registry): Map<Instruction, string> {
  const reasons = new Map<Instruction, string>();
  const opcodes = readOpcodes().flatMap(({ qemu, word }) => {
    const instruction = registry.decode(word)?.instruction;
    return instruction ? [{ instruction, isLacking: qemu === "lacks" }] : [];
  });
  for (const { instruction, isLacking } of opcodes) if (isLacking) reasons.set(instruction, "QEMU 11.1 lacks it");
  // A form may cover several opcodes, of which QEMU has some.
  for (const { instruction, isLacking } of opcodes) if (!isLacking) reasons.delete(instruction);
  const listed = FAMILIES.flatMap(({ unrecorded }) => unrecorded);
  for (const instruction of registry.plugins.flatMap(({ instructions }) => instructions)) {
    const description = [instruction.syntax, ...instruction.requires.features].join(" ");
    const reason = listed.find(({ form }) => form.test(description))?.reason;
    if (reason) reasons.set(instruction, reason);
  }
  return reasons;
}
