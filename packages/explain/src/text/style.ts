import type { LaneFormat } from "@bfsim/state";
import { type LaneSize, type LaneSizes, SIZE_BYTES } from "../lane-sizes.js";
import { type LaneFormats, suffixOf } from "../lane-types.js";

type Paint = (text: string) => string;

/** Colouring functions. Each that is left out leaves its text plain. */
export interface Palette {
  readonly instruction?: Paint;
  readonly register?: Paint;
  /** A new value, or a result. */
  readonly changed?: Paint;
  /** A NaN, an infinity, or the reason for a stop. */
  readonly alert?: Paint;
  readonly flag?: Paint;
  /** Old values, addresses and labels. */
  readonly faint?: Paint;
}

export interface RenderOptions {
  /** By default `decimal`. Without a type, `.h` lanes are BFloat16, `.s` binary32, and other sizes in hex. */
  readonly lanes?: "decimal" | "hex";
  /** `vectors`, or the tiles of a size. By default vectors, in the size that ZA was written with. */
  readonly za?: "vectors" | LaneSize;
  /** The size of each register's lanes, by default `.h`. A step of a trace has its own. */
  readonly sizes?: LaneSizes;
  /** The type of each register's lanes, which goes before its size. A step of a trace has its own. */
  readonly formats?: LaneFormats;
  readonly palette?: Palette;
}

export function paints({ palette }: RenderOptions): Required<Palette> {
  const plain: Paint = (text) => text;
  const {
    instruction = plain,
    register = plain,
    changed = plain,
    alert = plain,
    flag = plain,
    faint = plain,
  } = palette ?? {};
  return { instruction, register, changed, alert, flag, faint };
}

/** `z0.h`, `za[5].s`, or the same vector as a tile's row, `za1.s[1]`. */
export function vectorName(register: string, size: LaneSize, asTile: boolean, format?: LaneFormat): string {
  const suffix = format ? suffixOf(format) : size;
  if (!asTile || !register.startsWith("za")) return `${register}.${suffix}`;
  const vector = Number(register.slice(3, -1));
  return `za${vector % SIZE_BYTES[size]}.${suffix}[${Math.floor(vector / SIZE_BYTES[size])}]`;
}
