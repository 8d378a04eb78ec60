// An instruction's code has three parts: the checks that may give up, the flags that it raises, and its writes.
import { bytesOf, type Expression, isFloat, type Lanes, type Register, type Statement } from "@bfsim/behaviour";
import {
  type Assignment,
  addressOf,
  type Branch,
  controlsOf,
  forEachExpression,
  isBuiltIn,
  laneCount,
  type Store,
  writesZa,
} from "@bfsim/behaviour/internal";
import { combine } from "@bfsim/simd";
import { anyTrue, either, i32, i64, int, load, loadInt, loadLong, long, type Node, v128 } from "@bfsim/wasm";
import { Field, FlagsKind } from "../workspace-layout.js";
import { assemble, type Byte, bytesOfVector, repeated, ZERO } from "./bytes.js";
import type { Doubt } from "./doubts.js";
import { Expressions } from "./expressions.js";
import { zeroExtended } from "./integers.js";
import { LaneSet, NONE } from "./lane-set.js";
import { type Surroundings, Unsupported } from "./lowering.js";
import { bytesStore, conditionOf, locateLane } from "./memory.js";
import { bitsOfMasks, elementBits } from "./predicates.js";
import { chunkName } from "./registers.js";

interface Write {
  readonly values: readonly Node[];
  /** The loads that it spoils. Without them, it waits until every value has been computed. */
  readonly spoils?: readonly Node[];
  emit(): void;
}

/** What 16 bytes of a register are to become. A byte that is `undefined` stays as it is. */
interface Chunk {
  readonly view: Lanes;
  readonly start: number;
  bytes: Byte[];
}

export interface LoweredBranch {
  readonly target: Node;
  readonly condition: Node | undefined;
}

/** Up to here, all results and the work on them fit in the host's registers at once. Floating point takes more room. */
const [FEW_WRITES, FEW_FLOAT_WRITES] = [4, 1];
/** Writing a longer one, as FADDA of 128 lanes has, could overflow the host's stack. */
const LONGEST_CHAIN = 600;

/** The operands of the addition or subtraction whose flags a statement sets. */
export function flagOperands(statement: Statement): readonly Expression[] | undefined {
  if (statement.kind !== "assignment" || statement.to.kind !== "register" || statement.to.name !== "nzcv")
    return undefined;
  const { value, when } = statement;
  if (when || value.kind !== "computation" || !isBuiltIn(value.operation)) return undefined;
  const isOfSum = value.operation.name === "flagsOfAdd" || value.operation.name === "flagsOfSub";
  return isOfSum && [4, 8].includes(bytesOf(value.operands[0].type)) ? value.operands : undefined;
}

/** The code of one instruction, or of one row of it. Making it emits the checks of memory; `emit` does the rest. */
export class LoweredStatements {
  branch: LoweredBranch | undefined;
  readonly #lowering: Expressions;
  readonly #surroundings: Surroundings;
  readonly #writes: Write[] = [];
  readonly #chunks = new Map<string, Chunk>();
  readonly #cleared: Lanes[] = [];
  readonly #failures: Node[];
  readonly #doubt: Doubt | undefined;
  #loadsAndStores = false;
  #computesFloats = false;

  constructor(surroundings: Surroundings, statements: readonly Statement[]) {
    this.#surroundings = surroundings;
    this.#lowering = new Expressions(surroundings, controlsOf(surroundings.cpu, writesZa(statements)));
    for (const statement of statements) this.#lower(statement);
    // A load can fault even if nothing needs its value.
    forEachExpression(statements, (expression) => {
      this.#computesFloats ||= expression.kind === "computation" && isFloat(expression.type);
      if (expression.kind !== "load") return;
      this.#loadsAndStores ||= statements.some(({ kind }) => kind === "store");
      const { count, group, type, address } = expression;
      for (let at = 0; at < (address.varies ? count : 1); at++)
        locateLane(this.#lowering, expression, type, "read", at * group);
    });
    this.#writeChunks();
    this.#failures = this.#lowering.findFailures();
    this.#doubt = this.#lowering.doubts.combined();
    const isTooDeep = ({ depth }: Node): boolean => depth > LONGEST_CHAIN;
    if (this.#failures.some(isTooDeep) || this.#writes.some(({ values }) => values.some(isTooDeep)))
      throw new Unsupported("so long a chain of operations");
  }

  /** Everything that `emit` will compute. */
  get values(): Node[] {
    return [
      ...this.#failures,
      ...(this.#doubt ? [this.#doubt.isRaised] : []),
      ...this.#writes.flatMap(({ values }) => values),
    ];
  }

  emit(): void {
    const { body } = this.#surroundings;
    const writes = this.#writes;
    const isFew = writes.length <= (this.#computesFloats ? FEW_FLOAT_WRITES : FEW_WRITES) || this.#loadsAndStores;
    for (const failure of this.#failures) this.#surroundings.giveUpIf(failure);
    const doubt = this.#doubt;
    if (doubt) body.when(doubt.isRaised, () => this.#surroundings.giveUpIf(doubt.failure));
    if (!isFew)
      body.forget(this.#lowering.registers.loads.filter(({ varies }) => varies || !this.#surroundings.row.varies));
    // What reads FPSR must see it as it was.
    for (const { values, spoils } of writes) if (isFew || !spoils) for (const value of values) body.evaluate(value);
    if (this.branch) for (const value of [this.branch.target, this.branch.condition]) if (value) body.evaluate(value);
    for (const [flag, vectors] of this.#lowering.raised) this.#raise(flag, vectors);
    const ordered = writes.length > 1 ? writes.toSorted((a, b) => Number(!a.spoils) - Number(!b.spoils)) : writes;
    const lastUses = isFew ? undefined : findLastUses(ordered);
    for (let index = 0; index < ordered.length; index++) {
      const { values, spoils = [], emit } = ordered[index];
      for (const value of values) body.evaluate(value);
      // What later writes still need of this place is loaded before it is overwritten.
      for (const loaded of spoils) if ((lastUses?.get(loaded) ?? 0) > index) body.evaluate(loaded);
      emit();
    }
    for (const view of this.#cleared) this.#clearUpper(view);
  }

  /** A flag is sticky and nearly always set already, and then the work of finding it is skipped. */
  #raise(flag: number, vectors: readonly Node[]): void {
    const { body, cpu } = this.#surroundings;
    const { address, offset } = this.#surroundings.locate(4 * cpu.fpsrIndex);
    const flags = loadInt.word(address, offset);
    body.when(i32.isZero(i32.and(flags, int(flag))), () => {
      body.store(address, offset, i32.or(flags, i32.mul(anyTrue(combine(vectors, v128.or)), int(flag))));
    });
  }

  #lower(statement: Statement): void {
    switch (statement.kind) {
      case "assignment":
        if (statement.to.kind === "register") this.#setRegister(statement, statement.to);
        else if (statement.to.type === "bool") this.#setPredicate(statement, statement.to);
        else this.#setLanes(statement, statement.to);
        return;
      case "store":
        this.#store(statement);
        return;
      case "branch":
        this.#setBranch(statement);
        return;
      case "raise":
        if (!statement.when) throw new Unsupported("a fault");
        this.#surroundings.giveUpIf(this.#lowering.scalar(statement.when));
        return;
      case "helper":
        throw new Unsupported("a helper");
    }
  }

  #setBranch({ target, when }: Branch): void {
    if (this.branch) throw new Unsupported("two branches");
    this.branch = { target: this.#lowering.scalar(target), condition: when && this.#lowering.scalar(when) };
  }

  #setRegister(assignment: Assignment, to: Register): void {
    const [lowering, surroundings] = [this.#lowering, this.#surroundings];
    const { value: source, when } = assignment;
    const operands = flagOperands(assignment)?.map((operand) => lowering.scalar(operand));
    if (operands && source.kind === "computation") {
      const [first, second] = operands;
      const emit = surroundings.deferFlags({ isSubtraction: source.operation.name === "flagsOfSub", first, second });
      if (emit) {
        this.#writes.push({ values: operands, emit });
        return;
      }
    }
    let value = zeroExtended(to.type, lowering.scalar(source, new LaneSet([0]).under(when)));
    if (to.name === 31) return;
    if (when) {
      const whole = typeof to.name === "number" ? { ...to, type: "u64" as const } : to;
      value = either(lowering.scalar(when), value, zeroExtended(whole.type, lowering.scalar(whole)));
    }
    const { address, offset } = surroundings.locate(addressOf(surroundings.cpu, to, "write"));
    const mirror = surroundings.mirror(to, "write");
    const kind = surroundings.field(Field.flagsKind);
    const emit = (): void => {
      surroundings.body.store(address, offset, value);
      if (mirror) surroundings.body.assign(mirror, value);
      if (to.name === "nzcv") surroundings.body.store(kind.address, kind.offset, int(FlagsKind.settled));
    };
    this.#writes.push({ values: [value], emit });
  }

  #setPredicate({ value: truths, when }: Assignment, to: Lanes): void {
    const lowering = this.#lowering;
    const { body, cpu } = this.#surroundings;
    const spacing = to.elementBytes;
    const count = laneCount(to, cpu.vectorBytes);
    if (LaneSet.range(0, count).lanes.some((lane) => to.element(lane) !== lane))
      throw new Unsupported("these lanes of a predicate");
    const { address, offset, name } = lowering.registers.startOf(to);
    for (let first = 0; first < count; first += 64 / spacing) {
      const length = Math.min(64 / spacing, count - first);
      const at = offset + (first * spacing) / 8;
      const word = lowering.once(this, `${name} ${at}`, () => ({ value: loadLong.whole(address, at) }));
      if (!when && count * spacing === cpu.vectorBytes) word.value = lowering.bits(truths, first, length, spacing);
      else {
        const bits = bitsOfMasks(lowering, truths, LaneSet.range(first, length).under(when), spacing);
        const starts = when ? lowering.bits(when, first, length, spacing) : long(elementBits(length, spacing));
        const written = i64.mul(starts, long(2 ** spacing - 1));
        word.value = i64.xor(word.value, i64.and(i64.xor(word.value, bits), written));
      }
      const { value } = word;
      this.#writes.push({ values: [value], emit: () => body.store(address, at, value) });
    }
  }

  #chunkAt(view: Lanes, start: number): Chunk {
    const name = chunkName(this.#lowering.registers.startOf(view), start);
    const chunk = this.#chunks.get(name) ?? { view, start, bytes: repeated<Byte>(undefined, 16) };
    this.#chunks.set(name, chunk);
    return chunk;
  }

  #filledIn({ view, start, bytes }: Chunk): Byte[] {
    return bytes.map((byte, at) => byte ?? { vector: this.#lowering.registers.chunk(view, start), at });
  }

  #setLanes({ value, when }: Assignment, to: Lanes): void {
    const lowering = this.#lowering;
    const { vectorBytes } = this.#surroundings.cpu;
    const size = to.elementBytes;
    const lanesByChunk = new Map<number, number[]>();
    for (let lane = 0, count = laneCount(to, vectorBytes); lane < count; lane++) {
      const offset = to.element(lane) * size;
      const lanes = lanesByChunk.get(offset & ~15) ?? repeated(NONE, 16 / size);
      lanes[(offset & 15) / size] = lane;
      lanesByChunk.set(offset & ~15, lanes);
    }
    for (const [start, lanes] of lanesByChunk) {
      const chunk = this.#chunkAt(to, start);
      const set = new LaneSet(lanes.slice(0, lanes.findLastIndex((lane) => lane !== NONE) + 1));
      let bytes = lowering.bytes(value, set.under(when));
      if (when) {
        bytes = bytesOfVector(
          v128.select(assemble(bytes), assemble(this.#filledIn(chunk)), lowering.mask(when, set, size)),
        );
      }
      chunk.bytes = chunk.bytes.map((old, at) => (lanes[Math.floor(at / size)] === NONE ? old : bytes[at]));
    }
    const { clearFrom = vectorBytes } = to;
    const isUpperWhole =
      clearFrom <= 16 && ![...this.#chunks.values()].some(({ view, start }) => start > 0 && view.number === to.number);
    for (let start = clearFrom & ~15; start < (isUpperWhole ? 16 : vectorBytes); start += 16) {
      this.#chunkAt(to, start).bytes.fill(ZERO, Math.max(clearFrom - start, 0));
    }
    if (isUpperWhole && vectorBytes > 16) this.#cleared.push(to);
  }

  #clearUpper(view: Lanes): void {
    const { body, cpu } = this.#surroundings;
    const { address, offset } = this.#lowering.registers.startOf(view);
    this.#surroundings.clearUpper(view.number, () => {
      for (let start = 16; start < cpu.vectorBytes; start += 16) body.store(address, offset + start, ZERO.vector);
    });
  }

  /** Results that share sources are neighbours: the first chunk of each register, then the second of each. */
  #writeChunks(): void {
    const { registers } = this.#lowering;
    const surroundings = this.#surroundings;
    const made: [Chunk, Node[], () => void][] = [];
    for (const chunk of [...this.#chunks.values()].sort((a, b) => a.start - b.start)) {
      const { view, start, bytes } = chunk;
      if (start > 0 && this.#cleared.some(({ number }) => number === view.number))
        throw new Unsupported("lanes after a clearing");
      const { address, offset } = registers.startOf(view);
      const mirror = start === 0 ? surroundings.mirror(view, "write") : undefined;
      if (view.file !== "z" && bytes.includes(undefined)) {
        // The bytes beside these may belong to another register, or to another chunk of a vertical slice.
        for (let at = 0; at < 16; at += view.elementBytes) {
          if (!bytes[at]) continue;
          const [value, emit] = bytesStore(
            surroundings,
            { address, offset: offset + start + at },
            bytes.slice(at, at + view.elementBytes),
          );
          made.push([chunk, [value], emit]);
        }
        continue;
      }
      const value = assemble(this.#filledIn(chunk));
      const emit = (): void => {
        surroundings.body.store(address, offset + start, value);
        if (mirror) surroundings.body.assign(mirror, value);
      };
      made.push([chunk, [value], emit]);
    }
    for (const [{ view, start }, values, emit] of made) {
      const mirror = start === 0 ? surroundings.mirror(view, "write") : undefined;
      const spoils = [...registers.loadsAround(view, start), ...(mirror ? [mirror] : [])];
      this.#writes.push({ values, emit, spoils: view.file === "p" ? undefined : spoils });
    }
  }

  #store(store: Store): void {
    const [lowering, surroundings] = [this.#lowering, this.#surroundings];
    const { value: source, count, group } = store;
    const { type } = source;
    const size = bytesOf(type);
    const when = conditionOf(lowering, store);
    const lanes = LaneSet.range(0, count * group);
    const sources = source.kind === "rearrangement" ? source.operands : [source];
    const isOfScalars = sources.every(({ varies }) => !varies) && sources.some(({ kind }) => kind !== "lanes");
    if (isOfScalars && size <= 8 && !isFloat(type) && !when && lanes.length <= Math.max(sources.length, 2)) {
      // Stores come before the writes to registers, so each of many registers can be read just as it is stored.
      const isOfRegisters = lanes.length > FEW_WRITES && sources.every(isRegisterOrConstant);
      for (const lane of lanes.split(1)) {
        const { address, offset } = locateLane(lowering, store, type, "write", lane.lanes[0]);
        const value = lowering.scalar(source, lane);
        const emit = (): void => surroundings.body.store(address, offset, value, size);
        this.#writes.push(isOfRegisters ? { values: [address], emit, spoils: [] } : { values: [address, value], emit });
      }
      return;
    }
    for (const part of lanes.split(store.address.varies ? 1 : 16 / size)) {
      const to = locateLane(lowering, store, type, "write", part.lanes[0]);
      const elements = part.map((lane) => Math.floor(lane / group));
      let bytes = lowering.bytes(source, new LaneSet(part.lanes, elements.under(when).conditions));
      // An inactive lane of a scatter goes to a place that nothing reads.
      if (when && !store.address.varies) {
        const old = load.whole(to.address, to.offset);
        bytes = bytesOfVector(v128.select(assemble(bytes), old, lowering.mask(when, elements, size)), bytes.length);
      }
      const [value, emit] = bytesStore(surroundings, to, bytes);
      this.#writes.push({ values: [to.address, value], emit, spoils: [] });
    }
  }
}

/** FPSR is left out, since flags are raised before any store. */
function isRegisterOrConstant(source: Expression): boolean {
  if (source.kind === "register") return typeof source.name === "number";
  return source.kind === "constant" || (source.kind === "lanes" && source.file === "z");
}

/** For each node, the index of the last write that depends on it. */
function findLastUses(writes: readonly Write[]): Map<Node, number> {
  const lastUses = new Map<Node, number>();
  const visit = (node: Node, index: number): void => {
    if (lastUses.has(node)) return;
    lastUses.set(node, index);
    for (const input of node.inputs) visit(input, index);
  };
  for (let index = writes.length - 1; index >= 0; index--)
    for (const value of writes[index].values) visit(value, index);
  return lastUses;
}
