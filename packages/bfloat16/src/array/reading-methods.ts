import { inspectElements } from "./inspect.js";

export type Visitor<Self, Result> = (value: number, index: number, array: Self) => Result;
type Reducer<Self, Total> = (total: Total, value: number, index: number, array: Self) => Total;

/** The methods that only read elements, and so mean the same for any array of numbers. */
export interface ReadingMethods {
  [Symbol.iterator](): ArrayIterator<number>;
  at(index: number): number | undefined;
  entries(): ArrayIterator<[number, number]>;
  every(predicate: Visitor<this, unknown>, thisArg?: unknown): boolean;
  find(predicate: Visitor<this, unknown>, thisArg?: unknown): number | undefined;
  findIndex(predicate: Visitor<this, unknown>, thisArg?: unknown): number;
  findLast(predicate: Visitor<this, unknown>, thisArg?: unknown): number | undefined;
  findLastIndex(predicate: Visitor<this, unknown>, thisArg?: unknown): number;
  forEach(visit: Visitor<this, void>, thisArg?: unknown): void;
  includes(value: number, fromIndex?: number): boolean;
  indexOf(value: number, fromIndex?: number): number;
  join(separator?: string): string;
  keys(): ArrayIterator<number>;
  lastIndexOf(value: number, fromIndex?: number): number;
  reduce(reducer: Reducer<this, number>): number;
  reduce<Total>(reducer: Reducer<this, Total>, initial: Total): Total;
  reduceRight(reducer: Reducer<this, number>): number;
  reduceRight<Total>(reducer: Reducer<this, Total>, initial: Total): Total;
  some(predicate: Visitor<this, unknown>, thisArg?: unknown): boolean;
  toLocaleString(locales?: string | string[], options?: Intl.NumberFormatOptions): string;
  toString(): string;
  values(): ArrayIterator<number>;
}

/** A base class that borrows those methods from Array, where the language defines them for anything with a length. */
export const ReadingBase: new () => ReadingMethods = /* @__PURE__ */ borrowFromArray();

function borrowFromArray(): new () => ReadingMethods {
  const keys: (keyof ReadingMethods)[] = [
    Symbol.iterator,
    "at",
    "entries",
    "every",
    "find",
    "findIndex",
    "findLast",
    "findLastIndex",
    "forEach",
    "includes",
    "indexOf",
    "join",
    "keys",
    "lastIndexOf",
    "reduce",
    "reduceRight",
    "some",
    "toLocaleString",
    "toString",
    "values",
  ];
  class Base {}
  const define = (key: PropertyKey, value: unknown): void => {
    Object.defineProperty(Base.prototype, key, { value, writable: true, configurable: true });
  };
  for (const key of keys) define(key, Array.prototype[key]);
  // Here and not in the subclass, where its computed key would stop bundlers from dropping the class when unused.
  define(Symbol.for("nodejs.util.inspect.custom"), inspectElements);
  return Base as new () => ReadingMethods;
}
