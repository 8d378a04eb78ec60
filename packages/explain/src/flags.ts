/** The cumulative flags of FPSR. */
export const FLAG_BITS = { IOC: 0x01, DZC: 0x02, OFC: 0x04, UFC: 0x08, IXC: 0x10, IDC: 0x80, QC: 0x0800_0000 } as const;
export type FlagName = keyof typeof FLAG_BITS;

export const FLAG_MEANINGS: Readonly<Record<FlagName, string>> = {
  IOC: "invalid operation",
  DZC: "division by zero",
  OFC: "overflow",
  UFC: "underflow",
  IXC: "inexact",
  IDC: "subnormal input",
  QC: "saturation",
};

/** The flags that are set in an FPSR value, lowest bit first. */
export function flagNames(fpsr: number): FlagName[] {
  return (Object.keys(FLAG_BITS) as FlagName[]).filter((name) => fpsr & FLAG_BITS[name]);
}

export function flagBits(names: readonly FlagName[]): number {
  return names.reduce((bits, name) => bits | FLAG_BITS[name], 0);
}
