import { type ComputedLane, explainOperation, type LaneExplanation, operationFormats, shortText } from "@bfsim/explain";
import type { LaneFormat } from "@bfsim/state";
import { startingLanes, withLane } from "../model/example.js";
import { type Bits, bytesOf, sizeOf, splitBytes, typedName } from "../model/lanes.js";
import { type Element, type Lane, nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { calculationList, hexOf, valueText } from "./calculation.js";
import { hexText } from "./cells.js";
import { type Child, element, fill, keyed, type Redraw, textField } from "./dom.js";

const FORMAT_TITLES: Partial<Record<LaneFormat, string>> = {
  fp8: "byte",
  bf16: "BFloat16",
  f16: "binary16",
  f32: "binary32",
  f64: "binary64",
};
const EXPONENT_BITS: Partial<Record<LaneFormat, number>> = { bf16: 8, f16: 5, f32: 8, f64: 11 };

/** A selected lane, or value in memory. */
interface Subject {
  readonly name: string;
  readonly format: LaneFormat;
  readonly bits: Bits;
}

const UNCOMPUTED = {
  inactive: "The lane was inactive in the predicate, so it kept its value and raised no flag.",
  written: "This instruction wrote the register without floating-point arithmetic on this lane.",
  untouched: "This instruction and many before it wrote only other lanes of the register.",
};

function bitFields({ bits, format }: Subject): HTMLElement {
  const digits = bits.toString(2).padStart(8 * bytesOf(format), "0");
  const end = 1 + (EXPONENT_BITS[format] ?? 0);
  const fields =
    end === 1 ? { binary: digits } : { sign: digits[0], exponent: digits.slice(1, end), fraction: digits.slice(end) };
  const parts = Object.entries(fields).map(([name, text]) =>
    element("div", { class: name }, element("code", {}, text), element("small", {}, name)),
  );
  return element("div", { class: "bits" }, ...parts);
}

function section(title: string, ...children: Child[]): HTMLElement {
  return element("section", {}, element("h3", {}, title), ...children);
}

/** Selects a lane that a step used. If it has been written since, the value that was used is in the past. */
function follow(session: Session, lane: Lane, step: number): void {
  const overwritten = (session.frame.moment.writes.get(lane.register)?.step ?? 0) >= step;
  session.select(lane);
  if (overwritten || !session.frame.has(lane)) session.goTo(step - 1);
}

function sourceList(session: Session, { sources, instruction }: ComputedLane): HTMLElement {
  const buttons = sources.map((source) => {
    const lane = { register: source.register, size: sizeOf(source.format), lane: source.lane };
    const click = (): void => follow(session, lane, instruction.step);
    const name = element("code", {}, nameOf(lane, session.outlook.za));
    const differs =
      BigInt(session.frame.row(lane.register, source.format).bits[lane.lane] ?? 0) !== BigInt(hexOf(source));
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
  const name = ["", "-f16", "-f32", "-f64"]
    .map((format) => operation + format + suffix)
    .find((each) => operationFormats[each]?.join() === formats);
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

function storeStory(session: Session): Child[] {
  const { store, explanation, outlook, timeline } = session;
  const note = (text: string): HTMLElement => element("p", { class: "rule" }, text);
  if (!store)
    return [
      note(
        timeline.stores.isPartial
          ? "No store that is still remembered wrote this value."
          : "No instruction has stored this value so far.",
      ),
    ];
  const { step, text, register, lane } = store;
  const source = lane
    ? element(
        "div",
        { class: "sources" },
        element(
          "button",
          { click: () => follow(session, lane, step), title: "Follow this lane back" },
          element("code", {}, nameOf(lane, outlook.za)),
          element("small", {}, "the lane that was stored"),
        ),
      )
    : note(register ? `The value came from ${register}.` : "The value is no copy of a register.");
  const site = section(
    `Stored in step ${step.toLocaleString("en")}`,
    element("code", { class: "instruction" }, text),
    source,
  );
  return [site, ...(lane ? story(session, explanation) : [])];
}

/** A lane is shown in the type that it was computed in, whose size may not be that of its row. */
function laneSubject({ explanation, frame, outlook }: Session, selection: Lane): Subject {
  const executed = explanation?.kind === "computed" ? explanation.executed : undefined;
  const format = executed?.format ?? frame.formatAt(selection.register, selection.size);
  const lane = executed ? { ...selection, size: sizeOf(format), lane: executed.lane } : selection;
  return { name: nameOf(lane, outlook.za), format, bits: frame.row(lane.register, format).bits[lane.lane] };
}

function elementSubject({ frame }: Session, { address, format }: Element): Subject | undefined {
  const size = bytesOf(format);
  for (const area of frame.moment.areas) {
    const offset = Number(BigInt(address) - area.address);
    if (offset < 0 || offset + size > area.bytes.length) continue;
    const [bits] = splitBytes(area.bytes.subarray(offset, offset + size), sizeOf(format));
    return { name: `${area.name}[${Math.floor(offset / size)}]`, format, bits };
  }
  return undefined;
}

function invitation(): Child[] {
  return [
    element("h2", {}, "Why does a lane have its value?"),
    element(
      "p",
      { class: "rule" },
      "Select any lane of a Z register or of ZA, or a value in memory. The lanes that it came from light up, and its exact value, its two " +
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
  let editedName = "";
  const start = textField("Starting value of the lane", "0", (text) => {
    const selection = session.selection as Lane;
    return session.edit(withLane(session.example, editedName, selection.lane, text));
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
    const { selection, explanation, store, outlook, example, running, explaining } = session;
    const subject = selection
      ? laneSubject(session, selection)
      : outlook.element && elementSubject(session, outlook.element);
    parent.classList.toggle("empty", !subject);
    parent.classList.toggle("picked", session.picked && subject !== undefined);
    editor.hidden = !selection || selection.register.startsWith("za");
    if (!subject) {
      rebuildSummary("", invitation);
      rebuildBody("", () => []);
      return;
    }
    const { name, format, bits } = subject;
    rebuildSummary(`${name} ${format} ${bits}`, () => [
      element(
        "h2",
        { class: "title" },
        element("code", {}, name),
        element("small", {}, `${FORMAT_TITLES[format] ?? format} 0x${hexText(bits, format)}`),
      ),
      element("p", { class: "value" }, shortText(format, bits)),
      bitFields(subject),
    ]);
    const hadFocus = body.contains(document.activeElement);
    rebuildBody(JSON.stringify([name, explanation, store, running, explaining, example.cpu, session.step]), () =>
      selection || running || explaining ? story(session, explanation) : storeStory(session),
    );
    if (hadFocus && !body.contains(document.activeElement)) (body.querySelector("button") ?? close).focus();
    if (!selection || editor.hidden || (edited[0] === example && edited[1] === selection)) return;
    edited = [example, selection];
    editedName = typedName(selection.register, session.frame.formatAt(selection.register, selection.size));
    start.reset(startingLanes(example, editedName)[selection.lane] ?? "");
  };
  const editLane = (): void => {
    start.input.focus();
    start.input.select();
  };
  return { redraw, editLane };
}
