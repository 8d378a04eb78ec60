import { combine, Guard, type Quad, type Range } from "@bfsim/simd";
import { anyTrue, i32, type Node, v128 } from "@bfsim/wasm";

/** Both are 0 or 1, and `failure` is 0 wherever `isRaised` is. */
export interface Doubt {
  readonly isRaised: Node;
  readonly failure: Node;
}

/** Collects an instruction's costly requirements, each with cheap tests of all lanes that nearly always prove it. */
export class Doubts {
  readonly #guard = new Guard();
  readonly #signs: Node[] = [];
  readonly #failedLanes: Node[] = [];

  unlessWithin(values: Quad, range: Range): void {
    this.#guard.require(values, range);
  }

  where(mask: Node): void {
    this.#signs.push(mask);
  }

  /** If there is doubt, gives up unless the mask is set in every active lane. */
  require(mask: Node, active: Node | undefined): void {
    this.#failedLanes.push(active ? v128.andNot(active, mask) : v128.not(mask));
  }

  combined(): Doubt | undefined {
    if (this.#failedLanes.length === 0) return undefined;
    const signs = this.#signs.length > 0 ? [anyTrue(combine(this.#signs, v128.or))] : [];
    return {
      isRaised: combine([this.#guard.isHard(), ...signs], i32.or),
      failure: anyTrue(combine(this.#failedLanes, v128.or)),
    };
  }
}
