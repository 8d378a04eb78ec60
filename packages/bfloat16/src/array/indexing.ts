import { backingOf, elementAt, encodeElement, lengthOf, setBitsAt, toFloats } from "./elements.js";

/**
 * The key of a getter that the proxy's target has and the proxy hides. To describe a failure, Node's `assert` looks
 * past both the proxy and the array's own way of printing, but it does call getters.
 */
const ELEMENTS: symbol = /* @__PURE__ */ Symbol("elements");

function listElements(this: object): number[] {
  return Array.from(toFloats(backingOf(this).bytes));
}

/** The number that a property key spells, if it does. Such a key is never an ordinary property of a typed array. */
function numericKey(key: string | symbol): number | undefined {
  if (typeof key === "symbol") return undefined;
  if (key === "-0") return Number.NaN;
  return String(Number(key)) === key ? Number(key) : undefined;
}

/** Gives an object the elements of `bytes` as its indexed properties, which only a proxy can. */
export function withIndexing<T extends object>(object: T, bytes: Uint8Array): T {
  Object.defineProperty(object, ELEMENTS, { get: listElements, enumerable: true, configurable: true });
  const holds = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < lengthOf(bytes);
  const write = (index: number, value: number): true => {
    const bits = encodeElement(value);
    if (holds(index)) setBitsAt(bytes, index, bits);
    return true;
  };
  return new Proxy(object, {
    get(target, key, receiver): unknown {
      const index = numericKey(key);
      if (index === undefined) return Reflect.get(target, key, receiver);
      return holds(index) ? elementAt(bytes, index) : undefined;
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
      const { configurable = true, enumerable = true, writable = true } = descriptor;
      const isPlain = configurable && enumerable && writable && !("get" in descriptor || "set" in descriptor);
      return holds(index) && isPlain && (!("value" in descriptor) || write(index, descriptor.value));
    },
    getOwnPropertyDescriptor(target, key): PropertyDescriptor | undefined {
      const index = numericKey(key);
      if (index === undefined) return Reflect.getOwnPropertyDescriptor(target, key);
      if (!holds(index)) return undefined;
      return { value: elementAt(bytes, index), writable: true, enumerable: true, configurable: true };
    },
    ownKeys(target): (string | symbol)[] {
      const indices = Array.from({ length: lengthOf(bytes) }, (_, index) => String(index));
      return [...indices, ...Reflect.ownKeys(target).filter((key) => key !== ELEMENTS)];
    },
    // A native typed array cannot be frozen either, and a proxy of a frozen object could no longer list its elements.
    preventExtensions: (): boolean => false,
  });
}
