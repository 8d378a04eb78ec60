import type { Cpu } from "@bfsim/state";
import { controlOf } from "@bfsim/state/internal";
import {
  type Body,
  type Entry,
  I32,
  I64,
  i32,
  int,
  type Label,
  loadInt,
  loadLong,
  type ModuleBuilder,
  type Node,
  type Variable,
} from "@bfsim/wasm";
import { type Dispatcher, KERNEL, RUN } from "../dispatcher.js";
import type { Location } from "../lowering/lowering.js";
import type { BoundInstruction } from "../program.js";
import type { Traits } from "../traits.js";
import type { Workspace } from "../workspace.js";
import { Field } from "../workspace-layout.js";
import { Callees } from "./callees.js";
import type { Vertex } from "./graph.js";
import { Mirrors } from "./mirrors.js";

/** A place where a region hands an instruction to the host. */
export interface Handover {
  readonly instruction: BoundInstruction;
  /** As they are in the modes that the region is for. */
  readonly traits: Traits;
  /** The instructions that have been taken from the budget but have not run, this one among them. */
  readonly unspent: number;
  /** Whether the budget ran low. Otherwise compiled code cannot run the instruction as things are. */
  readonly isForBudget?: boolean;
  /** How far from the instruction's own address the memory that was looked for begins. */
  readonly lookedAt?: number;
  /** Whether that memory was expected to be the stack. */
  readonly isOnStack?: boolean;
}

export interface Site {
  /** The address of its `SiteRecord`. */
  readonly record: number;
  /** Its quick kernel, if one was asked for and can be made. */
  readonly kernel: Entry | undefined;
}

/** What the code of a region needs from its owner. */
export interface RegionHost {
  readonly cpu: Cpu;
  readonly workspace: Workspace;
  readonly dispatcher: Dispatcher;
  /** Whether all code is compiled before it has run. Each branch that is taken must then say so. */
  readonly isForced: boolean;
  /** Whether it holds the code of the instructions that are worth inlining. */
  readonly inlinesMore: boolean;
  /** As for `Surroundings`. */
  readonly showsUnusual: boolean;
  /** Gives the number by which the host knows an exit. */
  exitFor(handover: Handover): number;
  siteFor(handover: Handover, wantsKernel: boolean): Site;
}

const ORIGIN = int(0);

/** The locals and imports that all the code of one region shares. */
export class RegionFrame {
  readonly host: RegionHost;
  readonly module: ModuleBuilder;
  readonly body: Body;
  readonly mirrors: Mirrors;
  readonly budget: Variable;
  readonly exitNumber: Variable;
  readonly target: Variable;
  readonly flagOperands: readonly [Variable, Variable];
  readonly callees: Callees;
  /** A branch here brings the number of an exit. */
  exit: Label = { depth: 0 };

  constructor(host: RegionHost, module: ModuleBuilder, body: Body) {
    this.host = host;
    this.module = module;
    this.body = body;
    this.mirrors = new Mirrors(body, host.cpu);
    this.budget = body.variable(I32);
    this.exitNumber = body.variable(I32);
    this.target = body.variable(I64);
    this.flagOperands = [body.variable(I64), body.variable(I64)];
    this.callees = new Callees(module);
  }

  field(offset: number): Location {
    return { address: ORIGIN, offset: this.host.workspace.address + offset };
  }

  get(field: number): Node {
    return loadInt.word(ORIGIN, this.field(field).offset);
  }

  put(field: number, value: Node, size?: number): void {
    this.body.store(ORIGIN, this.field(field).offset, value, size);
  }

  /** Calls the dispatcher's `run`. */
  run(...inputs: Node[]): Node {
    return this.callees.callOf(this.host.dispatcher.run, RUN, I32)(...inputs);
  }

  /** Has the dispatcher work out NZCV. */
  settle(): Node {
    return this.callees.callOf(this.host.dispatcher.settle, [I32], I32)(ORIGIN);
  }

  /** Calls a kernel, or the dispatcher's `fallBack`, for a site. */
  callKernel(kernel: unknown, { record }: Site, row: Node): Node {
    return this.callees.callOf(kernel, KERNEL, I32)(int(record), row);
  }

  exitIf(condition: Node, handover: Handover): void {
    this.body.branch(this.exit, condition, int(this.host.exitFor(handover)));
  }

  requireBudget({ instruction, traits }: Vertex, need: number): void {
    this.exitIf(i32.less(this.budget, int(need)), { instruction, traits, unspent: 0, isForBudget: true });
  }

  leaveFor(address: Node): void {
    this.put(Field.budget, this.budget);
    this.body.return(address);
  }

  /** Has a site's instruction run in a slower way. If that changes more than its results, the host sets the PC. */
  fallBackAt(site: Site, row: Node): void {
    this.put(Field.budget, this.budget);
    this.body.when(this.callKernel(this.host.dispatcher.fallBack, site, row), () =>
      this.body.return(loadLong.whole(ORIGIN, 4 * controlOf(this.host.cpu).pcIndex)),
    );
  }
}
