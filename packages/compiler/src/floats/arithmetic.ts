// Chooses the arithmetic for each floating-point operation, and keeps BFloat16 values as binary32 between operations.
import { bytesOf, type Expression, type Operation } from "@bfsim/behaviour";
import type { Computation } from "@bfsim/behaviour/internal";
import { Flag } from "@bfsim/bfloat16";
import { evenLanes, type Flagged, Guard, interleave, oddLanes, type Quad, quad } from "@bfsim/simd";
import { type Call, firstLane, I32, i32, int, loadInt, type Node, shuffle, splat, V128, v128 } from "@bfsim/wasm";
import { assemble, type Byte, bytesOfVector, ZERO } from "../lowering/bytes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import { type Lowering, Unsupported } from "../lowering/lowering.js";
import { nativeLanes } from "./native.js";
import { effectiveControls, type GeneralForm, generalForm, ordinaryForm } from "./tiers.js";

export class FloatArithmetic {
  readonly #lowering: Lowering;
  #guard: Guard | undefined;

  constructor(lowering: Lowering) {
    this.#lowering = lowering;
  }

  /** 1 if an operand is out of the ordinary tier's ranges. Nothing, if that tier was not used. */
  isHard(): Node[] {
    return this.#guard ? [this.#guard.isHard()] : [];
  }

  /** Up to 16 bytes of results. */
  bytes(computation: Computation, lanes: LaneSet): Byte[] {
    const lowering = this.#lowering;
    const size = bytesOf(computation.type);
    if (!this.#isOnQuads(computation, lanes)) {
      const native = nativeLanes(lowering, computation, lanes);
      if (!native) throw new Unsupported(computation.operation.name);
      return native;
    }
    if (size === 2 && lanes.length === 8) {
      const [even, odd] = [0, 1].map((first) =>
        lowering.quad(computation, lanes.at([0, 2, 4, 6].map((at) => first + at))),
      );
      return bytesOfVector(interleave(even, odd));
    }
    return lanes.split(4).flatMap((four) => {
      const { top, bits } = lowering.quad(computation, four);
      return four.lanes.flatMap((_, place) => bytesOfVector(size === 4 ? bits : top, size, 4 * place + 4 - size));
    });
  }

  quad(expression: Expression, lanes: LaneSet): Quad {
    const lowering = this.#lowering;
    const size = bytesOf(expression.type);
    if (expression.kind === "constant") {
      const bits = Number(expression.value) << (32 - 8 * size);
      return quad(splat(bits), bits === 0 ? [] : undefined);
    }
    if (expression.kind === "selection") {
      const [condition, first, second] = expression.operands;
      const [whenTrue, whenFalse] = lanes.sidesOf(expression);
      const [ifTrue, ifFalse] = [lowering.quad(first, whenTrue), lowering.quad(second, whenFalse)];
      const mask = lowering.mask(condition, lanes, 4);
      const bits =
        ifFalse.bits === splat(0) ? v128.and(ifTrue.bits, mask) : v128.select(ifTrue.bits, ifFalse.bits, mask);
      return quad(bits, [...ifTrue.origins, ...ifFalse.origins]);
    }
    if (expression.kind === "computation" && this.#isOnQuads(expression, lanes))
      return this.#compute(expression, lanes);
    return placed(lowering.bytes(expression, lanes, 4), size);
  }

  #isOnQuads({ operation, type, operands }: Computation, lanes: LaneSet): boolean {
    const { controls, surroundings } = this.#lowering;
    if (surroundings.isGeneral) return generalForm(operation, controls) !== undefined;
    // The ordinary tier checks whole vectors, which is a waste for one lane and may fail on the others.
    const isLoneSingle =
      lanes.length === 1 && type === "f32" && operands[0].type === "f32" && operands.at(-1)?.type === "f32";
    if (isLoneSingle && controls.environment.rounding === "nearest-even" && !controls.environment.alternateHandling)
      return false;
    return ordinaryForm(operation, controls) !== undefined;
  }

  #compute({ operation, operands }: Computation, lanes: LaneSet): Quad {
    const lowering = this.#lowering;
    const { controls, surroundings } = lowering;
    const quads = operands.map((operand) => lowering.quad(operand, lanes));
    if (surroundings.isGeneral) {
      const { address, offset } = surroundings.locate(4 * surroundings.cpu.fpsrIndex);
      const call = lowering.once(this, `${operation.name} ${operation.operands}`, () => this.#defineGeneral(operation));
      const active = lowering.activeMask(lanes, 4) ?? splat(-1);
      return quad(call(i32.add(address, int(offset)), active, ...quads.map(({ bits }) => bits)));
    }
    this.#guard ??= new Guard();
    const result = (ordinaryForm(operation, controls) as NonNullable<ReturnType<typeof ordinaryForm>>)(
      this.#guard,
      quads,
    );
    if ("inexact" in result && effectiveControls(operation, controls).raisesFlags) {
      lowering.raise(Flag.inexact, result.inexact, lanes, 4);
    }
    return result;
  }

  /** The general arithmetic is long, so each operation is a function that every four lanes call. */
  #defineGeneral(operation: Operation): Call {
    const { controls, surroundings } = this.#lowering;
    return surroundings.module.define(
      [I32, V128, ...operation.operands.map(() => V128 as typeof V128)],
      V128,
      (body) => {
        const [fpsr, active, ...operands] = body.parameters;
        const finish = ({ bits, flags }: Flagged): void => {
          if (effectiveControls(operation, controls).raisesFlags) {
            const four = v128.and(flags, active);
            const two = v128.or(four, shuffle(four, four, [2, 3, 0, 1]));
            body.store(
              fpsr,
              0,
              i32.or(loadInt.word(fpsr, 0), firstLane(v128.or(two, shuffle(two, two, [1, 0, 3, 2])))),
            );
          }
          body.return(bits);
        };
        const result = (generalForm(operation, controls) as GeneralForm)(operands);
        const { shortcut } = result;
        if (shortcut) body.when(i32.isZero(shortcut.unless), () => finish(shortcut));
        finish(result);
      },
    );
  }
}

/** Moves lanes to the tops of 32-bit lanes, above zeros. */
function placed(bytes: readonly Byte[], size: number): Quad {
  const sources = new Set(bytes.flatMap((byte) => (byte && byte !== ZERO ? byte.vector : [])));
  const [vector] = sources;
  const isOfOneVector = size === 2 && sources.size === 1;
  if (isOfOneVector && bytes.length === 8 && !bytes.includes(ZERO)) {
    const isAt = (first: number): boolean => bytes.every((byte, at) => byte?.at === first + 2 * (at & ~1) + (at & 1));
    if (isAt(0)) return evenLanes(vector);
    if (isAt(2)) return oddLanes(vector);
  }
  const spread = Array.from({ length: 16 }, (_, at) => {
    const byte = (at & 3) - 4 + size;
    return (byte >= 0 && bytes[(at >> 2) * size + byte]) || ZERO;
  });
  return quad(assemble(spread), isOfOneVector && bytes.length > 2 ? [{ vector, laneBits: 16 }] : undefined);
}
