import { shortText } from "@bfsim/explain";
import type { LaneFormat } from "@bfsim/state";
import { startingLanes, withLane } from "../model/example.js";
import { type Bits, bytesOf, sizeOf, splitBytes, typedName } from "../model/lanes.js";
import { type Lane, type MemoryElement, nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";

import { hexText } from "./cells.js";
import { type Child, element, fill, keyed, type Redraw, textField } from "./dom.js";
import { laneStory, storeStory } from "./story.js";

const FORMAT_TITLES: Partial<Record<LaneFormat, string>> = {
  fp8: "byte",
  bf16: "BFloat16",
  f16: "binary16",
  f32: "binary32",
  f64: "binary64",
};
const EXPONENT_BITS: Partial<Record<LaneFormat, number>> = { bf16: 8, f16: 5, f32: 8, f64: 11 };

/** In pixels: a little more than the height of a lane. */
const TAP_CLEARANCE = 36;

/** A selected lane, or value in memory. */
interface Subject {
  readonly name: string;
  readonly format: LaneFormat;
  readonly bits: Bits;
}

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

/** A lane is shown in the type that it was computed in, whose size may not be that of its row. */
function laneSubject({ explanation, frame, outlook }: Session, selection: Lane): Subject {
  const executed = explanation?.kind === "computed" ? explanation.executed : undefined;
  const format = executed?.format ?? frame.formatAt(selection.register, selection.size);
  const lane = executed ? { ...selection, size: sizeOf(format), lane: executed.lane } : selection;
  return { name: nameOf(lane, outlook.za), format, bits: frame.row(lane.register, format).bits[lane.lane] };
}

function elementSubject({ frame }: Session, { address, format }: MemoryElement): Subject | undefined {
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

/** On a phone the inspector is a sheet over the foot of the page, which may rise over the lane that was just tapped. */
function keepTapInSight(inspector: HTMLElement): void {
  document.addEventListener("click", ({ target, clientX, clientY }) => {
    if (!(target as HTMLElement).matches('[role="gridcell"], canvas')) return;
    requestAnimationFrame(() => {
      const { top, bottom, left, right } = inspector.getBoundingClientRect();
      const isCovered = clientX > left && clientX < right && clientY > top - TAP_CLEARANCE && clientY < bottom;
      if (isCovered && inspector.classList.contains("picked")) scrollBy(0, clientY - top + TAP_CLEARANCE);
    });
  });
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
  keepTapInSight(parent);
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
      selection || running || explaining ? laneStory(session) : storeStory(session),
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
