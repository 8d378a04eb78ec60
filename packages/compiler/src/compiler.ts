import { rowsOf } from "@bfsim/behaviour/internal";
import { type Cpu, SP } from "@bfsim/state";
import { controlOf, memoryOf } from "@bfsim/state/internal";
import { ANY_MODE, type BoundInstruction, type Entrance, type Host, without } from "./program.js";
import type { Handover } from "./region/frame.js";
import { exploreRegion } from "./region/graph.js";
import { writeRegion } from "./region/region-writer.js";
import { type Plan, Review } from "./review.js";
import { Runtime, type Tenant } from "./runtime.js";
import { KernelSite, NoRoom } from "./sites.js";
import { type Traits, traitsOf } from "./traits.js";
import type { Workspace } from "./workspace.js";
import { Answer, DONE, Field, Signal, SiteRecord } from "./workspace-layout.js";

/** An engine swaps in optimised code only at a call, so a long loop returns to the host this often. */
const SLICE = 1 << 18;
/** All compiled code goes when there is more than this, which comes to some tens of megabytes. */
const MOST_INSTRUCTIONS = 150_000;
const MISSES_BEFORE_FALLBACK = 4;
const MOST_REGIONS_TRANSLATED_EARLY = 16;

/** A first region leaves out what has run this many times less often than its start. */
const COLDNESS = 8;
/** With fewer steps than this for each dispatch, dispatching takes a tenth of the time or more. */
const STEPS_A_DISPATCH = 256;

interface Region {
  readonly start: BoundInstruction;
  readonly slot: number;
  readonly instructions: ReadonlySet<BoundInstruction>;
  readonly review: Review;
}

/** Compiles the hot code of one processor, and runs it. */
export class Compiler implements Tenant {
  readonly #cpu: Cpu;
  readonly #host: Host;
  #runtime: Runtime | undefined;
  /** That of the latest runtime. */
  #workspace!: Workspace;
  #regions = new Set<Region>();
  #exits: Handover[] = [];
  #regionsOfExits: Region[] = [];
  #sites: KernelSite[] = [];
  /** The modes in which the dispatcher has been told of entrances. */
  #modes = new Set<number>();
  /** Those that the interpreter calls. */
  #loneSites = new Map<Traits, KernelSite | undefined>();
  #instructionCount = 0;
  /** The budget that was last given. */
  #slice = 0;
  /** What the budget was when the steps were last counted. */
  #granted = 0;
  /** Set when code that may be on the host's stack is no longer to run. */
  #mustUnwind = false;
  #isFull = false;

  constructor(cpu: Cpu, host: Host) {
    this.#cpu = cpu;
    this.#host = host;
  }

  #isForced(): boolean {
    return this.#cpu.simd === "always";
  }

  /**
   * Compiles the region that starts at an instruction, unless that must wait. It may move the machine. A first region is
   * small, so that little is compiled twice; one that is still busy later is made again with its neighbours.
   */
  compile(start: BoundInstruction): void {
    const fewestRuns = this.#isForced() ? 0 : Math.max(start.runs / COLDNESS, 1);
    const reach = { fewestRuns, overlaps: this.#isForced() };
    this.#install(start, { explore: () => exploreRegion(this.#host.code, this.#cpu.vectorBytes, start, reach) });
  }

  /** Whether compiled code is running that must be left before the program goes on. */
  get isUnwinding(): boolean {
    return this.#mustUnwind && Runtime.existing(this.#cpu)?.isRunning === true;
  }

  /** Called where a slice has ended in a region. */
  #review(region: Region): void {
    const { start, review } = region;
    if (start.isStale || this.#isForced() || !this.#regions.has(region)) return;
    const hadManyDispatches = this.#workspace.get(Field.dispatches) * STEPS_A_DISPATCH >= this.#slice;
    const plan = review.count(this.#slice / SLICE, hadManyDispatches, () =>
      exploreRegion(this.#host.code, this.#cpu.vectorBytes, start, { fewestRuns: 4, overlaps: true }),
    );
    if (plan) this.#install(start, plan);
  }

  /** Called where a region has been left because it could not run an instruction. */
  #noteMiss(exit: Handover, region: Region): void {
    this.#translateFor(exit);
    const { floatOperations } = exit.traits;
    if (floatOperations.length === 0 || !region.review.countFloatMiss() || !this.#regions.has(region)) return;
    // Unusual values spread, so the region's other instructions would soon miss too.
    for (const instruction of region.instructions) instruction.givesUpOften = true;
    this.#drop(region);
  }

  #install(start: BoundInstruction, plan: Plan): void {
    const cpu = this.#cpu;
    if (Runtime.existing(cpu)?.isRunning && (this.#isFull || !this.#runtime?.workspace.isCurrent)) {
      this.#mustUnwind = true;
      return;
    }
    if (this.#isFull) this.#runtime?.empty();
    const runtime = Runtime.for(cpu, this);
    this.#runtime = runtime;
    const { workspace, dispatcher } = runtime;
    this.#workspace = workspace;
    const { code } = this.#host;
    const blocks = plan.explore();
    if (blocks.length === 0) return;
    workspace.translateStack(this.#sp());
    try {
      const { entry, entrances } = writeRegion(
        {
          cpu,
          workspace,
          dispatcher,
          isForced: this.#isForced(),
          inlinesMore: plan.inlinesMore ?? false,
          showsUnusual: this.#host.showsUnusual,
          exitFor: (handover) =>
            (this.#exits.at(-1) === handover ? this.#exits.length : this.#exits.push(handover)) - 1,
          siteFor: (handover, wantsKernel) => this.#siteFor(handover, wantsKernel),
        },
        blocks,
      );
      const slot = runtime.install(entry);
      const vertices = blocks.flatMap((block) => block.vertices);
      const instructions = new Set(vertices.map(({ instruction }) => instruction));
      const region = { start, slot, instructions, review: new Review(plan, blocks) };
      this.#regions.add(region);
      while (this.#regionsOfExits.length < this.#exits.length) this.#regionsOfExits.push(region);
      this.#instructionCount += vertices.length;
      const mode = vertices.every(({ instruction }) => instruction.mode === ANY_MODE) ? ANY_MODE : code.mode;
      for (const [number, { instruction, need }] of entrances.entries()) {
        const other = without(instruction.entrance, (each) => each.mode === mode);
        instruction.entrance = { mode, other, slot, number, need };
        this.announce(instruction, instruction.entrance);
      }
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
      this.#isFull = true;
    }
    this.#isFull ||= this.#instructionCount > MOST_INSTRUCTIONS || runtime.freeSlots < 64;
  }

  #siteFor(handover: Handover, wantsKernel: boolean): KernelSite {
    const setting = { cpu: this.#cpu, workspace: this.#workspace, showsUnusual: this.#host.showsUnusual };
    const site = new KernelSite(setting, this.#sites.length, handover, wantsKernel);
    this.#sites.push(site);
    return site;
  }

  /**
   * Runs a long instruction by its kernel, outside any region, and gives whether it could. The interpreter would take a
   * thousand times as long, which matters even for the few steps before a limit.
   */
  runKernel(instruction: BoundInstruction, runRow: (row: number) => void): boolean {
    if (!this.#runtime?.workspace.isCurrent || this.#isFull) return false;
    const traits = traitsOf(this.#host.code.statementsOf(instruction), this.#cpu.vectorBytes);
    if (!this.#loneSites.has(traits)) this.#loneSites.set(traits, this.#loneSiteFor(instruction, traits));
    const site = this.#loneSites.get(traits);
    if (!site?.kernel) return false;
    let row = site.kernel(site.record, 0);
    if (row !== DONE) row = this.#fallBack(site, row);
    if (row === DONE) return true;
    if (rowsOf(traits.statements) === 1) return false;
    site.finishRows(row, runRow);
    return true;
  }

  #loneSiteFor(instruction: BoundInstruction, traits: Traits): KernelSite | undefined {
    if (!traits.isLong) return undefined;
    // A record takes up to some hundreds of bytes, and regions must have room too.
    return this.#workspace.fullness < 0.5 ? this.#siteFor({ instruction, traits, unspent: 0 }, true) : undefined;
  }

  /** Lets the dispatcher find an instruction's entrance, which another may have displaced. */
  announce({ low, high }: BoundInstruction, { slot, number }: Entrance): void {
    if (!this.#workspace.isCurrent) return;
    const { mode } = this.#host.code;
    this.#modes.add(mode);
    this.#workspace.setEntryPoint(low, high, mode, slot, number);
  }

  /** Runs compiled code from the PC, which has an entrance, until the host ends the run or the code must be left. */
  run(): void {
    const runtime = this.#runtime as Runtime;
    const { workspace } = runtime;
    if (!workspace.isCurrent) {
      runtime.empty();
      return;
    }
    if (this.#isForced()) {
      // Or else the interpreter would make each first access, and a short run would try no compiled one.
      for (const { address, size } of this.#cpu.memory.regions.slice(0, MOST_REGIONS_TRANSLATED_EARLY)) {
        for (const edge of [address, address + BigInt(size - 1)]) workspace.translate(edge);
      }
    }
    // Another thread may have run last.
    if (this.#isForced() || !workspace.isOnStack(this.#sp())) workspace.translateStack(this.#sp());
    this.#mustUnwind = false;
    this.#grant();
    runtime.isRunning = true;
    try {
      runtime.dispatcher.start();
    } finally {
      runtime.isRunning = false;
    }
  }

  /** Drops the regions that have any of these instructions. */
  forget(instructions: readonly BoundInstruction[]): void {
    for (const region of this.#regions) {
      if (instructions.some((instruction) => region.instructions.has(instruction))) this.#drop(region);
    }
  }

  forgetAll(): void {
    for (const region of this.#regions) this.#drop(region);
    this.#isFull = this.#runtime !== undefined;
  }

  evicted(): void {
    for (const { instructions } of this.#regions)
      for (const instruction of instructions) instruction.entrance = undefined;
    this.#runtime = undefined;
    this.#regions = new Set();
    this.#exits = [];
    this.#regionsOfExits = [];
    this.#sites = [];
    this.#modes = new Set();
    this.#loneSites = new Map();
    this.#instructionCount = 0;
    this.#isFull = false;
  }

  takeOver(returnLow: number): number {
    const workspace = this.#workspace;
    const signals = workspace.get(Field.mode);
    const exit = signals & Signal.exited ? this.#exits[workspace.get(Field.exit)] : undefined;
    this.#countSteps(exit);
    if (signals & Signal.tooDeep && !exit) return Answer.stop;
    const region = exit && this.#regionsOfExits[workspace.get(Field.exit)];
    if (exit?.isForBudget) this.#review(region as Region);
    else if (exit) this.#noteMiss(exit, region as Region);
    const goesOn = this.#host.interpret(returnLow, exit?.isForBudget ? undefined : exit?.instruction);
    return goesOn && !(signals & Signal.tooDeep) ? this.#resume(Answer.goOn) : Answer.stop;
  }

  runSite(number: number, firstRow: number): number {
    const site = this.#sites[number];
    const { handover } = site;
    const { instruction } = handover;
    const { mode } = this.#host.code;
    this.#countSteps(handover);
    const row = this.#fallBack(site, firstRow);
    if (row === DONE) return Answer.goOn;
    const isTile = rowsOf(handover.traits.statements) > 1;
    if (!this.#host.interpretOne(instruction, isTile ? (runRow) => site.finishRows(row, runRow) : undefined))
      return Answer.stop;
    this.#granted--;
    const { words } = this.#cpu;
    const { pcIndex } = controlOf(this.#cpu);
    const hasJumped = words[pcIndex] !== ((instruction.low + 4) | 0) || words[pcIndex + 1] !== instruction.high;
    const isAsBefore = !hasJumped && mode === this.#host.code.mode && !this.#mustUnwind && this.#workspace.isCurrent;
    return isAsBefore ? Answer.goOn : this.#resume(Answer.leaveRegion);
  }

  /** After quick code has given up at a row. Gives the row that is still to be done, or `DONE`. */
  #fallBack(site: KernelSite, row: number): number {
    this.#translateFor(site.handover);
    if (++site.misses === (this.#isForced() ? 1 : MISSES_BEFORE_FALLBACK)) this.#giveFallback(site);
    return site.fallback ? site.fallback(site.record, row) : row;
  }

  #sp(): bigint {
    return this.#cpu.view.getBigUint64(4 * this.#cpu.readX(SP), true);
  }

  #resume(answer: number): number {
    if (this.#mustUnwind || !this.#workspace.isCurrent) return Answer.stop;
    this.#grant();
    return answer;
  }

  #grant(): void {
    this.#slice = Math.min(this.#host.remaining, SLICE);
    this.#granted = this.#slice;
    this.#workspace.set(Field.budget, this.#granted);
    this.#workspace.set(Field.dispatches, 0);
    this.#workspace.set(Field.mode, this.#host.code.mode);
  }

  /** Brings the host's count, and with a handover its PC, up to where compiled code is. */
  #countSteps(handover: Handover | undefined): void {
    const workspace = this.#workspace;
    const left = workspace.get(Field.budget) + (handover?.unspent ?? 0);
    this.#host.addSteps(this.#granted - left);
    this.#granted = left;
    if (workspace.get(Field.branched)) this.#host.noteBranch();
    workspace.set(Field.branched, 0);
    if (!handover) return;
    controlOf(this.#cpu).setPc(handover.instruction.low, handover.instruction.high);
  }

  #translateFor({ instruction, traits, lookedAt = 0, isOnStack }: Handover): void {
    if (traits.isOpaque) return;
    const workspace = this.#workspace;
    const addresses = this.#host.addressesOf(instruction);
    for (const address of addresses) workspace.translate(BigInt.asUintN(64, address + BigInt(lookedAt)));
    if (!isOnStack) return;
    workspace.translateStack(this.#sp());
    if (addresses.every((address) => workspace.isOnStack(address) || !memoryOf(this.#cpu).mappingAt(address))) return;
    instruction.isOffStack = true;
    this.forget([instruction]);
  }

  #giveFallback(site: KernelSite): void {
    const runtime = this.#runtime as Runtime;
    site.makeFallback();
    if (!site.fallback || runtime.freeSlots < 2) return;
    this.#cpu.words[(site.record + SiteRecord.fallback) >>> 2] = runtime.install(site.fallback);
  }

  #drop(region: Region): void {
    const runtime = this.#runtime as Runtime;
    this.#regions.delete(region);
    this.#mustUnwind = true;
    runtime.remove(region.slot);
    for (const instruction of region.instructions) {
      if (!instruction.entrance) continue;
      instruction.entrance = without(instruction.entrance, ({ slot }) => slot === region.slot);
      if (!runtime.workspace.isCurrent) continue;
      // The entrances that remain here are announced again when they are next wanted.
      for (const mode of this.#modes) runtime.workspace.clearEntryPoints(instruction.low, mode);
    }
  }
}
