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

/** Whether the address of an ordered, exclusive or atomic access is not a multiple of its size. */
function isMisaligned({ before, text }: Disagreement): boolean {
  const [, mnemonic, register, base, offset = 0] = /^(\w+) .*?([wx])\w+, \[(\w+)(?:, #(-?\d+))?/.exec(text) ?? [];
  const each = mnemonic.endsWith("h") ? 2n : mnemonic.endsWith("sw") || register === "w" ? 4n : 8n;
  return (before.get(base) + BigInt(offset)) % (/xp$|^casp/.test(mnemonic) ? 2n * each : each) > 0n;
}

/** The addresses of the bytes that differ, in a line of `others` about a doubleword of memory. */
function differingAddresses(line: string): bigint[] {
  const [doubleword, theirs, ours] = (line.match(/0x\w+/g) ?? []).map(BigInt);
  const offsets = [0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n];
  return offsets.filter((at) => ((theirs ^ ours) >> (8n * at)) & 0xffn).map((at) => doubleword + at);
}

/**
 * A later stage of a copy writes over source bytes that it has yet to read. bfsim has copied the source as one block and
 * changed no other memory, and QEMU differs only in bytes whose source was overwritten.
 */
function overwritesItsSource(found: Disagreement): boolean {
  const { text, before, ours, others } = found;
  const [destination, source, counter] = text.match(/x\d+/g) ?? [""];
  if (!counter || !onlyOthers(found, /^mem\+/)) return false;
  const [count, left] = [before, ours].map((state) => BigInt.asIntN(64, state.get(counter)));
  // The count is negative going forward, and is an offset from both addresses. CPYF never goes backward.
  const isForward = count < 0n;
  const distance = before.get(destination) - before.get(source);
  if (isForward ? distance <= 0n : distance >= 0n || text.startsWith("cpyf")) return false;
  const [start, end] = (isForward ? [count, left] : [left, count]).map((offset) => before.get(destination) + offset);
  const isWritten = (address: bigint): boolean => start <= address && address < end;
  const isOneBlock = before.memory.regions.every(({ address: first, size }) =>
    ours.memory.read(first, size).every((byte, offset) => {
      const address = first + BigInt(offset);
      return byte === before.memory.read(isWritten(address) ? address - distance : address, 1)[0];
    }),
  );
  return (
    isOneBlock &&
    others.flatMap(differingAddresses).every((address) => isWritten(address) && isWritten(address - distance))
  );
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
      explains: overwritesItsSource,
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
