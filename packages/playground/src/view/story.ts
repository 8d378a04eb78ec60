import { type ComputedLane, explainOperation, operationFormats } from "@bfsim/explain";
import { sizeOf } from "../model/lanes.js";
import { type Lane, nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { calculationList, hexOf, valueText } from "./calculation.js";
import { type Child, element } from "./dom.js";

const UNCOMPUTED = {
  inactive: "The lane was inactive in the predicate, so it kept its value and raised no flag.",
  written: "This instruction wrote the register without floating-point arithmetic on this lane.",
  untouched: "This instruction and many before it wrote only other lanes of the register.",
};

function note(text: string): HTMLElement {
  return element("p", { class: "rule" }, text);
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

/** Why a lane has its value. */
export function laneStory(session: Session): Child[] {
  const { explanation } = session;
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

/** The store that wrote the selected value in memory, and then the story of the lane that it stored. */
export function storeStory(session: Session): Child[] {
  const { store, outlook, timeline } = session;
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
    : note(register ? `The value came from ${register}.` : "The value was not copied from a register.");
  const site = section(
    `Stored in step ${step.toLocaleString("en")}`,
    element("code", { class: "instruction" }, text),
    source,
  );
  return [site, ...(lane ? laneStory(session) : [])];
}
