import type { Calculation, Neighbours, Value } from "@bfsim/explain";
import { hexText } from "./cells.js";
import { type Child, element, fill } from "./dom.js";
import { flagChips } from "./flags.js";

const TITLES: Readonly<Record<string, string | undefined>> = {
  add: "add",
  sub: "subtract",
  mul: "multiply",
  muladd: "multiply-add",
  "muladd-wide": "widening multiply-add",
  div: "divide",
  sqrt: "square root",
  narrow: "narrow to BFloat16",
  "dotadd-fp8": "FP8 dot product",
  "from-integer": "convert from an integer",
  "to-integer": "convert to an integer",
  roundInt: "round to a whole number",
};

export function hexOf({ bits, highBits = 0, format }: Value): string {
  return `0x${hexText((BigInt(highBits) << 32n) | BigInt(bits), format)}`;
}

/** NaNs differ only in their bits. */
export function valueText(value: Value): string {
  return value.text.endsWith("nan") ? `${value.text} ${hexOf(value)}` : value.text;
}

/** The exact value as a point between its neighbours, with the way that it went. */
function numberLine({ below, above, position }: Neighbours, result: Value): HTMLElement {
  const end = (side: string, value: Value): HTMLElement =>
    element(
      "div",
      { class: `neighbour ${side}${hexOf(value) === hexOf(result) ? " chosen" : ""}` },
      element("span", { title: value.text }, value.text),
      element("span", {}, hexOf(value)),
    );
  const went = hexOf(result) === hexOf(below) ? "down" : hexOf(result) === hexOf(above) ? "up" : "";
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

/** Every digit is there for the asking, but a long run of them would hide the rest. */
function exactValue(exact: string): Child {
  const short = exact.replace(/(\.\d{26})\d{4,}/, "$1…");
  if (short === exact) return exact;
  const click = (): void => fill(button, button.textContent === short ? exact : short);
  const button = element("button", { class: "digits", title: "Show every digit", click }, short);
  return button;
}

function calculationItem({ operation, formula, exact, neighbours, rules, result, flags }: Calculation): HTMLElement {
  const title = TITLES[operation] ?? operation.replace(/^dotadd: /, "");
  const isExact = rules.at(-1)?.name === "exact";
  const rounded = exact !== undefined && !isExact && exact !== "0";
  // The formula of a conversion is just its operand.
  const isOwnValue = rounded && formula === exact;
  const outcome = element("b", {}, valueText(result));
  return element(
    "li",
    {},
    element("h4", {}, title, isExact && element("span", { class: "exact" }, "exact"), ...flagChips(flags)),
    element(
      "p",
      { class: "formula" },
      `${formula} `,
      !isOwnValue && element("span", {}, "=\u00a0", rounded ? exactValue(exact) : outcome),
    ),
    neighbours && numberLine(neighbours, result),
    ...rules.map(({ name, text }) => name !== "exact" && element("p", { class: "rule" }, text)),
    rounded && element("p", { class: "formula" }, "→ ", outcome),
  );
}

/** A BFloat16 dot product's first rule is about all of its steps, so it goes before them. */
export function calculationList(calculations: readonly Calculation[]): Child[] {
  const dot = calculations.find(
    ({ operation, operands }) => operation.startsWith("dotadd:") && operands[0].format === "bf16",
  );
  const items = calculations.map((each) =>
    calculationItem(each === dot ? { ...each, rules: each.rules.slice(1) } : each),
  );
  return [
    dot && element("p", { class: "rule lead" }, dot.rules[0].text),
    element("ol", { class: "calculations" }, ...items),
  ];
}
