export interface Feature {
  /** As compilers spell it after a `+`. */
  readonly name: string;
  /** As the manual spells it. */
  readonly title: string;
  /** Every entry must hold. `"a|b"` holds with either feature. */
  readonly needs?: readonly string[];
}

/** The features whose instructions are all modelled. The needs are the unconditional implications of the manual's A2. */
export const ARCHITECTURE: readonly Feature[] = [
  { name: "afp", title: "FEAT_AFP" },
  { name: "bf16", title: "FEAT_BF16" },
  { name: "ebf16", title: "FEAT_EBF16", needs: ["bf16"] },
  { name: "cmpbr", title: "FEAT_CMPBR" },
  { name: "crc", title: "FEAT_CRC32" },
  { name: "cssc", title: "FEAT_CSSC" },
  { name: "dotprod", title: "FEAT_DotProd" },
  { name: "faminmax", title: "FEAT_FAMINMAX" },
  { name: "fcma", title: "FEAT_FCMA" },
  { name: "flagm", title: "FEAT_FlagM" },
  { name: "flagm2", title: "FEAT_FlagM2", needs: ["flagm"] },
  { name: "fp16", title: "FEAT_FP16" },
  { name: "fp16fml", title: "FEAT_FHM", needs: ["fp16"] },
  { name: "fprcvt", title: "FEAT_FPRCVT" },
  { name: "frintts", title: "FEAT_FRINTTS" },
  { name: "hbc", title: "FEAT_HBC" },
  { name: "i8mm", title: "FEAT_I8MM" },
  { name: "jscvt", title: "FEAT_JSCVT" },
  { name: "lor", title: "FEAT_LOR" },
  { name: "lse", title: "FEAT_LSE" },
  { name: "lsfe", title: "FEAT_LSFE" },
  { name: "lut", title: "FEAT_LUT" },
  { name: "mops", title: "FEAT_MOPS" },
  { name: "rcpc", title: "FEAT_LRCPC" },
  { name: "rcpc2", title: "FEAT_LRCPC2", needs: ["rcpc"] },
  { name: "rdm", title: "FEAT_RDM" },
  { name: "sb", title: "FEAT_SB" },
  { name: "wfxt", title: "FEAT_WFxT" },
  { name: "xs", title: "FEAT_XS" },
  { name: "fp8", title: "FEAT_FP8", needs: ["bf16", "faminmax", "lut"] },
  { name: "fp8fma", title: "FEAT_FP8FMA", needs: ["fp8"] },
  { name: "fp8dot4", title: "FEAT_FP8DOT4", needs: ["fp8fma"] },
  { name: "fp8dot2", title: "FEAT_FP8DOT2", needs: ["fp8dot4"] },
  { name: "f8f32mm", title: "FEAT_F8F32MM", needs: ["fp8dot4"] },
  { name: "f8f16mm", title: "FEAT_F8F16MM", needs: ["f8f32mm", "fp8dot2"] },
  { name: "sve", title: "FEAT_SVE", needs: ["fcma", "fp16"] },
  { name: "sve2", title: "FEAT_SVE2", needs: ["sve"] },
  { name: "sve2p1", title: "FEAT_SVE2p1", needs: ["sve2"] },
  { name: "sve2p2", title: "FEAT_SVE2p2", needs: ["sve2p1"] },
  { name: "f32mm", title: "FEAT_F32MM", needs: ["sve"] },
  { name: "f64mm", title: "FEAT_F64MM", needs: ["sve"] },
  { name: "sve-b16b16", title: "FEAT_SVE_B16B16", needs: ["sve2|sme2"] },
  { name: "sve-bfscale", title: "FEAT_SVE_BFSCALE", needs: ["sve-b16b16"] },
  { name: "sve-bitperm", title: "FEAT_SVE_BitPerm", needs: ["sve2"] },
  { name: "sve-f16f32mm", title: "FEAT_SVE_F16F32MM", needs: ["sve2p1"] },
  { name: "sme", title: "FEAT_SME", needs: ["bf16", "fcma", "fp16fml"] },
  { name: "sme2", title: "FEAT_SME2", needs: ["sme"] },
  { name: "sme2p1", title: "FEAT_SME2p1", needs: ["sme2"] },
  { name: "sme2p2", title: "FEAT_SME2p2", needs: ["sme2p1", "sme-mop4", "sme-tmop"] },
  { name: "sme-b16b16", title: "FEAT_SME_B16B16", needs: ["sme2", "sve-b16b16"] },
  { name: "sme-f16f16", title: "FEAT_SME_F16F16", needs: ["sme2"] },
  { name: "sme-f64f64", title: "FEAT_SME_F64F64", needs: ["sme"] },
  { name: "sme-f8f32", title: "FEAT_SME_F8F32", needs: ["sme2", "fp8"] },
  { name: "sme-f8f16", title: "FEAT_SME_F8F16", needs: ["sme-f8f32"] },
  { name: "sme-i16i64", title: "FEAT_SME_I16I64", needs: ["sme"] },
  { name: "sme-lutv2", title: "FEAT_SME_LUTv2", needs: ["sme2"] },
  { name: "sme-mop4", title: "FEAT_SME_MOP4", needs: ["sme2p1"] },
  { name: "sme-tmop", title: "FEAT_SME_TMOP", needs: ["sme2p1"] },
  { name: "sme-fa64", title: "FEAT_SME_FA64", needs: ["sme", "sve2"] },
  { name: "ssve-bitperm", title: "FEAT_SSVE_BitPerm", needs: ["sme2p1"] },
  { name: "ssve-fexpa", title: "FEAT_SSVE_FEXPA", needs: ["sme2p1"] },
  { name: "ssve-fp8fma", title: "FEAT_SSVE_FP8FMA", needs: ["sme2", "fp8"] },
  { name: "ssve-fp8dot4", title: "FEAT_SSVE_FP8DOT4", needs: ["ssve-fp8fma"] },
  { name: "ssve-fp8dot2", title: "FEAT_SSVE_FP8DOT2", needs: ["ssve-fp8dot4"] },
];

/** The first release's features, which no plugin could redefine. Any other name may be an outside plugin's. */
export const RESERVED_NAMES: readonly string[] = [
  ...["afp", "bf16", "ebf16", "fp8", "sve", "sve2", "sve2p1", "sve2p2", "sve-b16b16", "sve-bfscale"],
  ...["sme", "sme2", "sme2p1", "sme2p2", "sme-b16b16", "sme-mop4", "sme-tmop", "sme-fa64"],
];

/** Implications that hold only when a feature is added: `max+nossve-fexpa` names a CPU that keeps SME2.2. */
export const BROUGHT_ALONG: ReadonlyMap<string, string> = new Map([["sme2p2", "ssve-fexpa"]]);

/** What all the named CPUs have. */
const COMMON = ["bf16", "crc", "dotprod", "flagm", "fp16fml", "i8mm", "jscvt", "lor", "lse", "rcpc2", "rdm"];
/** What all but Neoverse V1 have. */
const LATER = [...COMMON, "flagm2", "frintts", "sb"];
const APPLE_M4 = [...LATER, "afp", "sme2", "sme-f64f64", "sme-i16i64", "wfxt", "xs"];

/** docs/cpus.md gives the source of each entry. What these features need is added to them. */
export const PROFILES: ReadonlyMap<string, readonly string[]> = new Map([
  ["neoverse-v1", [...COMMON, "sve"]],
  ["neoverse-v2", [...LATER, "sve2", "sve-bitperm"]],
  ["apple-m4", APPLE_M4],
  ["apple-m5", [...APPLE_M4, "cssc", "ebf16", "hbc", "sme2p1", "sme-b16b16", "sme-f16f16"]],
]);
