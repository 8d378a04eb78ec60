import { joined, unsigned } from "./binary.js";
import { pinning } from "./instructions.js";
import { BRANCHING, I32, I64, memoryArgument, type Node, simdOpcode, V128, type ValueType } from "./node.js";

const [BLOCK, LOOP, IF, ELSE, END, BRANCH, BRANCH_IF, RETURN, DROP, GET, SET, TEE, NO_RESULT] = [
  0x02, 0x03, 0x04, 0x05, 0x0b, 0x0c, 0x0d, 0x0f, 0x1a, 0x20, 0x21, 0x22, 0x40,
];

/** Where a branch goes: the end of a block, or the start of a loop. */
export interface Label {
  readonly depth: number;
}

/** A local that statements assign. An expression that uses it sees the value that it has when that is computed. */
export type Variable = Node;

/** A node that has been computed, and the local that is reserved for it. */
interface Computed {
  readonly value: Node;
  readonly index: number;
  /** The place for the instruction that keeps it in the local. Most nodes are used once, and then this stays empty. */
  readonly keeping: number[];
}

function local(type: ValueType, index: number, varies: boolean): Variable {
  return { type, code: unsigned(index, [GET]), inputs: [], varies, depth: 0, index };
}

/** The statements of one function. */
export class Body {
  readonly parameters: readonly Variable[];
  readonly #types: ValueType[];
  #code: (number | number[])[] = [];
  #depth = 0;
  /** The local that holds each node computed so far on every path to this point. */
  readonly #locals = new Map<Node, Computed>();
  /** Those nodes and locals in order, so that the end of a block can take back its own. */
  readonly #computed: Computed[] = [];
  /** Locals that are free again, by how far their type's code is below `I32`. */
  readonly #spare: number[][] = [[], [], [], [], []];

  constructor(parameters: readonly ValueType[]) {
    this.#types = [...parameters];
    this.parameters = parameters.map((type, index) => local(type, index, false));
  }

  /** Grows with each statement. */
  get length(): number {
    return this.#code.length;
  }

  get localCount(): number {
    return this.#types.length;
  }

  /** Computes a node here, as a load must be before a store to its address. It keeps that value. */
  evaluate(value: Node): void {
    if (!this.#locals.has(value) && (value.inputs.length > 0 || value.code[0] === GET || value.type === V128)) {
      const { index, keeping } = this.#compute(value);
      keeping.push(SET);
      unsigned(index, keeping);
    }
  }

  /** Computes the parts of a node that no loop changes. */
  hoist(value: Node, seen = new Set<Node>()): void {
    if (seen.has(value)) return;
    seen.add(value);
    if (value.varies) for (const input of value.inputs) this.hoist(input, seen);
    else if (value.type === V128) this.evaluate(pinning(value, [value]));
  }

  /** Has these nodes computed afresh when next needed. Loading again is cheaper than spilling. */
  forget(values: Iterable<Node>): void {
    for (const value of values) this.#locals.delete(value);
  }

  /** Stores the low `size` bytes of an integer, or lane `lane` of that size of a vector. By default, all of it. */
  store(address: Node, offset: number, value: Node, size?: number, lane = 0): void {
    const scale = size === undefined ? 4 : 31 - Math.clz32(size);
    this.#push(address);
    this.#push(value);
    if (value.type === I32) this.#code.push([0x3a, 0x3b][scale] ?? 0x36, memoryArgument(offset));
    else if (value.type === I64) this.#code.push([0x3c, 0x3d, 0x3e][scale] ?? 0x37, memoryArgument(offset));
    else if (scale === 4) this.#code.push(simdOpcode(11), memoryArgument(offset));
    else this.#code.push(simdOpcode(88 + scale), memoryArgument(offset), lane);
  }

  return(value: Node): void {
    this.#push(value);
    this.#code.push(RETURN);
  }

  when(condition: Node, statements: () => void): void {
    this.#push(condition);
    this.#nest(IF, NO_RESULT, statements);
  }

  /** A branch to the label leaves these statements. */
  block(statements: (end: Label) => void): void {
    this.#nest(BLOCK, NO_RESULT, statements);
  }

  /** As `block`, but each branch to the label brings a value for the variable. The statements must not reach their end. */
  blockGiving(variable: Variable, statements: (end: Label) => void): void {
    this.#nest(BLOCK, variable.type, (end) => {
      statements(end);
      this.#code.push(0x00);
    });
    this.#code.push(SET, unsigned(variable.index));
  }

  /** A branch to the label starts these statements again. */
  repeatable(statements: (start: Label) => void): void {
    this.#nest(LOOP, NO_RESULT, statements);
  }

  branch(label: Label, condition?: Node, value?: Node): void {
    if (value) this.#push(value);
    if (condition) this.#push(condition);
    this.#code.push(condition ? BRANCH_IF : BRANCH, unsigned(this.#depth - label.depth));
    if (value && condition) this.#code.push(DROP);
  }

  /** Without an initial value it starts as zero. */
  variable(initial: Node | ValueType): Variable {
    const type = typeof initial === "number" ? initial : initial.type;
    const variable = local(type, this.#types.push(type) - 1, true);
    if (typeof initial !== "number") this.assign(variable, initial);
    return variable;
  }

  assign(variable: Variable, value: Node): void {
    this.#push(value);
    this.#code.push(SET, unsigned(variable.index));
  }

  /** Runs the statements, then sets the variable to `next`, and repeats if `again` held. */
  loop(variable: Node, next: Node, again: Node, statements: () => void): void {
    this.repeatable(() => {
      statements();
      this.#push(again);
      this.assign(variable, next);
      this.#code.push(BRANCH_IF, 0);
    });
  }

  /** Forgets at its end what the statements computed, and uses their locals again. */
  scope(statements: () => void): void {
    const outer = this.#computed.length;
    try {
      statements();
    } finally {
      while (this.#computed.length > outer) {
        const { value, index } = this.#computed.pop() as Computed;
        this.#locals.delete(value);
        this.#spare[I32 - value.type].push(index);
      }
    }
  }

  /** Writes the statements, or nothing if they throw. */
  attempt(statements: () => void): void {
    const [length, depth] = [this.#code.length, this.#depth];
    try {
      this.scope(statements);
    } catch (error) {
      this.#code.length = length;
      this.#depth = depth;
      throw error;
    }
  }

  /** Leaves a place for assignments that are known only later. Their values must share no nodes. */
  gap(): (variable: Variable, value: Node) => void {
    const code: number[] = [];
    this.#code.push(code);
    const emit = (value: Node): void => {
      value.inputs.forEach(emit);
      code.push(...value.code);
    };
    return (variable, value) => {
      emit(value);
      code.push(SET, ...unsigned(variable.index));
    };
  }

  encode(): Uint8Array {
    const locals = this.#types.slice(this.parameters.length);
    const declarations = unsigned(locals.length);
    for (const type of locals) declarations.push(1, type);
    return joined([declarations, joined(this.#code), END]);
  }

  #nest(opcode: number, result: number, statements: (label: Label) => void): void {
    this.#code.push(opcode, result);
    const label = { depth: ++this.#depth };
    this.scope(() => statements(label));
    this.#depth--;
    this.#code.push(END);
  }

  #push(value: Node): void {
    const known = this.#locals.get(value);
    if (known) {
      const { index, keeping } = known;
      if (keeping.length === 0) {
        keeping.push(TEE);
        unsigned(index, keeping);
      }
      this.#code.push(GET, index < 0x80 ? index : unsigned(index));
    } else if (value.inputs.length === 0 && (value.type !== V128 || value.code[0] === GET)) {
      this.#code.push(value.code as number[]);
    } else this.#compute(value);
  }

  #compute(value: Node): Computed {
    const { type, inputs } = value;
    if (value.code === BRANCHING) {
      this.#push(inputs[0]);
      this.#nest(IF, type, () => {
        this.scope(() => this.#push(inputs[1]));
        this.#code.push(ELSE);
        this.#push(inputs[2]);
      });
    } else for (let at = 0; at < inputs.length; at++) this.#push(inputs[at]);
    const computed = { value, index: this.#spare[I32 - type].pop() ?? this.#types.push(type) - 1, keeping: [] };
    this.#locals.set(value, computed);
    this.#computed.push(computed);
    this.#code.push(value.code as number[], computed.keeping);
    return computed;
  }
}
