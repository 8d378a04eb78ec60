import type { Calculation, Neighbours, Value } from "@bfsim/explain";
import { FORMAT_SIZES } from "../model/scene.js";
import { hexText } from "./cells.js";
import { element } from "./dom.js";
import { flagChips } from "./flags.js";

const TITLES: Readonly<Record<string, string | undefined>> = {
  add: "add",
  sub: "subtract",
  mul: "multiply",
  muladd: "multiply-add",
  "muladd-wide": "widening multiply-add",
  narrow: "narrow to BFloat16",
};

export function hexOf({ bits, format }: Value): string {
  return `0x${hexText(bits, FORMAT_SIZES[format])}`;
}

/** The exact value as a point between its neighbours, with the way that it went. */
function numberLine({ below, above, position }: Neighbours, result: Value): HTMLElement {
  const end = (side: string, value: Value): HTMLElement =>
    element(
      "div",
      { class: `neighbour ${side}${value.bits === result.bits ? " chosen" : ""}` },
      element("span", {}, value.text),
      element("span", {}, hexOf(value)),
    );
  const went = result.bits === below.bits ? "down" : result.bits === above.bits ? "up" : "";
  const track = element(
    "div",
    { class: `track ${went}` },
    element("i"),
    element("b", {}, element("span", {}, "exact")),
  );
  // A point very near an end is kept clear of it, since it is not on it.
  track.style.setProperty("--at", `${100 * Math.min(Math.max(position ?? 0.5, 0.04), 0.96)}%`);
  const ends = element("div", { class: "neighbours" }, end("below", below), end("above", above));
  return element("div", { class: "number-line" }, position !== undefined && track, ends);
}

export function calculationItem({
  operation,
  formula,
  exact,
  neighbours,
  rules,
  result,
  flags,
}: Calculation): HTMLElement {
  const title = TITLES[operation] ?? operation.replace(/^dotadd: /, "");
  const isExact = rules.at(-1)?.name === "exact";
  const shown = rules.filter(({ name }) => name !== "exact");
  const rounded = exact !== undefined && !isExact && exact !== "0";
  return element(
    "li",
    {},
    element("h4", {}, title, isExact && element("span", { class: "exact" }, "exact"), ...flagChips(flags)),
    element(
      "p",
      { class: "formula" },
      `${formula} `,
      element("span", {}, "= ", rounded ? exact : element("b", {}, result.text)),
    ),
    neighbours && numberLine(neighbours, result),
    ...shown.map(({ text }) => element("p", { class: "rule" }, text)),
    rounded && element("p", { class: "formula" }, "→ ", element("b", {}, result.text)),
  );
}
