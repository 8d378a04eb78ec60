// Chooses the arithmetic for each floating-point operation, and keeps BFloat16 values as binary32 between operations.
import { bytesOf, type Expression, type Operation } from "@bfsim/behaviour";
import { type Computation, isBuiltIn, type Selection } from "@bfsim/behaviour/internal";
import { Flag } from "@bfsim/bfloat16/softfloat";
import { type Flagged, Guard, type MustCheck, type Quad, quad, type ShortFormat, widenFp8 } from "@bfsim/simd";
import { type Call, firstLane, I32, i32, int, loadInt, type Node, shuffle, splat, V128, v128 } from "@bfsim/wasm";
import { type Byte, bytesOfVector, ZERO } from "../lowering/bytes.js";
import type { LaneSet } from "../lowering/lane-set.js";
import { type Lowering, Unsupported } from "../lowering/lowering.js";
import { effectiveControls, fp8FormatOf } from "./controls.js";
import { convertedLanes } from "./conversions.js";
import { type GeneralForm, generalForm } from "./general-forms.js";
import { nativeArithmetic } from "./native.js";
import { type OrdinaryForm, ordinaryForm } from "./ordinary-forms.js";
import { bytesOfQuads, placed } from "./quads.js";

export class FloatArithmetic {
  readonly #lowering: Lowering;
  #guard: Guard | undefined;

  constructor(lowering: Lowering) {
    this.#lowering = lowering;
  }

  /** 1 if an operand is out of the ordinary tier's ranges. Nothing, if that tier was not used. */
  isHard(mustCheck: MustCheck): Node[] {
    return this.#guard ? [this.#guard.isHard(mustCheck)] : [];
  }

  /** Up to 16 bytes of results. */
  bytes(computation: Computation, lanes: LaneSet): Byte[] {
    const lowering = this.#lowering;
    const { operation, operands, type } = computation;
    const size = bytesOf(type);
    const changesOnlySigns =
      ["negate", "abs"].includes(operation.name) && !lowering.controls.environment.alternateHandling;
    if (!changesOnlySigns && this.#isOnQuads(computation, lanes))
      return bytesOfQuads(lowering, computation, lanes, size);
    if (!isBuiltIn(operation)) throw new Unsupported(operation.name);
    if (["convert", "from-integer", "to-integer"].includes(operation.name)) {
      return convertedLanes(lowering, operation, operands[0], lanes);
    }
    const native = nativeArithmetic(lowering, operation, operands, lanes);
    if (!native) throw new Unsupported(operation.name);
    return bytesOfVector(native, lanes.length * size);
  }

  quad(expression: Expression, lanes: LaneSet): Quad {
    const lowering = this.#lowering;
    const size = bytesOf(expression.type);
    if (expression.kind === "constant") {
      const bits = Number(expression.value) << (32 - 8 * size);
      return quad(splat(bits), bits === 0 ? [] : undefined);
    }
    if (expression.kind === "selection") {
      return this.#selected(expression, lanes, (side, under) => lowering.quad(side, under));
    }
    if (expression.kind === "computation" && this.#isOnQuads(expression, lanes))
      return this.#compute(expression, lanes);
    return placed(lowering.bytes(expression, lanes, 4), size);
  }

  #selected(selection: Selection, lanes: LaneSet, quadOf: (side: Expression, lanes: LaneSet) => Quad): Quad {
    const [condition, first, second] = selection.operands;
    const [whenTrue, whenFalse] = lanes.sidesOf(selection);
    const [ifTrue, ifFalse] = [quadOf(first, whenTrue), quadOf(second, whenFalse)];
    const mask = this.#lowering.mask(condition, lanes, 4);
    const bits = ifFalse.bits === splat(0) ? v128.and(ifTrue.bits, mask) : v128.select(ifTrue.bits, ifFalse.bits, mask);
    return quad(bits, [...ifTrue.origins, ...ifFalse.origins]);
  }

  /** FP8 lanes as binary32. Each vector that holds some is widened once, as a whole. */
  #widened(expression: Expression, lanes: LaneSet, format: ShortFormat): Quad {
    const lowering = this.#lowering;
    if (expression.kind === "selection") {
      return this.#selected(expression, lanes, (side, under) => this.#widened(side, under, format));
    }
    const bytes = lowering.bytes(expression, lanes, 4).flatMap((byte): Byte[] => {
      if (!byte || byte === ZERO) return [byte, byte];
      const widened = lowering.once(byte.vector, `fp8 ${format.fractionBits}`, () => widenFp8(byte.vector, format));
      return bytesOfVector(widened[byte.at & 1], 2, byte.at & ~1);
    });
    return placed(bytes, 2);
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
    const quads = operands.map((operand, at) => {
      const format = operand.type === "fp8" && fp8FormatOf(operation, at, controls);
      return format ? this.#widened(operand, lanes, format) : lowering.quad(operand, lanes);
    });
    const active = lowering.activeMask(lanes, 4) ?? splat(-1);
    if (surroundings.isGeneral) {
      const { address, offset } = surroundings.locate(4 * surroundings.cpu.fpsrIndex);
      const key = JSON.stringify(operation);
      const call = lowering.once(this, key, () => this.#defineGeneral(operation));
      return quad(call(i32.add(address, int(offset)), active, ...quads.map(({ bits }) => bits)));
    }
    this.#guard ??= new Guard();
    const result = (ordinaryForm(operation, controls) as OrdinaryForm)(this.#guard, quads, active);
    if (effectiveControls(operation, controls).raisesFlags) {
      if ("inexact" in result && lowering.needsInexact) lowering.raise(Flag.inexact, result.inexact, lanes, 4);
      if ("underflow" in result) lowering.raise(Flag.underflow, result.underflow, lanes, 4);
    }
    if ("underflow" in result && surroundings.showsUnusual) lowering.require(v128.not(result.underflow), lanes, 4);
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
