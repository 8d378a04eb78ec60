// The general-purpose instructions, loads and stores, atomics and system registers.
import { type Departure, type Disagreement, type Exceptions, isRefusal, onlyOthers } from "./departure.js";

/** QEMU has more bits set in a control register than bfsim, all among `reserved`. */
function keeps(register: string, reserved: bigint): Departure["explains"] {
  return ({ bytes, others }) =>
    bytes.length === 0 &&
    others.every((line) => {
      const [, name, theirs, ours] = /^(\w+): QEMU (0x\w+), bfsim (0x\w+)/.exec(line) ?? [];
      return name === register && (BigInt(theirs) & ~reserved) === BigInt(ours);
    });
}

/** Of an ordered, exclusive or atomic access. */
function isMisaligned({ before, text }: Disagreement): boolean {
  const [, mnemonic, register, base, offset = 0] = /^(\w+) .*?([wx])\w+, \[(\w+)(?:, #(-?\d+))?/.exec(text) ?? [];
  const each = mnemonic.endsWith("h") ? 2n : mnemonic.endsWith("sw") || register === "w" ? 4n : 8n;
  return (before.get(base) + BigInt(offset)) % (/xp$|^casp/.test(mnemonic) ? 2n * each : each) > 0n;
}

/** A later stage that goes forward with its destination a little above its source, or backward with it a little below. */
function overwritesItsSource({ before, text }: Disagreement): boolean {
  const [to, from, count] = (text.match(/x\d+/g) ?? []).map((name) => before.get(name));
  const backward = BigInt.asIntN(64, count);
  return to > from ? to - from < -backward : to < from && from - to < backward;
}

const OWN_REGISTERS = "\\w+_EL1|S3_0_C0_\\w+|CTR_EL0|DCZID_EL0|CNTFRQ_EL0|CNTVCT_EL0";

export const base: Exceptions = {
  departures: [
    {
      text: /^(ld(l?ar|apu?r|a?x[rp])|st(ll?r|lur|l?x[rp])|cas|swp|(ld|st)(add|clr|eor|set|[su]m(ax|in)))\w* [wx]/,
      explains: (found) => isMisaligned(found) && onlyOthers(found, /^(pc|x\d|mem)/),
      mendedIn: 11,
      reason: "Older versions of QEMU lack FEAT_LSE2, and so trap a misaligned ordered, exclusive or atomic access",
    },
    {
      text: /^msr FPCR/,
      explains: keeps("fpcr", 0x37_0000n),
      reason: "QEMU keeps FPCR.Len and FPCR.Stride, which only AArch32 has",
    },
    {
      text: /^msr FPSR/,
      explains: keeps("fpsr", 0xf000_0000n),
      reason: "QEMU keeps FPSR.N, Z, C and V, which only AArch32 has",
    },
    {
      text: /^msr FPMR/,
      explains: keeps("fpmr", ~0x3f_ff7f_c1ffn),
      reason: "QEMU keeps the reserved bits of FPMR",
    },
    {
      text: new RegExp(`^mrs \\w+, (${OWN_REGISTERS})$`),
      explains: (found) => onlyOthers(found, /^x\d/) || (isRefusal(found) && /_EL1|S3_0/.test(found.text)),
      reason: "Each CPU has its own identity, sizes of cache lines, and time",
    },
    {
      text: /^cpyf?[me]/,
      explains: (found) => overwritesItsSource(found) && onlyOthers(found, /^mem/),
      reason: "A copy onto its own source gives what depends on the size of its blocks, which each CPU chooses",
    },
    {
      text: /^dc zva/,
      explains: (found) => onlyOthers(found, /^mem\S*: QEMU 0x0,/),
      reason: "QEMU zeroes a block of 512 bytes, and bfsim one of 64, as DCZID_EL0 says in each",
    },
  ],
  unrecorded: [
    { form: /^mrs <Xt>, (<id>|CTR_EL0|DCZID_EL0|CNTVCT_EL0)/, reason: "each CPU has its own value" },
    { form: /^(svc|brk|udf) /, reason: "it always traps" },
    {
      form: /^reta[ab]\b/,
      reason: "QEMU has it only with pointer authentication, which would sign what bfsim does not",
    },
  ],
};
