import { checkCallback, clampIndex, elementAt, lengthOf, liveBytes, toFloats, toInteger } from "./elements.js";
import { inspectElements } from "./inspect.js";
import { ElementIterator } from "./iterator.js";
import { search } from "./search.js";

export type Visitor<Self, Result> = (value: number, index: number, array: Self) => Result;
type Reducer<Self, Total> = (total: Total, value: number, index: number, array: Self) => Total;

/** The methods that only read elements. */
export class ReadingMethods {
  at(index: number): number | undefined {
    const bytes = liveBytes(this);
    const whole = toInteger(index);
    const place = whole < 0 ? lengthOf(bytes) + whole : whole;
    return place < 0 ? undefined : elementAt(bytes, place);
  }

  keys(): ArrayIterator<number> {
    return new ElementIterator(liveBytes(this), "keys");
  }

  values(): ArrayIterator<number> {
    return new ElementIterator(liveBytes(this), "values");
  }

  entries(): ArrayIterator<[number, number]> {
    return new ElementIterator(liveBytes(this), "entries");
  }

  forEach(visit: Visitor<this, void>, thisArg?: unknown): void {
    const bytes = liveBytes(this);
    checkCallback(visit);
    for (let i = 0, length = lengthOf(bytes); i < length; i++) visit.call(thisArg, elementAt(bytes, i), i, this);
  }

  every(predicate: Visitor<this, unknown>, thisArg?: unknown): boolean {
    return firstWhere(this, predicate, thisArg, false, 1).index < 0;
  }

  some(predicate: Visitor<this, unknown>, thisArg?: unknown): boolean {
    return firstWhere(this, predicate, thisArg, true, 1).index >= 0;
  }

  find(predicate: Visitor<this, unknown>, thisArg?: unknown): number | undefined {
    return firstWhere(this, predicate, thisArg, true, 1).value;
  }

  findIndex(predicate: Visitor<this, unknown>, thisArg?: unknown): number {
    return firstWhere(this, predicate, thisArg, true, 1).index;
  }

  findLast(predicate: Visitor<this, unknown>, thisArg?: unknown): number | undefined {
    return firstWhere(this, predicate, thisArg, true, -1).value;
  }

  findLastIndex(predicate: Visitor<this, unknown>, thisArg?: unknown): number {
    return firstWhere(this, predicate, thisArg, true, -1).index;
  }

  reduce(reducer: Reducer<this, number>): number;
  reduce<Total>(reducer: Reducer<this, Total>, initial: Total): Total;
  reduce(reducer: Reducer<this, number>, ...initial: number[]): number {
    return fold(this, reducer, initial, 1);
  }

  reduceRight(reducer: Reducer<this, number>): number;
  reduceRight<Total>(reducer: Reducer<this, Total>, initial: Total): Total;
  reduceRight(reducer: Reducer<this, number>, ...initial: number[]): number {
    return fold(this, reducer, initial, -1);
  }

  includes(value: number, fromIndex?: number): boolean {
    const bytes = liveBytes(this);
    return search(bytes, value, clampIndex(fromIndex, lengthOf(bytes)), 1) >= 0;
  }

  indexOf(value: number, fromIndex?: number): number {
    const bytes = liveBytes(this);
    return Number.isNaN(value) ? -1 : search(bytes, value, clampIndex(fromIndex, lengthOf(bytes)), 1);
  }

  lastIndexOf(value: number, fromIndex?: number): number;
  lastIndexOf(value: number, ...fromIndex: (number | undefined)[]): number {
    const bytes = liveBytes(this);
    const length = lengthOf(bytes);
    // To the language, an index of `undefined` is 0, and only an absent one is the end.
    const from = fromIndex.length > 0 ? toInteger(fromIndex[0]) : -1;
    return Number.isNaN(value) ? -1 : search(bytes, value, from < 0 ? length + from : Math.min(from, length - 1), -1);
  }

  join(separator?: string): string {
    return toFloats(liveBytes(this)).join(separator);
  }

  toString(): string {
    return this.join();
  }

  toLocaleString(locales?: string | string[], options?: Intl.NumberFormatOptions): string {
    return toFloats(liveBytes(this)).toLocaleString(locales as string, options);
  }
}

/** The first element, going by `step`, for which the predicate gives `wanted`. */
function firstWhere<Self extends object>(
  array: Self,
  predicate: Visitor<Self, unknown>,
  thisArg: unknown,
  wanted: boolean,
  step: 1 | -1,
): { index: number; value?: number } {
  const bytes = liveBytes(array);
  checkCallback(predicate);
  const length = lengthOf(bytes);
  for (let index = step > 0 ? 0 : length - 1; index >= 0 && index < length; index += step) {
    const value = elementAt(bytes, index);
    if (Boolean(predicate.call(thisArg, value, index, array)) === wanted) return { index, value };
  }
  return { index: -1 };
}

function fold<Self extends object>(
  array: Self,
  reducer: Reducer<Self, number>,
  initial: readonly number[],
  step: 1 | -1,
): number {
  const bytes = liveBytes(array);
  checkCallback(reducer);
  const length = lengthOf(bytes);
  let index = step > 0 ? 0 : length - 1;
  let [total] = initial;
  if (initial.length === 0) {
    if (length === 0) throw new TypeError("Reduce of empty array with no initial value");
    total = elementAt(bytes, index);
    index += step;
  }
  for (; index >= 0 && index < length; index += step) total = reducer(total, elementAt(bytes, index), index, array);
  return total;
}

interface SymbolMembers {
  [Symbol.iterator](): ArrayIterator<number>;
  get [Symbol.toStringTag](): string;
}

type Base = new () => ReadingMethods & SymbolMembers;

/**
 * Adds the members whose keys are symbols. Declaring them in the class would stop bundlers from dropping it when
 * unused.
 */
export const ReadingBase: Base = /* @__PURE__ */ addSymbols();

function addSymbols(): Base {
  const method = (value: unknown): PropertyDescriptor => ({ value, writable: true, configurable: true });
  Object.defineProperties(ReadingMethods.prototype, {
    [Symbol.iterator]: method(ReadingMethods.prototype.values),
    [Symbol.for("nodejs.util.inspect.custom")]: method(inspectElements),
    [Symbol.toStringTag]: { get: (): string => "BFloat16Array", configurable: true },
  });
  return Object.defineProperty(ReadingMethods, Symbol.species, {
    get(): unknown {
      return this;
    },
    configurable: true,
  }) as Base;
}
