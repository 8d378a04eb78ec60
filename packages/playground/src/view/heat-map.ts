import type { Row } from "../model/frame.js";
import type { Lane, Outlook } from "../model/scene.js";
import { CHARACTER_WIDTH, cellText, heatOf, lanesAmong } from "./cells.js";

export interface HeatMap {
  readonly rows: readonly Row[];
  /** Written beside the rows, where they are tall enough. */
  readonly labels?: readonly string[];
  readonly largest: number;
  /** Whether any lane of ZA changed. */
  readonly fadeUnchanged: boolean;
  readonly notation: Outlook["notation"];
  readonly selection: Lane | undefined;
  readonly sources: readonly Lane[];
}

/** In CSS pixels. */
interface Geometry {
  readonly left: number;
  readonly width: number;
  readonly height: number;
}

const LABEL_WIDTH = 46;

const TALLEST_MAP = 640;
/** Smaller cells get neither text nor gaps. */
const LEGIBLE_SIZE = 16;

function geometryOf(canvas: HTMLCanvasElement, { rows, labels }: HeatMap): Geometry {
  const left = labels ? LABEL_WIDTH : 0;
  const width = (canvas.clientWidth - left) / rows[0].bits.length;
  return { left, width, height: Math.min(labels ? 26 : Math.min(width, 40), TALLEST_MAP / rows.length) };
}

/** The lane under the pointer. */
export function laneAt(canvas: HTMLCanvasElement, map: HeatMap, { offsetX, offsetY }: MouseEvent): Lane | undefined {
  const { left, width, height } = geometryOf(canvas, map);
  const row = map.rows[Math.floor(offsetY / height)];
  const lane = Math.floor((offsetX - left) / width);
  return row?.bits[lane] === undefined ? undefined : { register: row.register, size: row.size, lane };
}

function isLegible({ width, height }: Geometry): boolean {
  return Math.min(width, height) >= LEGIBLE_SIZE;
}

/** A canvas, since ZA has up to 32,768 lanes. Gives whether they were large enough to carry a dot when changed. */
export function drawHeatMap(canvas: HTMLCanvasElement, map: HeatMap): boolean {
  const geometry = geometryOf(canvas, map);
  const context = canvas.getContext("2d");
  if (!context || geometry.width <= 0) return true;
  const height = geometry.height * map.rows.length;
  canvas.style.height = `${height}px`;
  canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
  canvas.height = Math.round(height * devicePixelRatio);
  const painter = new Painter(context, map, geometry);
  if (isLegible(geometry)) painter.drawCells();
  else painter.drawPixels();
  painter.drawLabels();
  painter.drawRings(map.sources, "source");
  painter.drawRings([map.selection], "ink");
  return isLegible(geometry);
}

class Painter {
  readonly #context: CanvasRenderingContext2D;
  readonly #map: HeatMap;
  readonly #geometry: Geometry;
  readonly #colours: Readonly<Record<string, string>>;

  constructor(context: CanvasRenderingContext2D, map: HeatMap, geometry: Geometry) {
    this.#context = context;
    this.#map = map;
    this.#geometry = geometry;
    const style = getComputedStyle(context.canvas);
    const names = ["positive", "negative", "special", "well", "ink", "faint", "source", "surface"];
    this.#colours = Object.fromEntries(names.map((name) => [name, style.getPropertyValue(`--${name}`)]));
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `12px ${style.getPropertyValue("--mono")}`;
    context.textBaseline = "middle";
  }

  /** Gives the context, with a fresh path and this colour. */
  #pen(colour: string, alpha = 1): CanvasRenderingContext2D {
    const context = this.#context;
    context.fillStyle = context.strokeStyle = this.#colours[colour];
    context.globalAlpha = alpha;
    context.beginPath();
    return context;
  }

  drawCells(): void {
    const { rows, largest, notation } = this.#map;
    const { left, width, height } = this.#geometry;
    const room = Math.floor((width - 12) / CHARACTER_WIDTH);
    const hasText = notation !== "colour" && room >= 3;
    this.#context.textAlign = "center";
    for (const [at, { bits, format, changed }] of rows.entries()) {
      for (const [lane, value] of bits.entries()) {
        const [x, y] = [left + lane * width, at * height];
        const [hue, depth] = heatOf(value, format, largest);
        for (const [colour, alpha] of [
          ["well", 1],
          [hue, depth * (hasText ? 0.6 : 1)],
        ] as const) {
          this.#pen(colour, alpha).roundRect(x + 1, y + 1, width - 2, height - 2, 4);
          this.#context.fill();
        }
        const text = hasText ? cellText(value, format, notation, room) : "";
        this.#pen(depth ? "ink" : "faint").fillText(text, x + width / 2, y + height / 2 + 1);
        if (!changed[lane]) continue;
        this.#pen("ink", 0.75).arc(x + width - 5.5, y + 5.5, 1.8, 0, 2 * Math.PI);
        this.#context.fill();
      }
    }
  }

  /** Cells too small for a dot: those that did not change fade instead, if any did. */
  drawPixels(): void {
    const { rows, largest, fadeUnchanged } = this.#map;
    const { left, width, height } = this.#geometry;
    const image = new ImageData(rows[0].bits.length, rows.length);
    const channels = (name: string): number[] =>
      [1, 3, 5].map((at) => Number.parseInt(this.#colours[name].slice(at, at + 2), 16));
    const hues = { positive: channels("positive"), negative: channels("negative"), special: channels("special") };
    let at = 0;
    for (const { bits, format, changed } of rows) {
      for (let lane = 0; lane < bits.length; lane++, at += 4) {
        const [hue, depth] = heatOf(bits[lane], format, largest);
        image.data.set(hues[hue], at);
        image.data[at + 3] = 255 * depth * (fadeUnchanged && !changed[lane] ? 0.3 : 1);
      }
    }
    const pixels = new OffscreenCanvas(image.width, image.height);
    pixels.getContext("2d")?.putImageData(image, 0, 0);
    const box = [left, 0, width * image.width, height * image.height] as const;
    this.#pen("well").fillRect(...box);
    this.#context.imageSmoothingEnabled = false;
    this.#context.drawImage(pixels, ...box);
  }

  drawLabels(): void {
    const { height } = this.#geometry;
    const every = 2 ** Math.max(0, Math.ceil(Math.log2(LEGIBLE_SIZE / height)));
    this.#context.textAlign = "left";
    for (const [at, label] of (this.#map.labels ?? []).entries()) {
      const y = at * height + Math.max(height / 2, 6) + 1;
      if (at % every === 0) this.#pen("faint").fillText(label, 0, y, LABEL_WIDTH - 4);
    }
  }

  drawRings(lanes: readonly (Lane | undefined)[], colour: string): void {
    const { left, width, height } = this.#geometry;
    // Around a tiny cell the ring stands off, so that it can be found.
    const inset = isLegible(this.#geometry) ? 1.5 : -2;
    for (const [at, row] of this.#map.rows.entries()) {
      for (const lane of lanesAmong(row, lanes)) {
        for (const [name, lineWidth] of [
          ["surface", 4],
          [colour, 2],
        ] as const) {
          const pen = this.#pen(name);
          pen.lineWidth = lineWidth;
          pen.roundRect(left + lane * width + inset, at * height + inset, width - 2 * inset, height - 2 * inset, 4);
          pen.stroke();
        }
      }
    }
  }
}
