import { bytesOf, type Controls, type Expression, isFloat, isSigned, type Lanes } from "@bfsim/behaviour";
import {
  addressOf,
  type Computation,
  FPSR_QC,
  inputsOf,
  isBuiltIn,
  type Rearrangement,
} from "@bfsim/behaviour/internal";
import { combine, type Quad } from "@bfsim/simd";
import { anyTrue, either, extractLane, i32, i64, int, long, type Node, splat, v128 } from "@bfsim/wasm";
import { FloatArithmetic } from "../floats/arithmetic.js";
import { flagsOfFloats } from "../floats/comparisons.js";
import { assemble, type Byte, byteMask, bytesOfVector, constantLanes, repeated, splatConstant, ZERO } from "./bytes.js";
import { Doubts } from "./doubts.js";
import { meets, settled } from "./flags.js";
import { integerLanes, reduceIntegers, shapeOf, signExtended } from "./integer-lanes.js";
import { integerConstant, integerOperation, loadScalar, resize } from "./integers.js";
import { LaneSet, NONE } from "./lane-set.js";
import { lookUpLanes, lookUpScalar } from "./look-up.js";
import { type Lowering, type Surroundings, Unsupported } from "./lowering.js";
import { maskOf, splatTruth } from "./masks.js";
import { conditionOf, find, loadedBytes, locateLane } from "./memory.js";
import { bitsOfTruths, search } from "./predicates.js";
import { VectorRegisters } from "./registers.js";

/** Several times what the longest built-in instruction needs. A description could otherwise take for ever to lower. */
const MOST_PARTS = 100_000;
const FIRST_LANE = new LaneSet([0]);

function isFloatArithmetic({ operation, type }: Computation): boolean {
  return operation.name !== "reinterpret" && (isFloat(type) || operation.operands.some(isFloat));
}

/** Whether a scalar is best computed with the host's integers, and only then put in a vector. */
function isIntegerWork(expression: Expression): boolean {
  if (expression.varies) return false;
  if (expression.kind === "register" || expression.kind === "reduction" || expression.kind === "lookUp") return true;
  if (expression.kind !== "computation" || isFloatArithmetic(expression)) return false;
  return bytesOf(expression.type) <= 8 && inputsOf(expression).some(isIntegerWork);
}

/** Lowers the expressions of one instruction. */
export class Expressions implements Lowering {
  readonly surroundings: Surroundings;
  readonly controls: Controls;
  readonly registers: VectorRegisters = new VectorRegisters(this);
  readonly floats: FloatArithmetic = new FloatArithmetic(this);
  readonly doubts: Doubts = new Doubts();
  /** For each flag of FPSR, the vectors that raise it unless they are zero. */
  readonly raised = new Map<number, Node[]>();
  readonly #failedLanes: Node[] = [];
  readonly #passedScalars: Node[] = [];
  #madeCount = 0;
  readonly #made = new Map<string, Map<object, unknown>>();

  constructor(surroundings: Surroundings, controls: Controls) {
    this.surroundings = surroundings;
    this.controls = controls;
  }

  /** Each is 1 where some lane is not fit for the arithmetic that was chosen. */
  findFailures(): Node[] {
    const failures = this.floats.isHard(({ vector, laneBits }, range) => {
      const part = this.registers.parts.get(vector);
      return !part || this.surroundings.mustCheck({ ...part, laneBits }, range);
    });
    if (this.#failedLanes.length > 0) failures.push(anyTrue(combine(this.#failedLanes, v128.or)));
    if (this.#passedScalars.length > 0)
      failures.push(i32.isZero(extractLane(combine(this.#passedScalars, v128.and), 4, 0)));
    return failures;
  }

  get needsInexact(): boolean {
    return !this.controls.inZa && !this.surroundings.assumeInexact();
  }

  once<Made>(owner: object, key: string, make: () => Made): Made {
    let made = this.#made.get(key);
    if (!made) {
      made = new Map();
      this.#made.set(key, made);
    }
    const known = made.get(owner);
    if (known !== undefined) return known as Made;
    if (++this.#madeCount > MOST_PARTS) throw new Unsupported("so long an instruction");
    const thing = make();
    made.set(owner, thing);
    return thing;
  }

  activeMask({ lanes, conditions }: LaneSet, size: number): Node | undefined {
    const masks = conditions.map((condition) => {
      const mask = this.mask(condition.truths, new LaneSet(condition.lanes), size);
      return condition.wanted ? mask : v128.not(mask);
    });
    if (lanes.length * size < 16 || lanes.includes(NONE)) {
      masks.push(byteMask((byte) => (lanes[Math.floor(byte / size)] ?? NONE) !== NONE));
    }
    return masks.length > 0 ? combine(masks, v128.and) : undefined;
  }

  require(mask: Node, lanes: LaneSet, size: number): void {
    if (lanes.length === 1 && lanes.conditions.length === 0 && size >= 4) this.#passedScalars.push(mask);
    else this.#failedLanes.push(v128.andNot(this.activeMask(lanes, size) ?? splat(-1), mask));
  }

  raise(flag: number, vector: Node, lanes: LaneSet, size: number): void {
    if (this.controls.inZa) return;
    const active = this.activeMask(lanes, size);
    this.raised.set(flag, [...(this.raised.get(flag) ?? []), active ? v128.and(vector, active) : vector]);
  }

  vector(expression: Expression, given: LaneSet): Node {
    const lanes = given.for(expression);
    return this.once(expression, `vector ${lanes.key}`, () => assemble(this.bytes(expression, lanes)));
  }

  mask(expression: Expression, given: LaneSet, size: number): Node {
    const lanes = given.for(expression);
    return this.once(expression, `mask ${size} ${lanes.key}`, () =>
      maskOf(this, this.registers, expression, lanes, size),
    );
  }

  packedMask(views: readonly Lanes[], lanes: LaneSet, size: number, width: number): Node | undefined {
    return this.registers.packedMask(views, lanes, size, width);
  }

  quad(expression: Expression, given: LaneSet): Quad {
    const lanes = given.for(expression);
    return this.once(expression, `quad ${lanes.key}`, () => this.floats.quad(expression, lanes));
  }

  bits(expression: Expression, ...range: [first: number, count: number, spacing: number]): Node {
    return this.once(expression, `bits ${range}`, () => bitsOfTruths(this, this.registers, expression, range));
  }

  scalar(expression: Expression, lane = FIRST_LANE): Node {
    if (expression.kind === "constant") {
      return this.surroundings.argumentFor(expression) ?? integerConstant(expression.type, expression.value);
    }
    const wanted = (expression.varies || lane.lanes[0] === 0 ? lane : lane.map(() => 0)).for(expression);
    return this.once(expression, wanted === FIRST_LANE ? "0" : wanted.key, () => this.#scalar(expression, wanted));
  }

  #scalar(expression: Expression, set: LaneSet): Node {
    const { surroundings } = this;
    const { type } = expression;
    const [lane] = set.lanes;
    switch (expression.kind) {
      case "laneConstants":
        return integerConstant(type, expression.valueAt(lane));
      case "rowNumber":
        return surroundings.row;
      case "register": {
        if (expression.name === 31) return integerConstant(type, 0);
        if (expression.name === "nzcv") return settled(surroundings.flags());
        const mirror = surroundings.mirror(expression, "read");
        return mirror
          ? resize(type, "u64", mirror)
          : loadScalar(type, surroundings.locate(addressOf(surroundings.cpu, expression, "read")));
      }
      case "lanes": {
        if (type === "bool") return this.registers.bit(expression, lane);
        const byte = expression.element(lane) * expression.elementBytes;
        if (byte < 16 && expression.file === "z" && expression.rowStep === 0) return this.#extracted(expression, set);
        const { address, offset } = this.registers.startOf(expression);
        return this.#early(loadScalar(type, { address, offset: offset + byte }));
      }
      case "computation":
        return this.#scalarComputation(expression, set);
      case "selection": {
        const [condition, ifTrue, ifFalse] = expression.operands;
        const [whenTrue, whenFalse] = set.sidesOf(expression);
        return either(this.scalar(condition, set), this.scalar(ifTrue, whenTrue), this.scalar(ifFalse, whenFalse));
      }
      case "rearrangement":
        return this.scalar(expression.operands[expression.source(lane)], set.map(expression.lane));
      case "lookUp":
        return lookUpScalar(this, expression, set);
      case "leading":
        return i32.lessUnsigned(int(lane), this.scalar(expression.operands[0]));
      case "reduction":
        return typeof expression.by === "string" ? search(this, expression) : reduceIntegers(this, expression);
      case "load": {
        const loaded = loadScalar(type, locateLane(this, expression, type, "read", lane));
        const when = conditionOf(this, expression);
        const element = new LaneSet([Math.floor(lane / expression.group)]);
        return when ? either(this.scalar(when, element), loaded, integerConstant(type, 0)) : loaded;
      }
      case "readable": {
        // Memory that cannot be read is rare, and left to the interpreter.
        const [start] = expression.operands;
        const address = i64.add(this.scalar(start, set), long(start.varies ? 0 : lane * expression.elementBytes));
        surroundings.giveUpIf(find(surroundings, address, expression.elementBytes, "read").isMissed);
        return int(1);
      }
      case "counter":
        return this.#extracted(expression, set);
      default:
        throw new Unsupported(expression.kind);
    }
  }

  /** A scalar load from a vector register is not tracked, so it is made before any write. */
  #early(loaded: Node): Node {
    this.surroundings.body.evaluate(loaded);
    return loaded;
  }

  #scalarComputation(computation: Computation, lane: LaneSet): Node {
    const { operation, operands } = computation;
    if (!isBuiltIn(operation)) throw new Unsupported(operation.name);
    const { name, settings } = operation;
    if (name === "holds") return meets(this.surroundings.flags(), settings.condition as number);
    if (name === "flagsOfCompare") return flagsOfFloats(this, computation, lane);
    if (isFloatArithmetic(computation)) return this.#extracted(computation, lane);
    const values = operands.map((operand) => this.scalar(operand, lane));
    const [first, second] = values;
    if (name === "flagsOfAdd" || name === "flagsOfSub") {
      if (bytesOf(operands[0].type) < 4) throw new Unsupported("the flags of narrow integers");
      return settled({ isSubtraction: name === "flagsOfSub", first, second });
    }
    if (name !== "settingQc") return integerOperation(computation, values);
    this.raise(FPSR_QC, splatTruth(second), lane, 4);
    return first;
  }

  #extracted(expression: Expression, lane: LaneSet): Node {
    const { type } = expression;
    if (type === "bool") return i32.and(extractLane(this.mask(expression, lane, 4), 4, 0), int(1));
    const size = bytesOf(type);
    shapeOf(size);
    const bytes = this.bytes(expression, lane);
    const [first] = bytes;
    const isLane =
      first &&
      first.at % size === 0 &&
      bytes.every((byte, at) => byte?.vector === first.vector && byte.at === first.at + at);
    return extractLane(isLane ? first.vector : assemble(bytes), size, isLane ? first.at / size : 0, isSigned(type));
  }

  bytes(expression: Expression, given: LaneSet, spacing = bytesOf(expression.type)): Byte[] {
    const lanes = given.for(expression);
    const size = bytesOf(expression.type);
    const everywhere = (vector: Node): Byte[] =>
      lanes.lanes.flatMap((_, place) => bytesOfVector(vector, size, (place * spacing) & 15));
    if (expression.kind === "constant" && !this.surroundings.argumentFor(expression)) {
      const value = BigInt(expression.value);
      return value === 0n ? repeated(ZERO, lanes.length * size) : everywhere(splatConstant(value, size));
    }
    if (expression.kind === "constant" || expression.kind === "rowNumber" || isIntegerWork(expression)) {
      return everywhere(this.once(expression, "splat", () => shapeOf(size).splat(this.scalar(expression))));
    }
    if (expression.kind === "lanes") return this.registers.bytes(expression, lanes, spacing);
    if (expression.kind === "load") return loadedBytes(this, expression, lanes);
    if (expression.kind === "rearrangement") return this.#rearranged(expression, lanes, spacing);
    const moved = expression.kind === "computation" ? this.#moved(expression, lanes, spacing) : undefined;
    if (moved) return moved;

    // Arithmetic is done on full vectors, and its results are then spread to the places that want them.
    const { filled } = lanes;
    const dense = filled.length === lanes.length ? lanes : lanes.at(filled);
    const computed =
      filled.length === 0
        ? []
        : dense
            .split(16 / size)
            .flatMap((part) => this.once(expression, `bytes ${part.key}`, () => this.#computed(expression, part)));
    if (dense === lanes) return computed;
    const spread: Byte[] = repeated(undefined, lanes.length * size);
    for (const [at, place] of filled.entries())
      spread.splice(place * size, size, ...computed.slice(at * size, (at + 1) * size));
    return spread;
  }

  #rearranged({ operands, source, lane: from, type }: Rearrangement, lanes: LaneSet, spacing: number): Byte[] {
    const size = bytesOf(type);
    const bytes: Byte[] = repeated(undefined, lanes.length * size);
    const sources = lanes.map(source).lanes;
    for (const number of new Set(sources)) {
      if (number === NONE) continue;
      const taken = lanes.map((lane) => (source(lane) === number ? from(lane) : NONE));
      const given = this.bytes(operands[number], taken, spacing);
      for (let at = 0; at < bytes.length; at++) if (sources[Math.floor(at / size)] === number) bytes[at] = given[at];
    }
    return bytes;
  }

  /** The operations that only move bytes. */
  #moved({ operation, operands: [operand], type }: Computation, lanes: LaneSet, spacing: number): Byte[] | undefined {
    const { name } = operation;
    if (!isBuiltIn(operation)) throw new Unsupported(name);
    if (name === "reinterpret") return this.bytes(operand, lanes, spacing);
    const [from, to] = [bytesOf(operand.type), bytesOf(type)];
    const isResizing = name === "resize" && operand.type !== "bool" && (to < from || !isSigned(operand.type));
    if (!isResizing && name !== "reverseBytes") return undefined;
    const given = this.bytes(operand, lanes);
    return Array.from({ length: lanes.length * to }, (_, at) => {
      const [start, byte] = [Math.floor(at / to) * from, at % to];
      return byte >= from ? ZERO : given[start + (isResizing ? byte : from - 1 - byte)];
    });
  }

  /** At most 16 bytes, with a lane in every place. */
  #computed(expression: Expression, lanes: LaneSet): Byte[] {
    const size = bytesOf(expression.type);
    if (expression.kind === "computation" && isFloatArithmetic(expression)) return this.floats.bytes(expression, lanes);
    return bytesOfVector(this.#computedVector(expression, lanes, size), lanes.length * size);
  }

  #computedVector(expression: Expression, lanes: LaneSet, size: number): Node {
    switch (expression.kind) {
      case "laneConstants":
        return constantLanes(
          lanes.lanes.map((lane) => BigInt(expression.valueAt(lane))),
          size,
        );
      case "lookUp":
        return lookUpLanes(this, expression, lanes);
      case "selection": {
        const [condition, ifTrue, ifFalse] = expression.operands;
        const [whenTrue, whenFalse] = lanes.sidesOf(expression);
        const [a, b] = [this.vector(ifTrue, whenTrue), this.vector(ifFalse, whenFalse)];
        const mask = this.mask(condition, lanes, size);
        return b === ZERO.vector ? v128.and(a, mask) : v128.select(a, b, mask);
      }
      case "computation": {
        const { name } = expression.operation;
        const [first, second] = expression.operands;
        if (name === "settingQc") {
          this.raise(FPSR_QC, this.mask(second, lanes, size), lanes, size);
          return this.vector(first, lanes);
        }
        if (name === "flagsOfAdd" || name === "flagsOfSub") throw new Unsupported("flags in a vector");
        if (name !== "resize") return integerLanes(this, expression, lanes);
        if (first.type === "bool") return v128.and(this.mask(first, lanes, size), splatConstant(1n, size));
        shapeOf(size);
        return signExtended(this.vector(first, lanes), bytesOf(first.type), size);
      }
      default:
        throw new Unsupported(expression.kind);
    }
  }
}
