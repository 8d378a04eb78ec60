import { fromNumber, toNumber } from "../scalar/conversion.js";
import { parse } from "../scalar/text.js";
import { LITTLE_ENDIAN } from "./storage.js";

function readElement(view: DataView, index: number): number {
  return toNumber(view.getUint16(2 * index, LITTLE_ENDIAN));
}

/** Coerces as a native typed array does, but for text, which is rounded once and must be a number. */
export function encodeElement(value: number): number {
  return typeof value === "string" ? parse(value) : fromNumber(+value);
}

/** The number that a property key spells, if it does. Such a key is never an ordinary property of a typed array. */
function numericKey(key: string | symbol): number | undefined {
  if (typeof key === "symbol") return undefined;
  if (key === "-0") return Number.NaN;
  return String(Number(key)) === key ? Number(key) : undefined;
}

/** Gives an object the elements of `view` as its indexed properties, which only a proxy can. */
export function withIndexing<T extends object>(object: T, view: DataView): T {
  const holds = (index: number): boolean => Number.isInteger(index) && index >= 0 && 2 * index < view.byteLength;
  const write = (index: number, value: number): true => {
    const bits = encodeElement(value);
    if (holds(index)) view.setUint16(2 * index, bits, LITTLE_ENDIAN);
    return true;
  };
  return new Proxy(object, {
    get(target, key, receiver): unknown {
      const index = numericKey(key);
      if (index === undefined) return Reflect.get(target, key, receiver);
      return holds(index) ? readElement(view, index) : undefined;
    },
    set(target, key, value, receiver): boolean {
      const index = numericKey(key);
      return index === undefined ? Reflect.set(target, key, value, receiver) : write(index, value);
    },
    has(target, key): boolean {
      const index = numericKey(key);
      return index === undefined ? Reflect.has(target, key) : holds(index);
    },
    deleteProperty(target, key): boolean {
      const index = numericKey(key);
      return index === undefined ? Reflect.deleteProperty(target, key) : !holds(index);
    },
    defineProperty(target, key, descriptor): boolean {
      const index = numericKey(key);
      if (index === undefined) return Reflect.defineProperty(target, key, descriptor);
      return holds(index) && "value" in descriptor && write(index, descriptor.value);
    },
    getOwnPropertyDescriptor(target, key): PropertyDescriptor | undefined {
      const index = numericKey(key);
      if (index === undefined) return Reflect.getOwnPropertyDescriptor(target, key);
      if (!holds(index)) return undefined;
      return { value: readElement(view, index), writable: true, enumerable: true, configurable: true };
    },
    ownKeys(target): (string | symbol)[] {
      return [...Array.from({ length: view.byteLength / 2 }, (_, index) => String(index)), ...Reflect.ownKeys(target)];
    },
    // A native typed array cannot be frozen either, and a proxy of a frozen object could no longer list its elements.
    preventExtensions: (): boolean => false,
  });
}
