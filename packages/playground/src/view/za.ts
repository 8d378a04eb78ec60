import { SIZE_BYTES, type Size } from "../model/example.js";
import { nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { decimalText, laneAfterKey, largestOf } from "./cells.js";
import { element, fill, heading, keyed, type Redraw, segmented } from "./dom.js";
import { drawHeatMap, type HeatMap, laneAt } from "./heat-map.js";

const LAYOUTS = { "tiles.s": "Tiles .s", "tiles.h": "Tiles .h", "vectors.s": "Vectors .s", "vectors.h": "Vectors .h" };

/** ZA as a heat map for each tile, or one of all its vectors. */
export function zaView(parent: HTMLElement, session: Session): Redraw {
  let maps: HeatMap[] = [];
  let canvases: HTMLCanvasElement[] = [];
  const tiles = element("div", { class: "tiles" });
  const rebuild = keyed(tiles);
  const layout = segmented("Show ZA as", LAYOUTS, (za) => session.look({ za }));
  const [least, most, readout] = [element("span"), element("span"), element("span", { class: "readout" })];
  const scale = element(
    "div",
    { class: "scale" },
    least,
    element("i"),
    most,
    element("span", { class: "key special" }, "NaN, ∞"),
  );
  const off = element("p", { class: "hint" }, "ZA is off. Start in streaming mode, or run smstart.");
  const footer = element("div", { class: "footer" }, scale, readout);
  fill(parent, heading("ZA", layout.group), off, tiles, footer);

  const figure = (title: string, at: number): HTMLElement => {
    const under = (event: Event): ReturnType<typeof laneAt> => laneAt(canvas, maps[at], event as MouseEvent);
    const canvas = element("canvas", {
      tabindex: 0,
      role: "application",
      "aria-label": `${title}. Arrow keys select a lane`,
      click: (event) => session.select(under(event)),
      mousemove: (event) => {
        const lane = under(event);
        const bits = lane && session.frame.state.bits(`${lane.register}.${lane.size}`)[lane.lane];
        readout.textContent = lane ? `${nameOf(lane, session.outlook.za)} = ${decimalText(bits ?? 0, lane.size)}` : "";
      },
      mouseleave: () => fill(readout),
      keydown: (event) => {
        const next = laneAfterKey(maps[at].rows, session.selection, (event as KeyboardEvent).key);
        if (!next) return;
        event.preventDefault();
        session.select(next);
      },
    });
    canvases.push(canvas);
    return element("figure", {}, element("figcaption", {}, element("code", {}, title)), canvas);
  };

  const redraw = (): void => {
    const { frame, outlook, selection, sources, program } = session;
    parent.hidden = !program.usesZa && !frame.state.za;
    off.hidden = frame.state.za;
    layout.show(outlook.za);
    if (parent.hidden) return;
    const size = outlook.za.at(-1) as Size;
    const rows = Array.from({ length: frame.state.svl / 8 }, (_, vector) => frame.row(`za[${vector}]`, size));
    const largest = largestOf(rows);
    const fadeUnchanged = rows.some(({ changed }) => changed.includes(true));
    const common = { largest, fadeUnchanged, notation: outlook.notation, selection, sources };
    const count = SIZE_BYTES[size];
    const asTiles = outlook.za.startsWith("tiles");
    maps = asTiles
      ? Array.from({ length: count }, (_, tile) => ({ ...common, rows: rows.filter((_, at) => at % count === tile) }))
      : [{ ...common, rows, labels: rows.map(({ register }) => register) }];
    // Side by side, two tiles of 8 lanes would have no room for their numbers.
    const stacked = !asTiles || (size === "h" && frame.state.svl === 128);
    tiles.classList.toggle("stacked", stacked);
    rebuild(outlook.za, () => {
      canvases = [];
      return maps.map((_, at) => figure(asTiles ? `za${at}.${size}` : `za.${size}`, at));
    });
    for (const [at, canvas] of canvases.entries()) drawHeatMap(canvas, maps[at]);
    most.textContent = `${Number(largest.toPrecision(3))}`;
    least.textContent = `${-Number(largest.toPrecision(3))}`;
  };

  let width = 0;
  new ResizeObserver(() => {
    if (width === tiles.clientWidth) return;
    width = tiles.clientWidth;
    requestAnimationFrame(redraw);
  }).observe(tiles);
  return redraw;
}
