import { startingLanes, withLane } from "../model/example.js";
import { type Row, registersInUse } from "../model/frame.js";
import { SIZE_BYTES, typedName } from "../model/lanes.js";
import { type Lane, nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import {
  CHARACTER_WIDTH,
  cellText,
  cellTitle,
  heatOf,
  laneAfterKey,
  lanesAmong,
  largestOf,
  paintCell,
} from "./cells.js";
import { element, fill, heading, keyed, type Redraw, segmented } from "./dom.js";
import { scalarChips } from "./scalars.js";

/** In pixels: a register's name, and the least that a .h lane gets. The lanes of 128 bits squeeze to fit a phone. */
const NAME_WIDTH = 54;
const HALFWORD_WIDTHS = { decimal: 54, hex: 38, colour: 1, squeezed: 30 };
/** A register that needs more lines than this scrolls sideways instead. */
const MOST_LINES = 4;
const FEWEST_ON_A_LINE = 8;

function legend(): { keys: HTMLElement; changes: HTMLElement } {
  const key = (kind: string, text: string): HTMLElement => element("span", { class: `key ${kind}` }, text);
  const changes = key("changed", "");
  const keys = element("div", { class: "legend" }, key("selected", "selected"), key("source", "its sources"), changes);
  return { keys, changes };
}

/** The Z and P registers in use as rows of lanes, with their bytes lined up. */
export function registersView(parent: HTMLElement, session: Session, editLane: () => void): Redraw {
  let rows: Row[] = [];
  let cells: HTMLElement[][] = [];
  /** A predicate's lane has no explanation, so the keyboard's place in one is not the session's selection. */
  let predicateCursor: Lane | undefined;
  let revealed = "";
  let halfwordWidth = 0;

  const moveTo = (lane: Lane): void => {
    predicateCursor = lane.register.startsWith("p") ? lane : undefined;
    session.select(predicateCursor ? undefined : lane);
  };
  const toggle = ({ register, size, lane }: Lane): void => {
    const name = `${register}.${size}`;
    const old = startingLanes(session.example, name)[lane];
    if (session.frame.moment.writes.has(register) || old === undefined) {
      remark.textContent = `The program writes ${register}, so change it there.`;
    } else session.edit(withLane(session.example, name, lane, /^(0|false)$/i.test(old) ? "1" : "0"));
  };
  const keydown = (event: Event): void => {
    const { key, ctrlKey, metaKey } = event as KeyboardEvent;
    const next = laneAfterKey(rows, predicateCursor ?? session.selection, key);
    if (ctrlKey || metaKey || (!next && key !== "Enter")) return;
    event.preventDefault();
    if (predicateCursor && (key === "Enter" || key === " ")) toggle(predicateCursor);
    else if (next) moveTo(next);
    else editLane();
  };
  const label = "Z and P registers. Arrow keys select a lane, and Enter edits it";
  const grid = element("div", { class: "lanes", role: "grid", tabindex: 0, "aria-label": label, keydown });
  const rebuild = keyed(grid);
  const remark = element("p", { class: "hint", role: "status" });
  const scalars = element("div", { class: "scalars" });
  const { keys, changes } = legend();
  const notations = { decimal: "Decimal", hex: "Hex", colour: "Colour" };
  const notation = segmented("Show lanes as", notations, (value) => session.look({ notation: value }));
  fill(parent, heading("Registers", notation.group), grid, remark, element("div", { class: "footer" }, scalars, keys));

  const build = (): HTMLElement[] => {
    cells = rows.map(({ register, size, bits }) =>
      bits.map((_, lane) => {
        const place = { register, size, lane };
        const click = (): void => (register.startsWith("p") ? toggle(place) : moveTo(place));
        const dblclick = register.startsWith("z") && editLane;
        return element("div", {
          role: "gridcell",
          id: `${register}-${lane}`,
          "data-lane": nameOf(place),
          click,
          dblclick,
        });
      }),
    );
    // The ruler counts the narrowest lanes that are shown, except that bytes leave no room for their numbers.
    const rulerSize =
      (["d", "s"] as const).find((size) => rows.every((row) => SIZE_BYTES[row.size] >= SIZE_BYTES[size])) ?? "h";
    const length = session.frame.state.cpu.vectorBytes / SIZE_BYTES[rulerSize];
    const numbers = Array.from({ length }, (_, lane) => element("div", {}, element("span", {}, `${lane}`)));
    const ruler = element(
      "div",
      { class: "row ruler", "aria-hidden": "true", style: `--size: ${SIZE_BYTES[rulerSize]}` },
      element("code", {}, `.${rulerSize} lane`),
      ...numbers,
    );
    return [
      ruler,
      ...rows.map(({ register, size, format }, at) =>
        element(
          "div",
          { class: `row ${register[0]}`, role: "row", style: `--size: ${SIZE_BYTES[size]}` },
          element("code", { role: "rowheader" }, typedName(register, format)),
          ...cells[at],
        ),
      ),
    ];
  };

  const paint = (row: Row, rowCells: readonly HTMLElement[], cursor: Lane | undefined): void => {
    const { register, size, format, bits, changed } = row;
    const isPredicate = register.startsWith("p");
    const [selected, sources] = [lanesAmong(row, [cursor]), lanesAmong(row, session.sources)];
    const room = Math.max(2, Math.floor(((halfwordWidth * SIZE_BYTES[size]) / 2 - 6) / CHARACTER_WIDTH));
    const largest = isPredicate ? 1 : largestOf([row]);
    for (const [lane, cell] of rowCells.entries()) {
      const marks = { changed: changed[lane], selected: selected.includes(lane), source: sources.includes(lane) };
      paintCell(cell, isPredicate ? ["active", Number(bits[lane])] : heatOf(bits[lane], format, largest), marks);
      const value = isPredicate ? `${bits[lane]}` : cellTitle(bits[lane], format);
      cell.title = `${cell.dataset.lane} = ${value}`;
      const { notation } = session.outlook;
      cell.textContent = isPredicate && notation !== "colour" ? value : cellText(bits[lane], format, notation, room);
      if (marks.selected) grid.setAttribute("aria-activedescendant", cell.id);
    }
  };

  /** Scrolls sideways to a newly selected lane or its source, and leaves the page where it is. */
  const reveal = (): void => {
    const cell = grid.querySelector<HTMLElement>(".selected") ?? grid.querySelector<HTMLElement>(".source");
    if (!cell || revealed === cell.id) return;
    revealed = cell.id;
    const left = cell.offsetLeft - grid.scrollLeft;
    if (left < NAME_WIDTH || left + cell.offsetWidth > grid.clientWidth)
      grid.scrollLeft = cell.offsetLeft - grid.clientWidth / 2;
  };

  return () => {
    const { frame, example, program, outlook, selection } = session;
    if (selection) predicateCursor = undefined;
    rows = (["z", "p"] as const)
      .flatMap((file) => registersInUse(file, example, program))
      .map((register) => frame.row(register, frame.formatOf(register, example, program)));
    rebuild(rows.map(({ register, format, bits }) => `${register}.${format}×${bits.length}`).join(), build);
    grid.hidden = rows.length === 0;
    grid.dataset.notation = outlook.notation;
    grid.removeAttribute("aria-activedescendant");
    const halfwords = frame.state.cpu.vectorBytes / SIZE_BYTES.h;
    const room = grid.clientWidth - NAME_WIDTH;
    let onALine = halfwords;
    while (onALine > FEWEST_ON_A_LINE && room / onALine < HALFWORD_WIDTHS[outlook.notation]) onALine /= 2;
    if (halfwords / onALine > MOST_LINES) onALine = halfwords;
    const lines = halfwords / onALine;
    const hasNamesAbove = lines > 1 && room / onALine < HALFWORD_WIDTHS[outlook.notation];
    const fitting = (hasNamesAbove ? grid.clientWidth : room) / onALine;
    halfwordWidth = Math.max(fitting, HALFWORD_WIDTHS[onALine === FEWEST_ON_A_LINE ? "squeezed" : outlook.notation]);
    grid.classList.toggle("wrapped", lines > 1);
    grid.classList.toggle("names-above", hasNamesAbove);
    grid.style.setProperty("--lines", `${lines}`);
    grid.style.setProperty("--bytes", `${2 * onALine}`);
    grid.style.setProperty("--row-width", halfwordWidth > fitting ? `${NAME_WIDTH + onALine * halfwordWidth}px` : "0");
    for (const [at, row] of rows.entries()) paint(row, cells[at], predicateCursor ?? selection);
    reveal();
    notation.show(outlook.notation);
    const scrolls =
      halfwordWidth > fitting && `Scroll sideways for all ${16 * halfwords} bits, or choose Colour to fit them.`;
    const wraps = lines > 1 && `Each register takes ${lines} lines.`;
    fill(remark, rows.length === 0 ? "The Z and P registers that the program names appear here." : wraps || scrolls);
    fill(scalars, ...scalarChips(session));
    const steps = session.step - frame.since;
    changes.hidden = steps === 0;
    const since = frame.since === 0 ? "the start" : `step ${frame.since}`;
    changes.textContent = steps === 1 ? `changed by step ${session.step}` : `changed since ${since}`;
  };
}
