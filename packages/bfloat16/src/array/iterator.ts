import { bitsAt, checkLive, decodeElement } from "./elements.js";

type Kind = "keys" | "values" | "entries";

/** A class and not a generator, so that an engine can inline `next` in a loop. */
export const ElementIterator: new <Item>(bytes: Uint8Array, kind: Kind) => ArrayIterator<Item> =
  /* @__PURE__ */ defineIterator();

function defineIterator(): new <Item>(bytes: Uint8Array, kind: Kind) => ArrayIterator<Item> {
  const NONE = new Uint8Array(0);
  class Elements {
    #bytes: Uint8Array;
    #index = 0;
    readonly #kind: Kind;

    constructor(bytes: Uint8Array, kind: Kind) {
      this.#bytes = bytes;
      this.#kind = kind;
    }

    next(): { value: unknown; done: boolean } {
      const bytes = this.#bytes;
      const index = this.#index;
      const done = 2 * index + 1 >= bytes.length;
      let value: unknown;
      if (done) {
        checkLive(bytes);
        this.#bytes = NONE;
      } else {
        this.#index = index + 1;
        if (this.#kind === "values") value = decodeElement(bitsAt(bytes, index));
        else value = this.#kind === "keys" ? index : [index, decodeElement(bitsAt(bytes, index))];
      }
      // The result is made in this one place so that the engine can avoid allocating it.
      return { value, done };
    }
  }
  // It inherits `Symbol.iterator`, and whatever helpers the engine gives its own iterators.
  Object.setPrototypeOf(Elements.prototype, Object.getPrototypeOf([].values()));
  return Elements as never;
}
