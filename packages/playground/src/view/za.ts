import { shortText } from "@bfsim/explain";
import type { Row } from "../model/frame.js";
import { SIZE_BYTES, type Size, typedName } from "../model/lanes.js";
import { nameOf } from "../model/scene.js";
import type { Session } from "../model/session.js";
import { laneAfterKey, largestOf } from "./cells.js";
import { element, fill, heading, keyed, type Redraw, segmented } from "./dom.js";
import { drawHeatMap, type HeatMap, laneAt } from "./heat-map.js";

const LAYOUTS = {
  "tiles.s": "Tiles .s",
  "tiles.h": "Tiles .h",
  "tiles.d": "Tiles .d",
  "vectors.s": "Vectors .s",
  "vectors.h": "Vectors .h",
};

/** Where ZA has more vectors than this, those that are zero are left out. */
const MOST_EMPTY_VECTORS = 16;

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
  const off = element("p", { class: "hint" }, "The matrix array is off. Start in streaming mode, or run smstart.");

  const remark = element("p", { class: "hint" });
  const footer = element("div", { class: "footer" }, scale, readout, remark);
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
        const row = maps[at].rows.find(({ register }) => register === lane?.register);
        fill(
          readout,
          lane && row && `${nameOf(lane, session.outlook.za)} = ${shortText(row.format, row.bits[lane.lane])}`,
        );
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
    return element("figure", {}, title !== "ZA" && element("figcaption", {}, element("code", {}, title)), canvas);
  };

  return () => {
    const { frame, outlook, selection, sources, program } = session;
    parent.hidden = !program.usesZa && ![...frame.moment.writes.keys()].some((name) => name.startsWith("za"));
    off.hidden = frame.state.za;
    layout.show(outlook.za);
    if (parent.hidden) return;
    const size = outlook.za.at(-1) as Size;
    const format = frame.formatAt("za", size);
    const rows = Array.from({ length: frame.state.svl / 8 }, (_, vector) => frame.row(`za[${vector}]`, format));
    const largest = largestOf(rows);
    const fadeUnchanged = rows.some(({ changed }) => changed.includes(true));
    const common = { largest, fadeUnchanged, notation: outlook.notation, selection, sources };
    const count = SIZE_BYTES[size];
    const asTiles = outlook.za.startsWith("tiles");
    const matters = ({ register, bits, changed }: Row): boolean =>
      bits.some(Boolean) || changed.includes(true) || register === selection?.register;
    const vectors = rows.length > MOST_EMPTY_VECTORS && rows.some(matters) ? rows.filter(matters) : rows;
    maps = asTiles
      ? Array.from({ length: count }, (_, tile) => ({ ...common, rows: rows.filter((_, at) => at % count === tile) }))
      : [{ ...common, rows: vectors, labels: vectors.map(({ register }) => register) }];
    // Side by side, two tiles of 8 lanes would have no room for their numbers.
    const stacked = !asTiles || (size === "h" && frame.state.svl === 128);
    tiles.classList.toggle("stacked", stacked);
    rebuild(outlook.za + format, () => {
      canvases = [];
      return maps.map((_, at) => figure(asTiles ? typedName(`za${at}`, format) : "ZA", at));
    });
    const [legible] = canvases.map((canvas, at) => drawHeatMap(canvas, maps[at]));
    fill(
      remark,
      !asTiles && vectors !== rows && `The other ${rows.length - vectors.length} vectors are zero. `,
      !legible && fadeUnchanged && "Lanes that did not change are faded.",
    );
    most.textContent = `${Number(largest.toPrecision(3))}`;
    least.textContent = `${-Number(largest.toPrecision(3))}`;
  };
}
