import type { FlagName } from "@bfsim/explain";
import { element } from "./dom.js";

const MEANINGS: Readonly<Record<FlagName, string>> = {
  IOC: "invalid",
  DZC: "division by zero",
  OFC: "overflow",
  UFC: "underflow",
  IXC: "inexact",
  IDC: "subnormal input",
  QC: "saturated",
};

export function flagChips(flags: readonly FlagName[]): HTMLElement[] {
  return flags.map((flag) => element("span", { class: "flag" }, element("b", {}, flag), ` ${MEANINGS[flag]}`));
}
