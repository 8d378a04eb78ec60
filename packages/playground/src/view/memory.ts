import type { LaneFormat } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { bytesOf, sizeOf, splitBytes } from "../model/lanes.js";
import type { Session } from "../model/session.js";
import type { Area } from "../model/timeline.js";
import { formatSelect } from "./buffers.js";
import { CHARACTER_WIDTH, cellText, cellTitle, heatOf, largestOf, paintCell } from "./cells.js";
import { counted, element, fill, heading, keyed, type Redraw } from "./dom.js";

const VALUES_A_PAGE = 64;
/** In pixels. */
const INDEX_WIDTH = 54;
const MOST_AREAS = 24;

/** One area as a grid of values, a page at a time. */
function areaView(
  session: Session,
  name: string,
  given: LaneFormat | undefined,
): { section: HTMLElement; show(area: Area): void } {
  let format = given ?? "bf16";
  let page = 0;
  let onALine = 8;
  let shown: Area;
  let revealed: unknown;
  const selectedIndex = (): number => {
    const offset = Number(BigInt(session.outlook.element?.address ?? -1) - shown.address);
    return offset >= 0 && offset < shown.bytes.length ? Math.floor(offset / bytesOf(format)) : -1;
  };
  const count = (): number => Math.floor(shown.bytes.length / bytesOf(format));
  const pick = (index: number): unknown =>
    session.select(undefined, {
      address: hex(shown.address + BigInt(index * bytesOf(format))),
      format,
    });
  const keydown = (event: Event): void => {
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -onALine, ArrowDown: onALine }[(event as KeyboardEvent).key];
    if (!move) return;
    event.preventDefault();
    pick(selectedIndex() < 0 ? 0 : Math.max(0, Math.min(selectedIndex() + move, count() - 1)));
  };
  const grid = element("div", {
    class: "values",
    role: "grid",
    tabindex: 0,
    "aria-label": `${name}. Arrow keys select a value`,
    keydown,
  });
  const rebuild = keyed(grid);
  const turn = (label: string, text: string, pages: number): HTMLButtonElement => {
    const click = (): void => {
      page += pages;
      show(shown);
    };
    return element("button", { "aria-label": `${label} page of ${name}`, click }, text);
  };
  const [back, on, extent] = [turn("Previous", "‹", -1), turn("Next", "›", 1), element("span", { class: "hint" })];
  const formats = formatSelect(`Show ${name} as`, (chosen) => {
    format = chosen;
    show(shown);
  });
  formats.value = format;

  function show(area: Area): void {
    shown = area;
    const { outlook, frame } = session;
    const size = bytesOf(format);
    const selected = selectedIndex();
    if (revealed !== outlook.element && selected >= 0) page = Math.floor(selected / VALUES_A_PAGE);
    revealed = outlook.element;
    const pages = Math.ceil(count() / VALUES_A_PAGE);
    page = Math.max(0, Math.min(page, pages - 1));
    const first = page * VALUES_A_PAGE;
    const valuesIn = ({ address, bytes }: Area): ReturnType<typeof splitBytes> => {
      const from = Number(area.address - address) + first * size;
      return from < 0 ? [] : splitBytes(bytes.subarray(from, from + VALUES_A_PAGE * size), sizeOf(format));
    };
    const bits = valuesIn(area);
    const earlier = frame.earlier.areas.find((other) => other.name === name);
    const old = earlier ? valuesIn(earlier) : [];
    const width = grid.clientWidth - INDEX_WIDTH;
    onALine = width / 8 < (size > 2 ? 64 : 44) ? 4 : 8;
    grid.style.setProperty("--columns", `${onALine}`);
    grid.dataset.notation = outlook.notation;
    rebuild(`${first} ${bits.length} ${onALine}`, () =>
      bits.flatMap((_, at) => [
        at % onALine === 0 && element("code", {}, `[${first + at}]`),
        element("div", { role: "gridcell", "data-element": `${name}[${first + at}]`, click: () => pick(first + at) }),
      ]),
    );
    const largest = largestOf([{ bits, format }]);
    const room = Math.floor((width / onALine - 6) / CHARACTER_WIDTH);
    for (const [at, cell] of grid.querySelectorAll("div").entries()) {
      paintCell(cell, heatOf(bits[at], format, largest), {
        changed: at < old.length && bits[at] !== old[at],
        selected: first + at === selected,
      });
      cell.textContent = cellText(bits[at], format, outlook.notation, room);
      cell.title = `${cell.dataset.element} = ${cellTitle(bits[at], format)}`;
    }
    back.hidden = on.hidden = pages < 2;
    [back.disabled, on.disabled] = [page === 0, page === pages - 1];
    extent.textContent = `${counted(count(), "value")} at ${hex(area.address)}`;
  }
  const title = element("div", { class: "area" }, element("code", {}, name), extent, back, on, formats);
  return { section: element("section", {}, title, grid), show };
}

/** The buffers, the program's data and the stack, as typed values. */
export function memoryView(parent: HTMLElement, session: Session): Redraw {
  const list = element("div", { class: "areas" });
  const rebuild = keyed(list);
  const views = new Map<string, ReturnType<typeof areaView>>();
  const hint = element("span", { class: "hint" });
  fill(parent, heading("Memory", hint), list);

  return () => {
    const { example, frame } = session;
    const all = frame.moment.areas;
    const formatOf = ({ name }: Area): LaneFormat | undefined =>
      example.buffers?.find((buffer) => buffer.name === name)?.format;
    const areas = all.toSorted((a, b) => Number(!formatOf(a)) - Number(!formatOf(b))).slice(0, MOST_AREAS);
    parent.hidden = areas.length === 0;
    hint.textContent =
      all.length > MOST_AREAS
        ? `The first ${MOST_AREAS} of ${all.length} areas`
        : "Select a value to see where it came from.";
    const keys = areas.map((area, at) => `${at} ${area.name} ${formatOf(area)}`);
    const shown = areas.map((area, at) => views.get(keys[at]) ?? areaView(session, area.name, formatOf(area)));
    for (const [at, view] of shown.entries()) views.set(keys[at], view);
    rebuild(keys.join(), () => shown.map(({ section }) => section));
    for (const [at, view] of shown.entries()) view.show(areas[at]);
  };
}
