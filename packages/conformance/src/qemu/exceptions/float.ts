// Floating point outside ZA.
import {
  type Disagreement,
  type Exceptions,
  elementBytes,
  keepsPast128Bits,
  onlyBytes,
  onlyOthers,
} from "./departure.js";

const FPCR_AH = 2n;
const FPCR_NEP = 4n;
const INFINITIES: Readonly<Record<number, bigint>> = { 2: 0x7c00n, 4: 0x7f80_0000n, 8: 0x7ff0_0000_0000_0000n };

function laneAt(bytes: Uint8Array, offset: number, size: number): bigint {
  const start = offset - (offset % size);
  return bytes.subarray(start, start + size).reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
}

/** bfsim has copied a NaN, and QEMU has cleared or flipped its sign. */
function changesSignOfNaN(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const [, operation, d, count, letter, n] = /^f(abs|neg) v(\d+)\.(\d)([hsd]), v(\d+)/.exec(text) ?? [];
  const size = elementBytes(letter);
  const sign = 1n << BigInt(8 * size - 1);
  return (
    (before.get("fpcr") & FPCR_AH) !== 0n &&
    onlyBytes(found, ({ register, offset }) => {
      const operand = laneAt(before.bytes(`z${n}`), offset, size);
      return (
        register === `z${d}` &&
        offset < Number(count) * size &&
        (operand & ~sign) > INFINITIES[size] &&
        laneAt(ours.bytes(register), offset, size) === operand &&
        laneAt(theirs.bytes(register), offset, size) === (operation === "abs" ? operand & ~sign : operand ^ sign)
      );
    })
  );
}

/** bfsim faults, and QEMU's whole result is what bfsim gives where FEAT_SME_FA64 allows the instruction. */
function runsInStreamingMode({ testCase, before, theirs, bytes, others, rerun }: Disagreement): boolean {
  if (
    testCase.fault !== "illegal-in-streaming" ||
    others[0] !== "QEMU runs it, but bfsim faults with illegal-in-streaming"
  )
    return false;
  // FPCR.NEP acts in streaming mode only with that feature.
  const state = { ...testCase.state, fpcr: Number(before.get("fpcr") & ~FPCR_NEP) };
  const allowed = rerun({ ...testCase, cpu: "max+sme-fa64", state });
  const isSame = (name: string): boolean =>
    theirs.bytes(name).slice(0, 16).join() === allowed.bytes(name).slice(0, 16).join();
  const destination = `z${/\d+/.exec(testCase.text ?? "")?.[0]}`;
  return (
    others.slice(1).every((line) => line.startsWith("fpsr:")) &&
    theirs.get("fpsr") === allowed.get("fpsr") &&
    isSame(destination) &&
    bytes.every(({ register }) => register === destination)
  );
}

/** QEMU leaves FPSR as it was, and all else agrees. */
function raisesNoFlags(found: Disagreement): boolean {
  const unchanged = `fpsr: QEMU 0x${found.before.get("fpsr").toString(16)},`;
  return onlyOthers(found, new RegExp(`^${unchanged}`));
}

export const float: Exceptions = {
  departures: [
    {
      text: /^fcvt[amnpz][su] [hsd]\d+, [hsd]/,
      explains: keepsPast128Bits,
      reason: "QEMU leaves the rest of the Z register as it was, where writing a V register must zero it",
    },
    {
      text: /^f(abs|neg) v/,
      explains: changesSignOfNaN,
      reason: "QEMU changes the sign of a NaN in the vector FABS and FNEG, where FPCR.AH leaves it alone",
    },
    {
      text: /^([su]cvtf|fcvtz[su]) [hsd]\d+, [hsd]\d+, #/,
      explains: runsInStreamingMode,
      reason:
        "QEMU allows the scalar fixed-point conversions in streaming mode, where FEAT_FPRCVT allows only the integer ones",
    },
    {
      text: /^(f[12]cvtl? \{|fcvt z\d+\.b, |fcvtn z\d+\.b, .* - )/,
      explains: raisesNoFlags,
      reason:
        "QEMU raises no flags in the SME2 conversions to and from FP8, where the manual raises those of the SVE forms",
    },
  ],
  unrecorded: [],
};
