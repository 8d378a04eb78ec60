import type { Case } from "@bfsim/cases";
import type { Instruction } from "@bfsim/registry";

interface QemuFault {
  /** Matches the text of the cases that it may spoil. */
  readonly text: RegExp;
  /** Accepts every line of their differences. */
  readonly difference: Pick<RegExp, "test">;
  /** The first major version that is known to be free of it. */
  readonly mendedIn?: number;
  readonly reason: string;
}

/** QEMU has more bits set in a control register than bfsim, all among `reserved`. */
function keeps(register: string, reserved: bigint): QemuFault["difference"] {
  return {
    test(line: string): boolean {
      const [, name, theirs, ours] = /^(\w+): QEMU (0x\w+), bfsim (0x\w+)/.exec(line) ?? [];
      return name === register && (BigInt(theirs) & ~reserved) === BigInt(ours);
    },
  };
}

/** A lane of a Z register past its V register, which bfsim has zeroed. */
const PAST_128_BITS: QemuFault["difference"] = {
  test(line: string): boolean {
    const [, size, lane] = /^z\d+\.([bhsd]) lane (\d+): .*, bfsim 0x0+\b/.exec(line) ?? [];
    // Lanes are listed from the lowest, so those that are only counted lie further up.
    return size ? Number(lane) << "bhsd".indexOf(size) >= 16 : /^z\d+: and \d+ more/.test(line);
  },
};

/** Where QEMU departs from the manual, or chooses otherwise than bfsim. Such cases are listed, do not fail the check, and are never recorded. */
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
  {
    text: /^(shll2? |ld[1-4] \{.*\}\[)/,
    difference: PAST_128_BITS,
    reason: "QEMU leaves the rest of the Z register as it was, where writing a V register must zero it",
  },
  {
    text: /^msr FPCR/,
    difference: keeps("fpcr", 0x37_0000n),
    reason: "QEMU keeps FPCR.Len and FPCR.Stride, which only AArch32 has",
  },
  {
    text: /^msr FPSR/,
    difference: keeps("fpsr", 0xf000_0000n),
    reason: "QEMU keeps FPSR.N, Z, C and V, which only AArch32 has",
  },
  {
    text: /^msr FPMR/,
    difference: keeps("fpmr", ~0x3f_ff7f_c1ffn),
    reason: "QEMU keeps the reserved bits of FPMR",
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
