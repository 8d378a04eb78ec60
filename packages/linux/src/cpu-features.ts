import type { FeatureSet } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";

/** A bit of AT_HWCAP or AT_HWCAP2, its name in /proc/cpuinfo, and the features that it needs. */
type Capability = readonly [bit: number, name: string, needs?: string];

// The bits are those of Linux's asm/hwcap.h, and their meanings those of its elf_hwcaps.rst.
const FIRST: readonly Capability[] = [
  [0, "fp"],
  [1, "asimd"],
  [7, "crc32", "crc"],
  [8, "atomics", "lse"],
  [9, "fphp", "fp16"],
  [10, "asimdhp", "fp16"],
  [11, "cpuid"],
  [12, "asimdrdm", "rdm"],
  [13, "jscvt", "jscvt"],
  [14, "fcma", "fcma"],
  [15, "lrcpc", "rcpc"],
  [20, "asimddp", "dotprod"],
  [22, "sve", "sve"],
  [23, "asimdfhm", "fp16fml"],
  [25, "uscat", "lse"],
  [26, "ilrcpc", "rcpc2"],
  [27, "flagm", "flagm"],
  [29, "sb", "sb"],
  [33, "cmpbr", "cmpbr"],
  [34, "fprcvt", "fprcvt"],
  [35, "f8mm8", "f8f32mm"],
  [36, "f8mm4", "f8f16mm"],
  [37, "svef16mm", "sve-f16f32mm"],
  [40, "svebfscale", "sve+sve-bfscale"],
  [41, "sve2p2", "sve2p2"],
  [42, "sme2p2", "sme2p2"],
  [43, "smesbitperm", "ssve-bitperm"],
  [45, "smesfexpa", "ssve-fexpa"],
  [46, "smestmop", "sme-tmop"],
  [47, "smesmop4", "sme-mop4"],
];

const SECOND: readonly Capability[] = [
  [1, "sve2", "sve2"],
  [4, "svebitperm", "sve-bitperm"],
  [7, "flagm2", "flagm2"],
  [8, "frint", "frintts"],
  [9, "svei8mm", "sve+i8mm"],
  [10, "svef32mm", "f32mm"],
  [11, "svef64mm", "f64mm"],
  [12, "svebf16", "sve+bf16"],
  [13, "i8mm", "i8mm"],
  [14, "bf16", "bf16"],
  [20, "afp", "afp"],
  [23, "sme", "sme"],
  [24, "smei16i64", "sme-i16i64"],
  [25, "smef64f64", "sme-f64f64"],
  [26, "smei8i32", "sme"],
  [27, "smef16f32", "sme"],
  [28, "smeb16f32", "sme"],
  [29, "smef32f32", "sme"],
  [30, "smefa64", "sme-fa64"],
  [31, "wfxt", "wfxt"],
  [32, "ebf16", "ebf16"],
  [33, "sveebf16", "sve+ebf16"],
  [34, "cssc", "cssc"],
  [36, "sve2p1", "sve2p1"],
  [37, "sme2", "sme2"],
  [38, "sme2p1", "sme2p1"],
  [39, "smei16i32", "sme2"],
  [40, "smebi32i32", "sme2"],
  [41, "smeb16b16", "sme-b16b16"],
  [42, "smef16f16", "sme-f16f16"],
  [43, "mops", "mops"],
  [44, "hbc", "hbc"],
  [45, "sveb16b16", "sve+sve-b16b16"],
  [48, "fpmr", "fp8"],
  [49, "lut", "lut"],
  [50, "faminmax", "faminmax"],
  [51, "f8cvt", "fp8"],
  [52, "f8fma", "fp8fma"],
  [53, "f8dp4", "fp8dot4"],
  [54, "f8dp2", "fp8dot2"],
  [55, "f8e4m3", "fp8"],
  [56, "f8e5m2", "fp8"],
  [57, "smelutv2", "sme-lutv2"],
  [58, "smef8f16", "sme-f8f16"],
  [59, "smef8f32", "sme-f8f32"],
  [60, "smesf8fma", "ssve-fp8fma"],
  [61, "smesf8dp4", "ssve-fp8dot4"],
  [62, "smesf8dp2", "ssve-fp8dot2"],
];

function present(capabilities: readonly Capability[], features: FeatureSet): Capability[] {
  return capabilities.filter(([, , needs]) => needs === undefined || features.has(needs));
}

/** The values of AT_HWCAP and AT_HWCAP2 for a CPU. */
export function hwcaps(features: FeatureSet): { hwcap: bigint; hwcap2: bigint } {
  const [hwcap, hwcap2] = [FIRST, SECOND].map((capabilities) =>
    present(capabilities, features).reduce((bits, [bit]) => bits | (1n << BigInt(bit)), 0n),
  );
  return { hwcap, hwcap2 };
}

/** MIDR_EL1, as MRS reads it: the implementer that Arm sets aside for software. Libraries go by the features. */
export const MAIN_ID = 0x000f_0000;

export function cpuInfo(features: FeatureSet): string {
  const field = (shift: number, digits: number): string => hex((MAIN_ID >>> shift) % 16 ** digits, digits);
  const names = present([...FIRST, ...SECOND], features).map(([, name]) => name);
  return [
    "processor\t: 0",
    "BogoMIPS\t: 2000.00",
    `Features\t: ${names.join(" ")}`,
    `CPU implementer\t: ${field(24, 2)}`,
    "CPU architecture: 8",
    `CPU variant\t: ${field(20, 1)}`,
    `CPU part\t: ${field(4, 3)}`,
    `CPU revision\t: ${MAIN_ID & 15}`,
    "\n",
  ].join("\n");
}
