import { fromNumber } from "../scalar/conversion.js";
import { format } from "../scalar/text.js";

type Options = { maxArrayLength?: number | null };

/** How Node's `console.log` prints a BFloat16Array: as a native array of the shortest decimals. */
export function inspectElements(
  this: ArrayLike<number>,
  depth: number,
  options: Options,
  inspect: (value: unknown, options: Options) => string,
): string {
  if (depth < 0) return "[BFloat16Array]";
  const length = Math.min(options.maxArrayLength ?? this.length, this.length);
  const shown = Array.from({ length }, (_, index) => Number(format(fromNumber(this[index]))));
  shown.length = this.length;
  return `BFloat16Array(${this.length}) ${inspect(shown, options)}`;
}
