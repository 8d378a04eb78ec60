import { buildProgram } from "../model/program.js";
import type { Session } from "../model/session.js";
import { element, fill, keyed, type Redraw } from "./dom.js";

/** The name of the object file that is open, and the choice among its functions. */
export function functionView(parent: HTMLElement, session: Session): Redraw {
  const name = element("code");
  const change = (): void => {
    const { example, outlook } = session;
    const object = example.object && { ...example.object, entry: functions.value };
    const streaming = buildProgram({ source: "", object }).needsStreaming;
    session.open({
      example: { ...example, object, streaming },
      outlook: { za: outlook.za, notation: outlook.notation, step: 0 },
    });
  };
  const functions: HTMLSelectElement = element("select", { "aria-label": "Function", change });
  const rebuild = keyed(functions);
  const hint = element("p", { class: "hint" }, "Give its arguments under Starting values, then step.");
  fill(parent, element("label", {}, name, functions), hint);

  return () => {
    const { object } = session.example;
    parent.hidden = !object;
    const names = [...(session.program.disassembly?.functions.keys() ?? [])];
    rebuild(names.join(), () => names.map((value) => element("option", { value }, value)));
    name.textContent = object?.file ?? "";
    functions.value = object?.entry ?? "";
  };
}
