import { type Statement, x } from "@bfsim/behaviour";
import { Flag } from "@bfsim/bfloat16/softfloat";
import { SP } from "@bfsim/state";
import {
  branching,
  I32,
  I64,
  i32,
  i64,
  int,
  type Label,
  loadInt,
  long,
  type Node,
  toI32,
  toI64,
  type Variable,
} from "@bfsim/wasm";
import { type Location, type PendingFlags, type Surroundings, Unsupported } from "../lowering/lowering.js";
import { find } from "../lowering/memory.js";
import { type LoweredBranch, LoweredStatements } from "../lowering/statements.js";
import { Field, FlagsKind } from "../workspace-layout.js";
import { type AccessGroup, groupAccesses, isDeferred, UNKNOWN_FLAGS } from "./analysis.js";
import type { Handover, RegionFrame, Site } from "./frame.js";
import type { Block, Vertex } from "./graph.js";
import { KnownFloats } from "./known-floats.js";

const ORIGIN = int(0);
const FRAME_POINTER = 29;

/** Writes the instructions of one block. */
export class BlockWriter {
  readonly #frame: RegionFrame;
  readonly #block: Block;
  readonly #groups: Map<Vertex, AccessGroup>;
  readonly #groupAddresses = new Map<AccessGroup, Variable>();
  /** A local for each base register's group, shared by all blocks. */
  readonly #groupLocals: Map<number, Variable>;
  /** The Z registers of which it is known here whether `Field.upperUsed` is set. */
  readonly #upperUsed = new Map<number, boolean>();
  #flagsKind: number;
  #known = new KnownFloats();

  constructor(frame: RegionFrame, block: Block, flagsKind: number, groupLocals: Map<number, Variable>) {
    this.#frame = frame;
    this.#block = block;
    this.#groups = groupAccesses(block);
    this.#groupLocals = groupLocals;
    this.#flagsKind = flagsKind;
  }

  /** `finish` is given the last instruction's branch, if that was compiled, and must leave the block. */
  write(finish: (branch: LoweredBranch | undefined) => void): void {
    const { body, budget } = this.#frame;
    const { vertices } = this.#block;
    body.assign(budget, i32.sub(budget, int(vertices.length)));
    for (const [at, vertex] of vertices.entries()) {
      body.scope(() => {
        const handover = {
          instruction: vertex.instruction,
          traits: vertex.traits,
          unspent: vertices.length - at,
          isOnStack: this.#isOnStack(vertex),
        };
        const isLast = at === vertices.length - 1;
        if (!this.#instruction(vertex, handover, isLast && vertex.traits.branch ? finish : undefined) && isLast)
          finish(undefined);
      });
    }
  }

  /** Gives whether it called `finish`. */
  #instruction(vertex: Vertex, handover: Handover, finish?: (branch: LoweredBranch | undefined) => void): boolean {
    const { body, mirrors, host } = this.#frame;
    const { traits } = vertex;
    this.#checkGroup(vertex, handover);
    for (const number of host.cpu.vectorBytes > 16 ? traits.upperWritten : []) {
      if (this.#upperUsed.get(number) !== true) this.#frame.put(Field.upperUsed + number, int(1), 1);
      this.#upperUsed.set(number, true);
    }
    const wantsKernel = traits.isLong && !(host.inlinesMore && traits.isWorthInlining);
    const isInline = !traits.isOpaque && !wantsKernel && this.#inline(vertex, handover, finish);
    if (!isInline) {
      const site = host.siteFor(handover, traits.isLong);
      if (!site.kernel) this.#frame.fallBackAt(site, ORIGIN);
      else {
        const row = this.#frame.callKernel(site.kernel, site, ORIGIN);
        body.when(i32.atLeast(row, ORIGIN), () => this.#frame.fallBackAt(site, row));
      }
      mirrors.usageOf(vertex).set = traits.written;
      mirrors.reload(traits.written, vertex.next);
      if (traits.isOpaque) this.#upperUsed.clear();
    }
    this.#flagsKind = traits.flagsKind ?? this.#flagsKind;
    this.#known.forget(traits.written);
    if (traits.setsFpsr) this.#known.isInexact = false;
    return isInline && finish !== undefined;
  }

  /** Gives whether the compiler has code for the instruction. */
  #inline(vertex: Vertex, handover: Handover, finish?: (branch: LoweredBranch | undefined) => void): boolean {
    const frame = this.#frame;
    const { body, mirrors, host } = frame;
    const { traits, instruction } = vertex;
    const known = traits.floatOperations.length > 0 ? this.#known.copy() : this.#known;
    const lower = (giveUpIf: (condition: Node) => void): LoweredBranch | undefined => {
      const statements = this.#afterBulk(handover, giveUpIf);
      const lowered = new LoweredStatements(this.#surroundings(vertex, known, giveUpIf), statements);
      lowered.emit();
      return lowered.branch;
    };
    // Leaving the region keeps calls out of its code. What may give up often goes on in place instead.
    const isWary = traits.floatOperations.length > 0 && (instruction.givesUpOften || host.isForced);
    const mayGiveUpOften = (isWary || traits.hasConditionalAccess) && !traits.branch;
    try {
      body.attempt(() => {
        if (!mayGiveUpOften) {
          const branch = lower((condition) => frame.exitIf(condition, handover));
          finish?.(branch);
          return;
        }
        body.block((done) => {
          let site: Site | undefined;
          body.block((slow: Label) => {
            lower((condition) => body.branch(slow, condition));
            site = host.siteFor(handover, false);
            body.branch(done);
          });
          frame.fallBackAt(site as Site, ORIGIN);
          mirrors.reload(traits.written, vertex.next);
        });
      });
      // What follows is reached only if the checks have passed, unless there is a slow way round them.
      if (!mayGiveUpOften) this.#known = known;
      return true;
    } catch (error) {
      if (error instanceof Unsupported) return false;
      throw error;
    }
  }

  /** Has a kernel do the bulk of a branch, which keeps code with many calls small. Gives the statements that remain. */
  #afterBulk(handover: Handover, giveUpIf: (condition: Node) => void): readonly Statement[] {
    const { parts, statements } = handover.traits;
    const site = parts && this.#frame.host.siteFor(handover, true);
    if (!parts || !site?.kernel) return statements;
    giveUpIf(i32.atLeast(this.#frame.callKernel(site.kernel, site, ORIGIN), ORIGIN));
    return parts.rest;
  }

  #isOnStack({ traits: { based }, instruction }: Vertex): boolean {
    if (!based || instruction.isOffStack) return false;
    const { cpu, workspace } = this.#frame.host;
    return (
      based.base === SP ||
      (based.base === FRAME_POINTER && workspace.isOnStack(cpu.view.getBigUint64(4 * cpu.readX(FRAME_POINTER), true)))
    );
  }

  #checkGroup(vertex: Vertex, handover: Handover): void {
    const group = this.#groups.get(vertex);
    const { based } = vertex.traits;
    if (group?.first !== vertex || !based) return;
    const frame = this.#frame;
    const { body, mirrors, host } = frame;
    const start = i64.add(mirrors.of(vertex, x(based.base), "read") as Node, long(group.start));
    const tables = {
      field: (offset: number) => frame.field(offset),
      translationCount: host.workspace.translationCount,
    };
    const { isMissed, address } = find(
      tables,
      start,
      group.end - group.start,
      group.hasStore ? "write" : "read",
      handover.isOnStack,
    );
    frame.exitIf(isMissed, { ...handover, lookedAt: group.start - based.offset });
    const variable = this.#groupLocals.get(based.base) ?? body.variable(I32);
    this.#groupLocals.set(based.base, variable);
    this.#groupAddresses.set(group, variable);
    body.assign(variable, address);
  }

  #checked(vertex: Vertex): Location | undefined {
    const group = this.#groups.get(vertex);
    return (
      group && {
        address: this.#groupAddresses.get(group) as Node,
        offset: (group.offsets.get(vertex) as number) - group.start,
      }
    );
  }

  #flags(): PendingFlags | Node {
    const frame = this.#frame;
    const kind = this.#flagsKind;
    const nzcv = loadInt.word(ORIGIN, 4 * frame.host.cpu.nzcvIndex);
    if (kind === UNKNOWN_FLAGS) return branching(frame.get(Field.flagsKind), frame.settle(), nzcv);
    if (kind === FlagsKind.settled) return nzcv;
    const [first, second] = frame.flagOperands.map((operand) =>
      kind >= FlagsKind.add64 ? operand : toI32.wrap(operand),
    );
    return { isSubtraction: kind === FlagsKind.sub32 || kind === FlagsKind.sub64, first, second };
  }

  #deferFlags(kind: number, { first, second }: PendingFlags): void {
    const frame = this.#frame;
    for (const [at, operand] of [first, second].entries()) {
      frame.put(at === 0 ? Field.flagsFirst : Field.flagsSecond, operand);
      frame.body.assign(frame.flagOperands[at], operand.type === I64 ? operand : toI64.unsigned(operand));
    }
    frame.put(Field.flagsKind, int(kind));
  }

  #assumeInexact({ instruction }: Vertex, known: KnownFloats, giveUpIf: (condition: Node) => void): boolean {
    const { cpu } = this.#frame.host;
    if (known.isInexact) return true;
    if (instruction.givesUpOften || !(cpu.fpsr & Flag.inexact)) return false;
    giveUpIf(i32.isZero(i32.and(loadInt.word(ORIGIN, 4 * cpu.fpsrIndex), int(Flag.inexact))));
    known.isInexact = true;
    return true;
  }

  #clearUpper(number: number, zero: () => void): void {
    const frame = this.#frame;
    if (this.#upperUsed.get(number) === false) return;
    const { address, offset } = frame.field(Field.upperUsed + number);
    frame.body.when(loadInt.byte(address, offset), () => {
      zero();
      frame.put(Field.upperUsed + number, int(0), 1);
    });
    this.#upperUsed.set(number, false);
  }

  #surroundings(vertex: Vertex, known: KnownFloats, giveUpIf: (condition: Node) => void): Surroundings {
    const frame = this.#frame;
    const { host, module, body, mirrors } = frame;
    const { flagsKind } = vertex.traits;
    let flags: PendingFlags | Node | undefined;
    return {
      cpu: host.cpu,
      module,
      body,
      row: ORIGIN,
      isGeneral: false,
      showsUnusual: host.showsUnusual,
      expectsAllActive: true,
      translationCount: host.workspace.translationCount,
      locate: (address) => ({ address: ORIGIN, offset: address }),
      field: (offset) => frame.field(offset),
      giveUpIf,
      assumeInexact: () => this.#assumeInexact(vertex, known, giveUpIf),
      mustCheck(part, range) {
        if (known.isWithin(part, range)) return false;
        known.add(part, range);
        return true;
      },
      mirror: (place, use) => mirrors.of(vertex, place, use),
      argumentFor: () => undefined,
      checked: () => this.#checked(vertex),
      isOnStack: () => this.#isOnStack(vertex),
      flags: () => {
        flags ??= this.#flags();
        return flags;
      },
      deferFlags: (pending) =>
        isDeferred(flagsKind) ? () => this.#deferFlags(flagsKind as number, pending) : undefined,
      clearUpper: (number, zero) => this.#clearUpper(number, zero),
    };
  }
}
