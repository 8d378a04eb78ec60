import { name, sized, unsigned, vector } from "./binary.js";
import { Body } from "./body.js";
import { type Node, node, splat, V128, type ValueType } from "./node.js";

/** The first function of a module, with integer parameters and an integer result or none. */
export type Entry = (...parameters: number[]) => number;

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

/** A module that imports a memory, has one global for `pinning`, and exports its first function. */
export class ModuleBuilder {
  readonly #functions: { readonly signature: number[]; readonly body: Body }[] = [];

  /** Adds a function, and gives the way to call it. */
  define(
    parameters: readonly ValueType[],
    result: ValueType | undefined,
    write: (body: Body) => void,
  ): (...inputs: Node[]) => Node {
    const body = new Body(parameters);
    const signature = [0x60, ...sized(parameters), ...sized(result ? [result] : [])];
    const call = [0x10, ...unsigned(this.#functions.push({ signature, body }) - 1)];
    write(body);
    return (...inputs) => node(result ?? V128, call, ...inputs);
  }

  compile(): WebAssembly.Module {
    const section = (id: number, items: number[][]): number[] => [id].concat(sized(vector(items)));
    const functions = this.#functions;
    const binary = HEADER.concat(
      section(
        1,
        functions.map(({ signature }) => signature),
      ),
      section(2, [[...name("host"), ...name("memory"), 2, 0, 0]]),
      section(
        3,
        functions.map((_, index) => unsigned(index)),
      ),
      section(6, [[V128, 1, ...splat(0).code, 0x0b]]),
      section(7, [[...name("entry"), 0, 0]]),
      section(
        10,
        functions.map(({ body }) => sized(body.encode())),
      ),
    );
    return new WebAssembly.Module(new Uint8Array(binary));
  }
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Entry {
  return new WebAssembly.Instance(module, { host: { memory } }).exports.entry as Entry;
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
