import { flagNames } from "@bfsim/explain";
import { hex } from "@bfsim/state/internal";
import { registersInUse } from "../model/frame.js";
import type { Session } from "../model/session.js";
import { type Child, element } from "./dom.js";
import { flagChips } from "./flags.js";

/** Addresses read better in hex, and counts in decimal. */
const LARGEST_COUNT = 0xffffn;

/** The X registers in use, the condition flags, FPCR if it is not as the controls say, and FPSR. */
export function scalarChips({ frame: { state, before, moment }, example, program, outlook }: Session): HTMLElement[] {
  const chip = (name: string, ...value: Child[]): HTMLElement => {
    const changed = state.get(name) !== before.get(name);
    return element(
      "span",
      { class: `scalar${changed ? " changed" : ""}`, "data-register": name },
      element("code", {}, name),
      ...value,
    );
  };
  const integers = registersInUse("x", example, program).map((name) => {
    const signed = BigInt.asIntN(64, state.get(name));
    const area = moment.areas.find(
      ({ address, bytes }) => signed >= address && signed <= address + BigInt(bytes.length),
    );
    if (area && outlook.notation !== "hex")
      return chip(name, `→ ${area.name}${signed > area.address ? ` + ${signed - area.address}` : ""}`);
    const decimal = outlook.notation !== "hex" && signed <= LARGEST_COUNT && -signed <= LARGEST_COUNT;
    return chip(name, decimal ? `${signed}` : hex(state.get(name)));
  });
  const nzcv = [..."NZCV"].filter((_, at) => (Number(state.get("nzcv")) >>> (31 - at)) & 1).join(" ");
  const flags = flagNames(Number(state.get("fpsr")));
  return [
    ...integers,
    ...(nzcv ? [chip("nzcv", nzcv)] : []),
    ...(state.cpu.fpcr === example.fpcr ? [] : [chip("fpcr", hex(state.cpu.fpcr))]),
    flags.length > 0 ? chip("fpsr", ...flagChips(flags)) : chip("fpsr", "no flags"),
  ];
}
