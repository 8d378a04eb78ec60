import {
  type Body,
  type Call,
  type Entry,
  I64,
  i32,
  i64,
  instantiate,
  int,
  long,
  ModuleBuilder,
  type Node,
  type Variable,
} from "@bfsim/wasm";
import { REGION } from "../dispatcher.js";
import type { LoweredBranch } from "../lowering/statements.js";
import type { BoundInstruction } from "../program.js";
import { ALL_REGISTERS } from "../traits.js";
import { Field, GREATEST_DEPTH, Signal } from "../workspace-layout.js";
import { flagsKinds, longestRuns, UNKNOWN_FLAGS } from "./analysis.js";
import { BlockWriter } from "./block-writer.js";
import { ControlFlow } from "./control-flow.js";
import { RegionFrame, type RegionHost } from "./frame.js";
import { type Block, callsOut, fixedTarget, type Vertex } from "./graph.js";

export interface WrittenRegion {
  readonly entry: Entry;
  /** In the order of their numbers. */
  readonly entrances: readonly { readonly instruction: BoundInstruction; readonly need: number }[];
}

/** What a call weighs besides its locals: the dispatcher's frame, and what the engine keeps. */
const CALL_WEIGHT = 24;
const MOST_CASES_IN_A_ROW = 4;

/** A region is one function. It takes the number of an entrance and the depth of calls, and gives the next address. */
export function writeRegion(host: RegionHost, blocks: readonly Block[]): WrittenRegion {
  const module = new ModuleBuilder();
  let writer: RegionWriter | undefined;
  module.define(REGION, I64, (body, self) => {
    writer = new RegionWriter(new RegionFrame(host, module, body), blocks, self);
  });
  const { callees, entrances } = writer as RegionWriter;
  const imports = callees.finish();
  return { entry: instantiate(module.compile(), host.workspace.memory, imports), entrances };
}

class RegionWriter {
  readonly callees: RegionFrame["callees"];
  readonly entrances: WrittenRegion["entrances"];
  readonly #frame: RegionFrame;
  readonly #body: Body;
  readonly #flow: ControlFlow;
  readonly #self: Call;
  readonly #blocks: Map<Vertex, Block>;
  readonly #runs: Map<Block, number>;

  constructor(frame: RegionFrame, blocks: readonly Block[], self: Call) {
    const { body, mirrors } = frame;
    const flow = new ControlFlow(body, blocks);
    this.#frame = frame;
    this.#body = body;
    this.#flow = flow;
    this.#self = self;
    this.#blocks = new Map(blocks.map((block) => [block.vertices[0], block]));
    this.#runs = longestRuns(flow.order, flow.checkpoints);
    const kinds = flagsKinds(flow.order, flow.checkpoints);
    const groupLocals = new Map<number, Variable>();
    const [, depth] = body.parameters;

    const addWeight = body.gap();
    body.assign(frame.budget, frame.get(Field.budget));
    body.blockGiving(frame.exitNumber, (exit) => {
      frame.exit = exit;
      flow.emit(
        () => this.#enter(),
        (block) => {
          const last = block.vertices.at(-1) as Vertex;
          if (flow.checkpoints.includes(block)) body.scope(() => this.#requireBudget(block));
          new BlockWriter(frame, block, kinds.get(block) ?? UNKNOWN_FLAGS, groupLocals).write((branch) =>
            this.#leave(last, branch),
          );
        },
      );
    });
    frame.put(Field.exit, frame.exitNumber);
    frame.put(Field.mode, i32.or(frame.get(Field.mode), int(Signal.exited)));
    frame.leaveFor(long(0));
    mirrors.finish(flow.order);
    addWeight(depth, i32.add(depth, int(CALL_WEIGHT + body.localCount)));
    this.callees = frame.callees;
    this.entrances = flow.checkpoints.map((block) => ({
      instruction: block.vertices[0].instruction,
      need: this.#runs.get(block) as number,
    }));
  }

  #requireBudget(block: Block): void {
    this.#frame.requireBudget(block.vertices[0], this.#runs.get(block) as number);
  }

  #enter(): void {
    const [number] = this.#body.parameters;
    const [first, ...others] = this.#flow.checkpoints;
    const enterAt = (block: Block): void => {
      this.#frame.mirrors.reload(ALL_REGISTERS, block.vertices[0]);
      this.#flow.goTo(block);
    };
    if (others.length > 0) {
      this.#body.when(number, () => {
        for (const [at, block] of others.entries())
          this.#body.when(i32.equal(number, int(at + 1)), () => enterAt(block));
      });
    }
    enterAt(first);
  }

  #goTo(vertex: Vertex, condition?: Node): void {
    this.#flow.goTo(this.#blocks.get(vertex) as Block, condition);
  }

  #leave(vertex: Vertex, branch: LoweredBranch | undefined): void {
    const { instruction, cases, traits } = vertex;
    const { host } = this.#frame;
    if (branch && !branch.condition) this.#take(vertex, branch.target);
    else {
      const isPlain = fixedTarget(traits) !== undefined && cases.length === 1 && !host.isForced;
      if (branch && isPlain) this.#goTo(cases[0].to, branch.condition);
      else if (branch) this.#body.when(branch.condition as Node, () => this.#take(vertex, branch.target));
      if (vertex.next && !callsOut(vertex)) this.#goTo(vertex.next);
      else this.#frame.leaveFor(long(instruction.address + 4n));
    }
  }

  #take(vertex: Vertex, target: Node): void {
    const { cases, traits } = vertex;
    if (this.#frame.host.isForced) this.#frame.put(Field.branched, int(1));
    if (fixedTarget(traits) !== undefined && cases.length === 1) {
      this.#goTo(cases[0].to);
      return;
    }
    this.#choose(
      target,
      cases.toSorted((a, b) => (a.address < b.address ? -1 : 1)),
    );
    if (callsOut(vertex)) this.#call(vertex, target);
    else this.#frame.leaveFor(target);
  }

  /** Goes to the case that has the target's address, if one has. */
  #choose(target: Node, cases: Vertex["cases"]): void {
    if (cases.length <= MOST_CASES_IN_A_ROW) {
      for (const { address, to } of cases) this.#goTo(to, i64.equal(target, long(address)));
      return;
    }
    const middle = cases.length >> 1;
    this.#body.block((chosen) => {
      this.#body.when(i64.lessUnsigned(target, long(cases[middle].address)), () => {
        this.#choose(target, cases.slice(0, middle));
        this.#body.branch(chosen);
      });
      this.#choose(target, cases.slice(middle));
    });
  }

  /** A call is one of the host's own, which ends when the program comes back to the next instruction in the same mode. */
  #call(vertex: Vertex, target: Node): void {
    const frame = this.#frame;
    const body = this.#body;
    const [, depth] = body.parameters;
    const [returnAddress, mode] = [long(vertex.returnAddress as bigint), frame.get(Field.mode)];
    body.evaluate(mode);
    frame.put(Field.budget, frame.budget);
    body.assign(frame.target, target);
    body.block((returned) => {
      if (fixedTarget(vertex.traits) === this.#flow.checkpoints[0].vertices[0].instruction.address) {
        body.when(i32.less(depth, int(GREATEST_DEPTH)), () => {
          body.assign(frame.target, this.#self(int(0), depth));
          body.branch(
            returned,
            i32.and(i64.equal(frame.target, returnAddress), i32.equal(frame.get(Field.mode), mode)),
          );
        });
      }
      body.branch(returned, frame.run(frame.target, returnAddress, mode, depth));
      body.return(long(0));
    });
    if (!vertex.next) {
      body.return(returnAddress);
      return;
    }
    body.assign(frame.budget, frame.get(Field.budget));
    this.#requireBudget(this.#blocks.get(vertex.next) as Block);
    frame.mirrors.reload(ALL_REGISTERS, vertex.next);
    this.#goTo(vertex.next);
  }
}
