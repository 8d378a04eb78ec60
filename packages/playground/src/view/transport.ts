import type { Session } from "../model/session.js";
import { counted, element, fill, type Redraw } from "./dom.js";

function statusOf({ diagnostics, running, step, atEnd, timeline, frame }: Session): [string, string] {
  if (diagnostics.length > 0) return ["bad", `${counted(diagnostics.length, "error")} in the source`];
  if (running) return ["busy", `Running: ${counted(step, "step")}`];
  const fault = timeline.end?.fault;
  const line = timeline.lineAt(frame.state.get("pc"));
  if (atEnd && fault)
    return ["bad", `Fault after ${counted(step, "step")}${line ? `, on line ${line}` : `: ${fault}`}`];
  if (atEnd && step === 0) return ["idle", "No instructions to run"];
  if (atEnd) return ["good", `Finished after ${counted(step, "step")}`];
  const where = step === 0 ? "At the start" : `Paused after ${counted(step, "step")}`;
  return ["idle", line ? `${where}. Next is line ${line}` : where];
}

/** `flush` applies any typing that is still pending. */
export function transportView(parent: HTMLElement, status: HTMLElement, session: Session, flush: () => void): Redraw {
  const button = (label: string, icon: string, key: string | undefined, act: () => unknown): HTMLButtonElement => {
    const click = (): void => {
      flush();
      // A disabled button would lose the focus, and with it the place of someone at a keyboard.
      if (made.ariaDisabled !== "true") act();
    };
    const made = element("button", { "data-icon": icon, title: key && `Ctrl+${key}`, click }, label);
    document.addEventListener("keydown", (event) => {
      if (event.key !== key || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      click();
    });
    return made;
  };
  const run = button("Run", "run", "Enter", () => (session.running ? session.pause() : session.run()));
  const reset = button("Reset", "reset", undefined, () => session.goTo(0));
  const back = button("Back", "back", ",", () => session.goTo(session.step - 1));
  // From the end, stepping starts over.
  const step = button("Step", "step", ".", () => session.goTo(session.atEnd ? 1 : session.step + 1));
  const slider: HTMLInputElement = element("input", {
    type: "range",
    min: 0,
    "aria-label": "Steps run",
    input: () => session.goTo(Number(slider.value)),
  });
  run.classList.add("primary");
  fill(parent, run, step, back, reset);
  status.after(slider);
  const output = element("pre", { class: "output", "aria-label": "Output" });
  status.parentElement?.after(output);

  return () => {
    const broken = session.diagnostics.length > 0;
    run.textContent = session.running ? "Pause" : "Run";
    run.dataset.icon = session.running ? "pause" : "run";
    run.ariaDisabled = String(broken && !session.running);
    step.ariaDisabled = String(broken);
    back.ariaDisabled = reset.ariaDisabled = String(broken || session.step === 0);
    slider.disabled = broken;
    slider.max = String(session.timeline.furthest);
    slider.value = String(session.step);
    output.textContent = session.frame.moment.output;
    output.hidden = !output.textContent;
    const [tone, text] = statusOf(session);
    status.dataset.tone = tone;
    status.ariaBusy = String(session.running);
    if (status.textContent !== text) status.textContent = text;
  };
}
