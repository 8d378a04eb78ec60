// Which instructions a region has: those that have run and can be reached from its start, with small callees copied in.
import { type BoundInstruction, type Code, entranceOf } from "../program.js";
import { type Traits, traitsOf } from "../traits.js";

/** An engine's optimiser takes more than linear time. */
const LARGEST_REGION = 800;
const LARGEST_CALLEE = 48;
const MOST_CALLEES_AT_A_CALL = 3;
/** An entry of a procedure linkage table has four instructions, and two more with branch protection. */
const LONGEST_STUB = 6;

/** One copy of an instruction. Where no vertex is given for an address, the region is left for it. */
export interface Vertex {
  readonly instruction: BoundInstruction;
  readonly traits: Traits;
  /** The addresses that it is expected to branch to. */
  readonly cases: { readonly address: bigint; readonly to: Vertex }[];
  /** What follows if it does not branch, or after a call that was not copied in. */
  next: Vertex | undefined;
  /** Where its callee comes back to, if it is a call or the jump that ends a called stub. */
  returnAddress: bigint | undefined;
  predecessors: number;
}

interface Caller {
  readonly copy: Copy;
  readonly returnSite: BoundInstruction;
}

/** The body of the function that the region starts in, or a copy of a callee. */
interface Copy {
  readonly vertices: Map<BoundInstruction, Vertex>;
  readonly caller?: Caller;
  /** Whether it only passes the call on. */
  readonly isStub?: boolean;
}

/** How far a region spreads. */
export interface Reach {
  /** It leaves out instructions that have been interpreted less often than this. */
  readonly fewestRuns: number;
  /** Whether it takes in code that another region can be entered at. */
  readonly overlaps: boolean;
}

export interface Block {
  readonly number: number;
  readonly vertices: Vertex[];
  readonly successors: Block[];
}

export function fixedTarget({ branch }: Traits): bigint | undefined {
  return branch?.target.kind === "constant" ? (branch.target.value as bigint) : undefined;
}

/** Whether a vertex's call is made by calling the dispatcher, at least for some targets. */
export function callsOut({ traits, cases, returnAddress }: Vertex): boolean {
  return returnAddress !== undefined && (fixedTarget(traits) === undefined || cases.length === 0);
}

export function successorsOf({ cases, next }: Vertex): Vertex[] {
  return [...(next ? [next] : []), ...cases.map(({ to }) => to)];
}

class Explorer {
  readonly vertices: Vertex[] = [];
  readonly #code: Code;
  readonly #vectorBytes: number;
  readonly #reach: Reach;
  readonly #copies: Copy[] = [];

  constructor(code: Code, vectorBytes: number, start: BoundInstruction, reach: Reach) {
    this.#reach = reach;
    this.#code = code;
    this.#vectorBytes = vectorBytes;
    this.#vertexFor(start, { vertices: new Map() }, true);
    for (let at = 0; at < this.vertices.length; at++) this.#link(this.vertices[at], this.#copies[at]);
  }

  #vertexFor(instruction: BoundInstruction | undefined, copy: Copy, isForced = false): Vertex | undefined {
    if (!instruction || (instruction.isPrefix && !this.#code.following(instruction))) return undefined;
    let vertex = copy.vertices.get(instruction);
    if (!vertex) {
      const { fewestRuns, overlaps } = this.#reach;
      const isTaken = !overlaps && entranceOf(instruction, this.#code.mode) && !this.#isStub(instruction);
      const isElsewhere = !copy.caller && (this.vertices.length >= LARGEST_REGION || isTaken);
      if (!isForced && (isElsewhere || instruction.runs < (copy.caller ? Math.min(fewestRuns, 1) : fewestRuns)))
        return undefined;
      const traits = this.#traitsOf(instruction);
      vertex = { instruction, traits, cases: [], next: undefined, returnAddress: undefined, predecessors: 0 };
      copy.vertices.set(instruction, vertex);
      this.vertices.push(vertex);
      this.#copies.push(copy);
    }
    vertex.predecessors++;
    return vertex;
  }

  #traitsOf(instruction: BoundInstruction): Traits {
    return traitsOf(this.#code.statementsOf(instruction), this.#vectorBytes);
  }

  #targetsOf(instruction: BoundInstruction, traits: Traits): BoundInstruction[] {
    const fixed = fixedTarget(traits);
    const found = fixed === undefined ? undefined : this.#code.find(fixed);
    return fixed === undefined ? instruction.targets.filter(({ isStale }) => !isStale) : found ? [found] : [];
  }

  #link(vertex: Vertex, copy: Copy): void {
    const { instruction, traits } = vertex;
    const { branch } = traits;
    if (branch?.role === "call") {
      const returnSite = this.#code.following(instruction);
      this.#linkCall(vertex, instruction.address + 4n, returnSite && { copy, returnSite });
      return;
    }
    const { caller } = copy;
    if (branch && caller && copy.isStub) {
      this.#linkCall(vertex, caller.returnSite.address, caller);
      return;
    }
    if (branch?.role === "jump")
      for (const target of this.#targetsOf(instruction, traits)) this.#addCase(vertex, target, copy);
    else if (branch && caller) this.#addCase(vertex, caller.returnSite, caller.copy);
    if (!branch || branch.when)
      vertex.next = this.#vertexFor(this.#code.following(instruction), copy, instruction.isPrefix);
  }

  #linkCall(vertex: Vertex, returnAddress: bigint, caller: Caller | undefined): void {
    vertex.returnAddress = returnAddress;
    if (!caller) return;
    const targets = this.#targetsOf(vertex.instruction, vertex.traits);
    if (targets.length <= MOST_CALLEES_AT_A_CALL && this.vertices.length < LARGEST_REGION) {
      for (const target of targets) {
        const isStub = this.#isStub(target);
        if (isStub || this.#isSmall(target)) this.#addCase(vertex, target, { vertices: new Map(), caller, isStub });
      }
    }
    if (callsOut(vertex)) vertex.next = this.#vertexFor(caller.returnSite, caller.copy);
  }

  #addCase(vertex: Vertex, target: BoundInstruction, copy: Copy): void {
    const to = this.#vertexFor(target, copy);
    if (to) vertex.cases.push({ address: target.address, to });
  }

  /** Whether code goes straight to a jump through a register, as that between a call and a shared library does. */
  #isStub(start: BoundInstruction): boolean {
    let instruction: BoundInstruction | undefined = start;
    for (let count = 0; instruction && count < LONGEST_STUB; count++) {
      const traits = this.#traitsOf(instruction);
      const { branch } = traits;
      if (traits.isOpaque) return false;
      if (branch) return branch.role === "jump" && !branch.when && fixedTarget(traits) === undefined;
      instruction = this.#code.following(instruction);
    }
    return false;
  }

  /** Whether a function is short, with all that it calls, and has no loop. One with a loop is worth the cost of a call. */
  #isSmall(start: BoundInstruction): boolean {
    const [open, closed] = [new Set<BoundInstruction>(), new Set<BoundInstruction>()];
    let size = 0;
    const visit = (instruction: BoundInstruction | undefined): boolean => {
      if (!instruction || closed.has(instruction)) return true;
      const traits = this.#traitsOf(instruction);
      if (open.has(instruction) || traits.isOpaque || ++size > LARGEST_CALLEE) return false;
      open.add(instruction);
      const { branch } = traits;
      const goesOn = !branch || branch.when || branch.role === "call";
      const targets = branch && branch.role !== "return" ? this.#targetsOf(instruction, traits) : [];
      const isFit = targets.every(visit) && (!goesOn || visit(this.#code.following(instruction)));
      open.delete(instruction);
      closed.add(instruction);
      return isFit;
    };
    return visit(start);
  }
}

/** The basic blocks of the region that starts at an instruction. The first is where it starts. */
export function exploreRegion(code: Code, vectorBytes: number, start: BoundInstruction, reach: Reach): Block[] {
  const { vertices } = new Explorer(code, vectorBytes, start, reach);
  const straightOn = ({ traits, next }: Vertex): Vertex | undefined =>
    !traits.branch && next?.predecessors === 1 ? next : undefined;
  const inner = new Set(vertices.map(straightOn));
  const blocks = new Map<Vertex, Block>();
  for (const first of vertices) {
    if (inner.has(first)) continue;
    const block: Block = { number: blocks.size + 1, vertices: [], successors: [] };
    for (let vertex: Vertex | undefined = first; vertex; vertex = straightOn(vertex)) block.vertices.push(vertex);
    blocks.set(first, block);
  }
  for (const block of blocks.values()) {
    block.successors.push(...successorsOf(block.vertices.at(-1) as Vertex).map((first) => blocks.get(first) as Block));
  }
  return [...blocks.values()];
}
