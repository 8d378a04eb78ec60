import type { LaneFormat } from "@bfsim/state";
import { MOST_BUFFERS, type NamedBuffer } from "../model/buffers.js";
import { withBuffer } from "../model/example.js";
import { NAMED_FORMATS } from "../model/lanes.js";
import type { Session } from "../model/session.js";
import { element, fill, heading, keyed, type Redraw, select, textField } from "./dom.js";

const NAMES = [..."abcdefghijklmnopqrstuvwxyz"];

export function formatSelect(label: string, choose: (format: LaneFormat) => unknown): HTMLSelectElement {
  const made = select(
    NAMED_FORMATS.map((format) => [format, format]),
    (format) => choose(format as LaneFormat),
  );
  made.ariaLabel = label;
  return made;
}

function bufferRow(session: Session, index: number): { row: HTMLElement; show(buffer: NamedBuffer): void } {
  const label = `buffer ${index + 1}`;
  const change = (): unknown => {
    const buffer = {
      name: name.input.value.trim(),
      format: format.value as LaneFormat,
      count: Number(count.input.value),
      values: values.input.value,
    };
    return session.edit(withBuffer(session.example, index, buffer));
  };
  const name = textField(`Name of ${label}`, "name", change);
  const count = textField(`Length of ${label}`, "length", change);
  const values = textField(`Values of ${label}`, "0, or values such as 1, 2.5", change);
  // The values may not suit the new type, and their field is the place to say so.
  const format = formatSelect(`Type of ${label}`, () => values.retry());
  const click = (): unknown => session.edit(withBuffer(session.example, index, undefined));
  const remove = element("button", { "aria-label": `Remove ${label}`, title: "Remove", click }, "×");
  let shown: NamedBuffer | undefined;
  return {
    row: element(
      "div",
      { class: "buffer" },
      name.input,
      format,
      element("span", { class: "hint" }, "length"),
      count.input,
      remove,
      values.input,
      name.error,
      count.error,
      values.error,
    ),
    show(buffer) {
      if (buffer === shown) return;
      shown = buffer;
      name.reset(buffer.name);
      count.reset(`${buffer.count}`);
      values.reset(buffer.values);
      format.value = buffer.format;
    },
  };
}

/** The named buffers, and what they start with. */
export function buffersView(parent: HTMLElement, session: Session): Redraw {
  const list = element("div", { class: "starts" });
  const rebuild = keyed(list);
  let rows: ReturnType<typeof bufferRow>[] = [];
  const click = (): unknown => {
    const { buffers = [] } = session.example;
    const name = NAMES.find((each) => buffers.every((buffer) => buffer.name !== each)) ?? "";
    return session.edit(withBuffer(session.example, buffers.length, { name, format: "bf16", count: 16, values: "" }));
  };
  const add = element("button", { click }, "Add a buffer");
  const hint = element(
    "p",
    { class: "hint" },
    "To point an X register at a buffer, give it the buffer's name as its starting value.",
  );
  fill(parent, heading("Buffers", add), list, hint);

  return () => {
    const { buffers = [] } = session.example;
    rebuild(`${buffers.length}`, () => {
      rows = buffers.map((_, index) => bufferRow(session, index));
      return rows.map(({ row }) => row);
    });
    for (const [index, row] of rows.entries()) row.show(buffers[index]);
    add.disabled = buffers.length >= MOST_BUFFERS;
  };
}
