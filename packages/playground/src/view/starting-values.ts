import { startingName, withRegister } from "../model/example.js";
import { registersInUse, startingFormat } from "../model/frame.js";
import { typedName } from "../model/lanes.js";
import type { Session } from "../model/session.js";
import { element, fill, heading, keyed, type Redraw, type TextField, textField } from "./dom.js";

/** A line of text for each register that the program names. */
export function startingValuesView(parent: HTMLElement, session: Session): Redraw {
  const list = element("div", { class: "starts" });
  const rebuild = keyed(list);
  let fields: TextField[] = [];
  const hint = element("span", { class: "hint" }, "Numbers, inf, nan or 0x bits. A short list repeats.");
  fill(parent, heading("Starting values", hint), list);

  return () => {
    const { example, program } = session;
    const vectors = (["z", "p"] as const).flatMap((file) => registersInUse(file, example, program));
    const names = [
      ...vectors.map(
        (register) =>
          startingName(example, register) ?? typedName(register, startingFormat(register, example, program)),
      ),
      ...registersInUse("x", example, program),
      ...(program.usesFpmr || example.registers.fpmr ? ["fpmr"] : []),
    ];
    rebuild(names.join(), () => {
      fields = names.map((name) =>
        textField(`Starting value of ${name}`, name[0] === "x" ? "0, or a buffer's name" : "0", (text) =>
          session.edit(withRegister(session.example, name, text)),
        ),
      );
      return fields.flatMap(({ input, error }, at) => [
        element("label", {}, element("code", {}, names[at]), input),
        error,
      ]);
    });
    for (const [at, field] of fields.entries()) field.show(example.registers[names[at]] ?? "");
    parent.hidden = names.length === 0;
  };
}
