import { type Body, I32, i32, int, type Label, type Node, type Variable } from "@bfsim/wasm";
import type { Block } from "./graph.js";
import { flatten, type Loop, loopsAround, nest, type Part } from "./nesting.js";

/**
 * Lays blocks out as structured code. To get into the middle of a loop, code names the block that it wants and goes to
 * the top of the loop, which passes it on. Innermost loops seldom need that test.
 */
export class ControlFlow {
  readonly order: readonly Block[];
  /** The first block and the header of each loop. The budget is checked at these, and a region can be entered there. */
  readonly checkpoints: readonly Block[];
  readonly #body: Body;
  readonly #parts: readonly Part[];
  readonly #loops: Map<Block, readonly Loop[]>;
  readonly #enteredWithin = new Map<Loop, Set<Block>>();
  /** The label before each part that is still to come, and at the top of each loop that is open. */
  readonly #ahead = new Map<Part, Label>();
  readonly #tops = new Map<Block, Label>();
  readonly #wanted: Variable;

  constructor(body: Body, blocks: readonly Block[]) {
    this.#body = body;
    this.#parts = nest(blocks);
    this.order = flatten(this.#parts);
    this.#loops = loopsAround(this.#parts);
    this.#wanted = body.variable(I32);
    this.checkpoints = blocks.filter((block, at) => at === 0 || this.#around(block).at(-1)?.header === block);
    for (const checkpoint of this.checkpoints) this.#noteEdge([], checkpoint);
    for (const block of blocks) for (const next of block.successors) this.#noteEdge(this.#around(block), next);
  }

  /** Writes `prologue`, and then each block by `write`. Each must end by branching or returning. */
  emit(prologue: () => void, write: (block: Block) => void): void {
    this.#sequence(this.#parts, this.#parts.length - 1, prologue, write);
  }

  goTo(block: Block, condition?: Node): void {
    const body = this.#body;
    const part = [...this.#around(block), block].find((each) => this.#ahead.has(each));
    const label = (this.#tops.get(block) ?? (part && this.#ahead.get(part))) as Label;
    if (this.#tops.has(block) || this.#startsWith(part as Part, block)) {
      body.branch(label, condition);
      return;
    }
    const passOn = (): void => {
      body.assign(this.#wanted, int(block.number));
      body.branch(label);
    };
    if (condition) body.when(condition, passOn);
    else passOn();
  }

  #around(block: Block): readonly Loop[] {
    return this.#loops.get(block) as readonly Loop[];
  }

  #startsWith(part: Part, block: Block): boolean {
    return ("parts" in part ? part.header : part) === block;
  }

  #noteEdge(from: readonly Loop[], to: Block): void {
    for (const loop of this.#around(to)) {
      if (from.includes(loop) || loop.header === to) continue;
      this.#enteredWithin.set(loop, (this.#enteredWithin.get(loop) ?? new Set()).add(to));
    }
  }

  #sequence(parts: readonly Part[], last: number, first: () => void, write: (block: Block) => void): void {
    if (last < 0) {
      first();
      return;
    }
    const part = parts[last];
    this.#body.block((label) => {
      this.#ahead.set(part, label);
      this.#sequence(parts, last - 1, first, write);
      this.#ahead.delete(part);
    });
    if ("parts" in part) this.#loop(part, write);
    else write(part);
  }

  #loop(loop: Loop, write: (block: Block) => void): void {
    const body = this.#body;
    const [, ...rest] = loop.parts;
    const start = (): void => {
      const inner = this.#enteredWithin.get(loop);
      if (inner) body.when(this.#wanted, () => this.#passOn(inner));
      write(loop.header);
    };
    body.repeatable((top) => {
      this.#tops.set(loop.header, top);
      this.#sequence(rest, rest.length - 1, start, write);
      this.#tops.delete(loop.header);
    });
  }

  #passOn(blocks: Iterable<Block>): void {
    const body = this.#body;
    for (const block of blocks) {
      body.when(i32.equal(this.#wanted, int(block.number)), () => {
        body.assign(this.#wanted, int(0));
        this.goTo(block);
      });
    }
  }
}
