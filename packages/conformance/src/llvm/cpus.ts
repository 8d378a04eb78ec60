import { CaseRunner } from "@bfsim/cases";
import type { Registry } from "@bfsim/registry";
import { cpuNames, type FaultKind } from "@bfsim/state";
import type { BFloat16Form } from "../data.js";
import type { Report } from "../report.js";
import { assemble } from "./mc.js";

interface Mode {
  readonly sm: boolean;
  readonly za: boolean;
}

const MODES = [false, true].flatMap((sm) => [false, true].map((za) => ({ sm, za })));

/** The fault of a form that the CPU has. It goes by the form's text, and so owes nothing to its declaration. */
function modeFault({ text, features }: BFloat16Form, { sm, za }: Mode, hasSve: boolean): FaultKind | undefined {
  if (sm && /^bfmmla| v\d/.test(text)) return "illegal-in-streaming";
  if (!text.includes(" z")) return undefined;
  const usesZa = text.includes(" za");
  const isSme = usesZa || (text.includes("{") && !features.includes(" or "));
  if (!sm && (isSme || !hasSve)) return "not-streaming";
  return usesZa && !za ? "za-disabled" : undefined;
}

/** On each named CPU a form must be undefined just where LLVM refuses it, and else fault just in the wrong modes. */
export function checkCpus(registry: Registry, forms: readonly BFloat16Form[], report: Report): string {
  const runner = new CaseRunner(registry);
  const counts = cpuNames.map((cpu) => {
    // RDFFR is in SVE but not in SME.
    const texts = ["rdffr p0.b", "rdsvl x0, #1", ...forms.map(({ text }) => text)];
    const [sve, sme, ...verdicts] = assemble(texts, cpu === "max" ? undefined : `-mcpu=${cpu}`);
    for (const [index, form] of forms.entries()) {
      for (const mode of sme ? MODES : MODES.slice(0, 1)) {
        const expected = verdicts[index] ? modeFault(form, mode, sve !== undefined) : "undefined";
        const { fault } = runner.run({ cpu, code: [form.value | ~form.mask], state: { vl: 128, svl: 128, ...mode } });
        const where = `on ${cpu} with sm ${mode.sm} and za ${mode.za}`;
        if (fault !== expected)
          report.fail(form.name, `${where}: expected ${expected ?? "no fault"}, got ${fault ?? "none"}`);
      }
    }
    return `${verdicts.filter(Boolean).length} on ${cpu}`;
  });
  return `${forms.length} BFloat16 forms in each mode: ${counts.join(", ")}`;
}
