import { joined, name, section, sized, unsigned } from "./binary.js";
import { Body } from "./body.js";
import { type Node, node, splat, V128, type ValueType } from "./node.js";

/** A function of a module, with integer parameters and an integer result or none. */
export type Entry = (...parameters: number[]) => number;

/** Makes the node that calls a function. */
export type Call = (...inputs: Node[]) => Node;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const [FUNCTION, TABLE, MEMORY] = [0, 1, 2];

/**
 * A module that imports a memory, has one global for `pinning`, and exports its first function as `entry`. All that it
 * imports comes from `host`.
 */
export class ModuleBuilder {
  readonly #signatures: number[][] = [];
  readonly #imports: number[][] = [[...name("host"), ...name("memory"), MEMORY, 0, 0]];
  #importedFunctions = 0;
  readonly #functions: { readonly signature: number; readonly body: Body; readonly exported?: string }[] = [];
  /** The instruction that calls each of them. Imports are numbered first, so these are filled in last. */
  readonly #calls: number[][] = [];

  import(field: string, parameters: readonly ValueType[], result: ValueType): Call {
    const call = [0x10, ...unsigned(this.#importedFunctions++)];
    this.#imports.push([...name("host"), ...name(field), FUNCTION, ...unsigned(this.#signature(parameters, result))]);
    return (...inputs) => node(result, call, ...inputs);
  }

  /** Imports `table`, whose functions `indirect` calls. Calls are quicker if its length is given, and so is fixed. */
  importTable(length?: number): void {
    const limits = length === undefined ? [0, 0] : [1, ...unsigned(length), ...unsigned(length)];
    this.#imports.push([...name("host"), ...name("table"), TABLE, 0x70, ...limits]);
  }

  /** The way to call a function of the table, whose place there is the last input. */
  indirect(parameters: readonly ValueType[], result: ValueType): Call {
    const call = [0x11, ...unsigned(this.#signature(parameters, result)), 0];
    return (...inputs) => node(result, call, ...inputs);
  }

  /** Adds a function, and gives the way to call it. `write` gets that too. */
  define(
    parameters: readonly ValueType[],
    result: ValueType | undefined,
    write: (body: Body, self: Call) => void,
    exported = this.#functions.length === 0 ? "entry" : undefined,
  ): Call {
    const body = new Body(parameters);
    const code: number[] = [];
    this.#functions.push({ signature: this.#signature(parameters, result), body, exported });
    this.#calls.push(code);
    const call: Call = (...inputs) => node(result ?? V128, code, ...inputs);
    write(body, call);
    return call;
  }

  encode(): Uint8Array<ArrayBuffer> {
    const functions = this.#functions;
    const indexOf = (at: number): number[] => unsigned(this.#importedFunctions + at);
    for (const [at, code] of this.#calls.entries()) code.splice(0, code.length, 0x10, ...indexOf(at));
    const exported = functions.flatMap((each, at) =>
      each.exported ? [[...name(each.exported), FUNCTION, ...indexOf(at)]] : [],
    );
    const bodies = functions.map(({ body }) => body.encode());
    const sections: [id: number, items: number[][]][] = [
      [1, this.#signatures],
      [2, this.#imports],
      [3, functions.map(({ signature }) => unsigned(signature))],
      [6, [[V128, 1, ...splat(0).code, 0x0b]]],
      [7, exported],
    ];
    return joined([
      HEADER,
      ...sections.flatMap(([id, items]) => section(id, items.length, items)),
      ...section(
        10,
        bodies.length,
        bodies.flatMap((body) => [unsigned(body.length), body]),
      ),
    ]);
  }

  compile(): WebAssembly.Module {
    return new WebAssembly.Module(this.encode());
  }

  #signature(parameters: readonly ValueType[], result: ValueType | undefined): number {
    return this.#signatures.push([0x60, ...sized(parameters), ...sized(result ? [result] : [])]) - 1;
  }
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory, imports = {}): Entry {
  return new WebAssembly.Instance(module, { host: { memory, ...imports } }).exports.entry as Entry;
}

let available: boolean | undefined;

/** Whether the host has WebAssembly with SIMD, and lets us compile it. */
export function isSimdAvailable(): boolean {
  if (available !== undefined) return available;
  try {
    const probe = new ModuleBuilder();
    probe.define([], V128, (body) => body.return(splat(0)));
    probe.compile();
    available = true;
  } catch {
    available = false;
  }
  return available;
}
