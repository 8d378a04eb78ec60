import { type Call, int, type ModuleBuilder, type ValueType } from "@bfsim/wasm";

/**
 * The functions of other modules that a region calls, which it reaches through a small table of its own. Importing them
 * would have V8 build a wrapper for each, which takes several times as long as making the rest of the module.
 */
export class Callees {
  readonly #module: ModuleBuilder;
  readonly #calls = new Map<unknown, Call>();

  constructor(module: ModuleBuilder) {
    this.#module = module;
  }

  callOf(callee: unknown, parameters: readonly ValueType[], result: ValueType): Call {
    const known = this.#calls.get(callee);
    if (known) return known;
    const [indirect, place] = [this.#module.indirect(parameters, result), int(this.#calls.size)];
    const call: Call = (...inputs) => indirect(...inputs, place);
    this.#calls.set(callee, call);
    return call;
  }

  /** Has the module import the table, if it needs one, and gives what it is then to be instantiated with. */
  finish(): { table?: WebAssembly.Table } {
    const { size } = this.#calls;
    if (size === 0) return {};
    this.#module.importTable(size);
    const table = new WebAssembly.Table({ element: "anyfunc", initial: size, maximum: size });
    for (const [place, callee] of [...this.#calls.keys()].entries()) table.set(place, callee);
    return { table };
  }
}
