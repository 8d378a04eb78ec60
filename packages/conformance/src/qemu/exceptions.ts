import type { Case } from "@bfsim/cases";
import type { Instruction } from "@bfsim/registry";
import type { StateJson } from "@bfsim/state";

interface QemuFault {
  /** Matches the text of the cases that it may spoil. */
  readonly text: RegExp;
  /** Accepts every line of their differences. */
  readonly difference: Pick<RegExp, "test">;
  /** Narrows it further, by the case's state. */
  when?(state: StateJson, text: string): boolean;
  /** The first major version that is known to be free of it. */
  readonly mendedIn?: number;
  readonly reason: string;
}

const FPCR_AH = 2;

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

function isMisaligned(state: StateJson, text: string): boolean {
  const [, suffix, register, base] = /^\w{4}(h?) ([wx]).*\[(\w+)/.exec(text) ?? [];
  return Number(state[base]) % (suffix ? 2 : register === "w" ? 4 : 8) > 0;
}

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
    text: /^(shll2? |ld[1-4] \{.*\}\[|fcvtz[su] s\d+, s)/,
    difference: PAST_128_BITS,
    reason: "QEMU leaves the rest of the Z register as it was, where writing a V register must zero it",
  },
  {
    text: /^\w+ [vbhsdq]\d/,
    difference: PAST_128_BITS,
    mendedIn: 11,
    reason: "Older versions of QEMU leave the rest of the Z register as it was in these forms too",
  },
  {
    text: /^(ldar|stlr)h? /,
    when: isMisaligned,
    difference: /^(pc|x\d|mem)/,
    mendedIn: 11,
    reason: "Older versions of QEMU lack FEAT_LSE2, and so trap a misaligned load-acquire or store-release",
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
  {
    text: /^f(abs|neg) v/,
    when: ({ fpcr }) => (Number(fpcr) & FPCR_AH) !== 0,
    difference: /\(NaN\), bfsim \w+ \(NaN\)$/,
    reason: "QEMU changes the sign of a NaN in the vector FABS and FNEG, where FPCR.AH leaves it alone",
  },
  {
    text: /^([su]cvtf|fcvt[a-z]+) s\d+, s/,
    when: ({ sm }) => sm === true,
    difference: /^QEMU runs it|^fpsr|^z\d/,
    reason: "QEMU has FEAT_FPRCVT, which allows the scalar Advanced SIMD conversions in streaming mode",
  },
  {
    text: /^while(rw|wr) p\d+\.[hsd]/,
    difference: /^nzcv: QEMU 0x60000000, bfsim 0x80000000|^p\d+: QEMU all false/,
    reason: "QEMU makes no element active for addresses less than an element apart, where all must be",
  },
];

/** Forms that need no recorded case. Each pattern matches a syntax, followed by the features that it requires. */
const UNRECORDED: readonly { readonly form: RegExp; readonly reason: string }[] = [
  { form: /^(svc|brk|udf) /, reason: "it always traps" },
  { form: /^reta[ab]\b/, reason: "QEMU has it only with pointer authentication, which would sign what bfsim does not" },
  { form: /\/z, <Zn>.* sve2p2\|sme2p2/, reason: "QEMU 11.1 lacks the zeroing forms of SVE2.2" },
  { form: /^fmul .* sme2p2/, reason: "QEMU 11.1 lacks the multi-vector FMUL of SME2.2" },
];

export function knownFault(
  { text = "", state }: Case,
  differences: readonly string[],
  version: string,
): string | undefined {
  return QEMU_FAULTS.find(
    (fault) =>
      Number.parseInt(version, 10) < (fault.mendedIn ?? Number.POSITIVE_INFINITY) &&
      fault.text.test(text) &&
      (fault.when?.(state, text) ?? true) &&
      differences.every((line) => fault.difference.test(line)),
  )?.reason;
}

export function whyUnrecorded({ syntax, requires }: Instruction): string | undefined {
  return UNRECORDED.find(({ form }) => form.test([syntax, ...requires.features].join(" ")))?.reason;
}
