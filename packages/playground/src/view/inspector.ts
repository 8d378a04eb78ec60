import { type ComputedLane, explainOperation, type LaneExplanation, operationFormats } from "@bfsim/explain";
import { SIZE_BYTES, type Size, startingLanes, withLane } from "../model/example.js";
import { FORMAT_SIZES, type Lane, nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { calculationList, hexOf, valueText } from "./calculation.js";
import { decimalText, hexText } from "./cells.js";
import { type Child, element, fill, keyed, type Redraw, textField } from "./dom.js";

const FORMAT_TITLES = { b: "byte", h: "BFloat16", s: "binary32" };

const UNCOMPUTED = {
  inactive: "The lane was inactive in the predicate, so it kept its value and raised no flag.",
  written: "This instruction wrote the register without floating-point arithmetic on this lane.",
  untouched: "This instruction and many before it wrote only other lanes of the register.",
};

function bitFields(bits: number, size: Size): HTMLElement {
  const digits = bits.toString(2).padStart(8 * SIZE_BYTES[size], "0");
  const fields =
    size === "b" ? { bits: digits } : { sign: digits[0], exponent: digits.slice(1, 9), fraction: digits.slice(9) };
  const parts = Object.entries(fields).map(([name, text]) =>
    element("div", { class: name }, element("code", {}, text), element("small", {}, name)),
  );
  return element("div", { class: "bits" }, ...parts);
}

function section(title: string, ...children: Child[]): HTMLElement {
  return element("section", {}, element("h3", {}, title), ...children);
}

function sourceList(session: Session, { sources, instruction }: ComputedLane): HTMLElement {
  const buttons = sources.map((source) => {
    const lane = { register: source.register, size: FORMAT_SIZES[source.format], lane: source.lane };
    const click = (): void => {
      // If it has been written since, the value that was used is in the past.
      const overwritten = (session.frame.moment.writes.get(lane.register)?.step ?? 0) >= instruction.step;
      session.select(lane);
      if (overwritten) session.goTo(instruction.step - 1);
    };
    const name = element("code", {}, nameOf(lane, session.outlook.za));
    const differs = session.frame.state.bits(`${lane.register}.${lane.size}`)[lane.lane] !== source.bits;
    return element(
      "button",
      { click, title: `${hexOf(source)}. Follow this lane back` },
      name,
      differs && element("small", {}, "at the time"),
      element("span", {}, valueText(source)),
    );
  });
  return element("div", { class: "sources" }, ...buttons);
}

/** What other FPCR settings make of a lane that is one operation, each as a button that applies them. */
function alternatives(session: Session, { calculations, executed, fpcr }: ComputedLane): Child {
  if (calculations.length !== 1 || fpcr !== session.example.fpcr) return undefined;
  const [{ operation, operands }] = calculations;
  const suffix = executed.register.startsWith("za") ? "-za" : "";
  const formats = operands.map(({ format }) => format).join();
  const name = [operation + suffix, `${operation}-f32${suffix}`].find(
    (each) => operationFormats[each]?.join() === formats,
  );
  if (!name) return undefined;
  const { state } = session.frame;
  const others = explainOperation(name, operands.map(hexOf), { fpcr, fpmr: state.get("fpmr") }).alternatives;
  const buttons = others
    .filter(({ settings }) => state.features.has("afp") || !settings.some((setting) => /^(AH|FIZ)/.test(setting)))
    .map(({ settings, fpcr: changed, result, flags }) =>
      element(
        "button",
        { click: () => session.edit({ ...session.example, fpcr: changed }), title: "Run with these settings" },
        element("code", {}, settings.join(" ")),
        element("span", {}, `→ ${valueText(result)}`),
        element("small", {}, flags.join(" ") || "no flags"),
      ),
    );
  return (
    buttons.length > 0 && section("With other FPCR settings", element("div", { class: "alternatives" }, ...buttons))
  );
}

function story(session: Session, explanation: LaneExplanation | undefined): Child[] {
  const note = (text: string): HTMLElement => element("p", { class: "rule" }, text);
  if (session.running) return [note("Pause the run to see why the lane has its value.")];
  if (session.explaining) return [note("Looking for the instruction that wrote it…")];
  if (!explanation?.instruction) return [note("No instruction has written this lane so far.")];
  const { step, text } = explanation.instruction;
  const verb = explanation.kind === "computed" ? "Computed" : explanation.kind === "written" ? "Written" : "Kept";
  const site = section(`${verb} in step ${step.toLocaleString("en")}`, element("code", { class: "instruction" }, text));
  if (explanation.kind !== "computed") return [site, note(UNCOMPUTED[explanation.kind])];
  const { sources, calculations } = explanation;
  return [
    site,
    sources.length > 0 && section("From", sourceList(session, explanation)),
    calculations.length > 0 && section("How", ...calculationList(calculations)),
    alternatives(session, explanation),
  ];
}

function invitation(): Child[] {
  return [
    element("h2", {}, "Why does a lane have its value?"),
    element(
      "p",
      { class: "rule" },
      "Select any lane of a Z register or of ZA. The lanes that it came from light up, and its exact value, its two " +
        "neighbours and the rule that chose between them appear here.",
    ),
  ];
}

/** The selected lane: its value, its explanation, and the field that edits its starting value. */
export function inspectorView(parent: HTMLElement, session: Session): { redraw: Redraw; editLane(): void } {
  const [summary, body] = [
    element("div", { class: "summary", "aria-live": "polite" }),
    element("div", { class: "story" }),
  ];
  const start = textField("Starting value of the lane", "0", (text) => {
    const { register, size, lane } = session.selection as Lane;
    return session.edit(withLane(session.example, `${register}.${size}`, lane, text));
  });
  const editor = element(
    "div",
    { class: "lane-start" },
    element("label", {}, "Starting value", start.input),
    start.error,
  );
  const close = element(
    "button",
    { class: "close", "aria-label": "Deselect the lane", click: () => session.select(undefined) },
    "×",
  );
  const [rebuildSummary, rebuildBody] = [keyed(summary), keyed(body)];
  fill(parent, close, summary, body, editor);
  let edited: readonly unknown[] = [];

  const redraw = (): void => {
    const { selection, explanation, frame, outlook, example, running, explaining } = session;
    parent.classList.toggle("empty", !selection);
    parent.classList.toggle("picked", session.picked && selection !== undefined);
    editor.hidden = !selection || selection.register.startsWith("za");
    if (!selection) {
      rebuildSummary("", invitation);
      rebuildBody("", () => []);
      return;
    }
    // A lane is explained in the size that it was computed in, which may not be the size that it is shown in.
    const executed = explanation?.kind === "computed" ? explanation.executed : undefined;
    const lane = executed ? { ...selection, size: FORMAT_SIZES[executed.format], lane: executed.lane } : selection;
    const bits = frame.state.bits(`${lane.register}.${lane.size}`)[lane.lane];
    const name = nameOf(lane, outlook.za);
    rebuildSummary(`${name} ${bits}`, () => [
      element(
        "h2",
        { class: "title" },
        element("code", {}, name),
        element("small", {}, `${FORMAT_TITLES[lane.size]} 0x${hexText(bits, lane.size)}`),
      ),
      element("p", { class: "value" }, decimalText(bits, lane.size)),
      bitFields(bits, lane.size),
    ]);
    const hadFocus = body.contains(document.activeElement);
    rebuildBody(JSON.stringify([name, explanation, running, explaining, example.cpu, session.step]), () =>
      story(session, explanation),
    );
    if (hadFocus && !body.contains(document.activeElement)) (body.querySelector("button") ?? close).focus();
    if (editor.hidden || (edited[0] === example && edited[1] === selection)) return;
    edited = [example, selection];
    start.reset(startingLanes(example, `${selection.register}.${selection.size}`)[selection.lane] ?? "");
  };
  const editLane = (): void => {
    start.input.focus();
    start.input.select();
  };
  return { redraw, editLane };
}
