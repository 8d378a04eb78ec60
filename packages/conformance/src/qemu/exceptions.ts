import type { Case } from "@bfsim/cases";
import type { Instruction } from "@bfsim/registry";

interface QemuFault {
  /** Matches the text of the cases that it may spoil. */
  readonly text: RegExp;
  /** Matches every line of their differences. */
  readonly difference: RegExp;
  /** The first major version that is known to be free of it. */
  readonly mendedIn?: number;
  readonly reason: string;
}

/** Where QEMU departs from the manual. Such cases are listed, do not fail the check, and are never recorded. */
const QEMU_FAULTS: readonly QemuFault[] = [
  {
    text: /^bf[12]cvtl? \{/,
    difference: /^fpsr: .*\(unexpected IOC\)/,
    reason: "QEMU drops IOC in the SME2 conversions from FP8, which the manual's A1.5.5 raises",
  },
  {
    text: /^ld1[bhwdq] \{za\d+v/,
    difference: /^za\[\d+\](: and|.*, bfsim 0x0+\b)/,
    reason: "QEMU leaves inactive elements of a vertical ZA slice as they were, where a load must zero them",
  },
];

/** Forms that need no recorded case, by their syntax. */
const UNRECORDED: readonly { readonly syntax: RegExp; readonly reason: string }[] = [
  { syntax: /^(svc|brk|udf|hlt)\b/, reason: "it always traps" },
];

export function knownFault({ text = "" }: Case, differences: readonly string[], version: string): string | undefined {
  return QEMU_FAULTS.find(
    (fault) =>
      Number.parseInt(version, 10) < (fault.mendedIn ?? Number.POSITIVE_INFINITY) &&
      fault.text.test(text) &&
      differences.every((line) => fault.difference.test(line)),
  )?.reason;
}

export function whyUnrecorded({ syntax }: Instruction): string | undefined {
  return UNRECORDED.find((exception) => exception.syntax.test(syntax))?.reason;
}
