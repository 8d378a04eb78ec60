// Floating point outside ZA.
import { hex } from "@bfsim/state/internal";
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

/** bfsim's lane is a NaN of the indexed complex number, made quiet, and QEMU's has the other sign. */
function negatesIndexedNaN(found: Disagreement): boolean {
  const { text, before, ours, theirs } = found;
  const [, m, letter, index] = /(\d+)\.([hs])\[(\d)\]/.exec(text) ?? [];
  const size = elementBytes(letter);
  const sign = 1n << BigInt(8 * size - 1);
  const quiet = (INFINITIES[size] >> 1n) & ~INFINITIES[size];
  return (
    (before.get("fpcr") & FPCR_AH) !== 0n &&
    onlyBytes(found, ({ register, offset }) => {
      const start = offset - (offset % 16) + 2 * size * Number(index);
      const parts = [start, start + size].map((at) => laneAt(before.bytes(`z${m}`), at, size));
      const result = laneAt(ours.bytes(register), offset, size);
      return (
        parts.some((part) => (part & ~sign) > INFINITIES[size] && (part | quiet) === result) &&
        laneAt(theirs.bytes(register), offset, size) === (result ^ sign)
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
  const unchanged = `fpsr: QEMU ${hex(found.before.get("fpsr"))},`;
  return onlyOthers(found, new RegExp(`^${unchanged}`));
}

/** Only the third result and its flags differ, and bfsim's are those of FCVTN, which writes the low half. */
function convertsOwnResults({ testCase, text, ours, bytes, others, rerun }: Disagreement): boolean {
  const destination = `z${/v(\d+)/.exec(text)?.[1]}`;
  const low = rerun({ ...testCase, text: undefined, code: [testCase.code[0] & ~(1 << 30)] });
  return (
    bytes.every(({ register, offset }) => register === destination && offset === 10) &&
    others.every((line) => line.startsWith("fpsr:")) &&
    ours.bytes(destination)[10] === low.bytes(destination)[2] &&
    ours.get("fpsr") === low.get("fpsr")
  );
}

/** The result is negative: QEMU has extended its sign to 32 bits, and bfsim has zeroed those bytes. */
function extendsSign(found: Disagreement): boolean {
  const { text, ours, theirs } = found;
  const destination = `z${/h(\d+)/.exec(text)?.[1]}`;
  const extension = found.bytes.filter(({ offset }) => offset < 16);
  return (
    found.bytes.every(({ register }) => register === destination) &&
    keepsPast128Bits({ ...found, bytes: found.bytes.filter(({ offset }) => offset >= 16) }) &&
    extension.every(({ register, offset }) => {
      const [own, other] = [ours.bytes(register), theirs.bytes(register)];
      return offset >> 1 === 1 && own[1] >= 0x80 && own[offset] === 0 && other[offset] === 0xff;
    })
  );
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
      text: /^fcmla z.*\]/,
      explains: negatesIndexedNaN,
      reason: "QEMU changes the sign of a NaN in SVE's indexed FCMLA, where FPCR.AH leaves it alone",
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
    {
      text: /^fcvtn2 (v\d+)\.16b, \1\./,
      explains: convertsOwnResults,
      reason: "QEMU's FCVTN2 to FP8 overwrites part of Vn before it reads it, where Vd is the same register",
    },
    {
      text: /^fcvtzs h\d+, h\d+, #/,
      explains: extendsSign,
      mendedIn: 11,
      reason: "Older versions of QEMU extend the sign of a 16-bit fixed-point result to 32 bits",
    },
  ],
  unrecorded: [],
};
