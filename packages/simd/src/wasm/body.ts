import { unsigned, vector } from "./binary.js";
import { pinning } from "./instructions.js";
import { I32, memoryArgument, type Node, node, simdOpcode, type ValueType } from "./node.js";

const [LOOP, IF, END, BRANCH_IF, RETURN, GET, SET, TEE, STORE_WORD, NO_RESULT] = [
  0x03, 0x04, 0x0b, 0x0d, 0x0f, 0x20, 0x21, 0x22, 0x36, 0x40,
];

/** The statements of one function. */
export class Body {
  readonly parameters: readonly Node[];
  readonly #types: ValueType[];
  readonly #code: number[] = [];
  /** The local that holds each node computed so far on every path to this point. */
  #locals = new Map<Node, number>();

  constructor(parameters: readonly ValueType[]) {
    this.#types = [...parameters];
    this.parameters = parameters.map((type, index) => {
      const parameter = node(type, []);
      this.#locals.set(parameter, index);
      return parameter;
    });
  }

  /** Computes a node here, as a load must be before a store to its address. */
  evaluate(value: Node): void {
    if (this.#locals.has(value)) return;
    this.#compute(value, SET);
  }

  /** Computes the parts of a node that no loop changes. */
  hoist(value: Node, seen = new Set<Node>()): void {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.varies) for (const input of value.inputs) this.hoist(input, seen);
    else if (value.type !== I32) this.evaluate(pinning(value, [value]));
  }

  /** Has these nodes computed afresh when next needed. Loading again is cheaper than spilling. */
  forget(values: Iterable<Node>): void {
    for (const value of values) this.#locals.delete(value);
  }

  store(address: Node, offset: number, value: Node): void {
    this.#push(address);
    this.#push(value);
    this.#code.push(...(value.type === I32 ? [STORE_WORD] : simdOpcode(11)), ...memoryArgument(offset));
  }

  return(value: Node): void {
    this.#push(value);
    this.#code.push(RETURN);
  }

  when(condition: Node, statements: () => void): void {
    this.#push(condition);
    this.#block(IF, statements);
  }

  /** An integer that a `loop` advances. */
  variable(initial: Node): Node {
    const variable = { ...node(I32, []), varies: true };
    this.#push(initial);
    this.#code.push(SET, ...unsigned(this.#declare(variable)));
    return variable;
  }

  /** Runs the statements, then sets the variable to `next`, and repeats if `again` held. */
  loop(variable: Node, next: Node, again: Node, statements: () => void): void {
    this.#block(LOOP, () => {
      statements();
      this.#push(again);
      this.#push(next);
      this.#code.push(SET, ...unsigned(this.#locals.get(variable) as number), BRANCH_IF, 0);
    });
  }

  encode(): number[] {
    const locals = this.#types.slice(this.parameters.length).map((type) => [1, type]);
    return vector(locals).concat(this.#code, END);
  }

  #block(opcode: number, statements: () => void): void {
    const outer = this.#locals;
    this.#locals = new Map(outer);
    this.#code.push(opcode, NO_RESULT);
    statements();
    this.#code.push(END);
    this.#locals = outer;
  }

  #push(value: Node): void {
    const local = this.#locals.get(value);
    if (local !== undefined) this.#code.push(GET, ...unsigned(local));
    else if (value.type === I32 && value.inputs.length === 0) this.#code.push(...value.code);
    else this.#compute(value, TEE);
  }

  #compute(value: Node, keep: number): void {
    for (const input of value.inputs) this.#push(input);
    this.#code.push(...value.code, keep, ...unsigned(this.#declare(value)));
  }

  #declare(value: Node): number {
    this.#locals.set(value, this.#types.length);
    return this.#types.push(value.type) - 1;
  }
}
