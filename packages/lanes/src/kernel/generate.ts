import { Flag } from "@bfsim/bfloat16";
import {
  anyTrue,
  type Body,
  combine,
  type Flagged,
  firstLane,
  Guard,
  I32,
  i32,
  int,
  loadInt,
  ModuleBuilder,
  type Node,
  quad,
  shuffle,
  splat,
  V128,
  v128,
} from "@bfsim/simd";
import type { Operation } from "../expression.js";
import type { Plan } from "../plan.js";
import { Registers } from "./registers.js";
import { type Compute, Results } from "./results.js";
import type { Signature } from "./signature.js";
import { effectiveControls, type GeneralForm, generalForm, type OrdinaryForm, ordinaryForm } from "./tiers.js";

export type Tier = "ordinary" | "general";

/** What a kernel returns when it has done every row. Otherwise it returns the row that it left untouched. */
export const DONE = -1;

export function hasTier(tier: Tier, { controls }: Plan, { operations }: Signature): boolean {
  const formOf = tier === "ordinary" ? ordinaryForm : generalForm;
  return operations !== undefined && [...operations].every((operation) => formOf(operation, controls));
}

/** A kernel takes the signature's arguments and then the first row to do. Its chunks are unrolled. */
export function generateKernel(tier: Tier, plan: Plan, signature: Signature): WebAssembly.Module {
  const module = new ModuleBuilder();
  module.define([I32, ...signature.arguments.map(() => I32 as typeof I32)], I32, (body) => {
    const [fpsr] = body.parameters;
    const firstRow = body.parameters[signature.arguments.length];
    const row = plan.rows > 1 ? body.variable(firstRow) : int(0);
    const guard = new Guard();
    const inexact: Node[] = [];
    const compute =
      tier === "ordinary" ? ordinaryArithmetic(plan, guard, inexact) : generalArithmetic(plan, module, fpsr);
    const registers = new Registers(plan, signature, body.parameters, row);
    const results = new Results(plan, registers, row, compute).all;
    const isHard = guard.isHard();
    const lastUses = findLastUses(results.map(({ value }) => value));

    const writeRow = (): void => {
      body.when(isHard, () => body.return(row));
      body.forget(registers.loads.filter((loaded) => loaded.varies || plan.rows === 1));
      if (inexact.length > 0) raiseInexact(body, fpsr, inexact);
      for (const [index, { view, chunk, value }] of results.entries()) {
        body.evaluate(value);
        // What later chunks still need of this one is loaded before it is overwritten.
        for (const loaded of registers.loadsOverlapping(view, chunk)) {
          if ((lastUses.get(loaded) ?? 0) > index) body.evaluate(loaded);
        }
        body.store(chunk.address, chunk.offset, value);
      }
    };
    if (plan.rows === 1) writeRow();
    else {
      for (const node of [isHard, ...results.map(({ value }) => value)]) body.hoist(node);
      const next = i32.add(row, int(1));
      body.loop(row, next, i32.less(next, int(plan.rows)), writeRow);
    }
    body.return(int(DONE));
  });
  return module.compile();
}

/** For each node, the index of the last value that depends on it. */
function findLastUses(values: readonly Node[]): Map<Node, number> {
  const lastUses = new Map<Node, number>();
  const visit = (node: Node, index: number): void => {
    if (lastUses.has(node)) return;
    lastUses.set(node, index);
    for (const input of node.inputs) visit(input, index);
  };
  for (let index = values.length - 1; index >= 0; index--) visit(values[index], index);
  return lastUses;
}

function ordinaryArithmetic({ controls }: Plan, guard: Guard, inexact: Node[]): Compute {
  return (operation, operands, active) => {
    const result = (ordinaryForm(operation, controls) as OrdinaryForm)(guard, operands);
    if ("inexact" in result && effectiveControls(operation, controls).raisesFlags) {
      inexact.push(active ? v128.and(result.inexact, active) : result.inexact);
    }
    return result;
  };
}

/** The flag is sticky and nearly always set already, and then the work of finding it is skipped. */
function raiseInexact(body: Body, fpsr: Node, inexact: readonly Node[]): void {
  const flags = loadInt.word(fpsr, 0);
  body.when(i32.isZero(i32.and(flags, int(Flag.inexact))), () => {
    body.store(fpsr, 0, i32.or(flags, i32.mul(anyTrue(combine(inexact, v128.or)), int(Flag.inexact))));
  });
}

/** The general arithmetic is long, so each operation is a function that every group of four lanes calls. */
function generalArithmetic({ controls }: Plan, module: ModuleBuilder, fpsrOfKernel: Node): Compute {
  const functions = new Map<Operation, (...inputs: Node[]) => Node>();
  const define = (operation: Operation): ((...inputs: Node[]) => Node) =>
    module.define([I32, V128, ...operation.operands.map(() => V128 as typeof V128)], V128, (body) => {
      const [fpsr, active, ...operands] = body.parameters;
      const finish = ({ bits, flags }: Flagged): void => {
        if (effectiveControls(operation, controls).raisesFlags) {
          const four = v128.and(flags, active);
          const two = v128.or(four, shuffle(four, four, [2, 3, 0, 1]));
          body.store(fpsr, 0, i32.or(loadInt.word(fpsr, 0), firstLane(v128.or(two, shuffle(two, two, [1, 0, 3, 2])))));
        }
        body.return(bits);
      };
      const result = (generalForm(operation, controls) as GeneralForm)(operands);
      const { shortcut } = result;
      if (shortcut) body.when(i32.isZero(shortcut.unless), () => finish(shortcut));
      finish(result);
    });
  return (operation, operands, active = splat(-1)) => {
    const call = functions.get(operation) ?? define(operation);
    functions.set(operation, call);
    return quad(call(fpsrOfKernel, active, ...operands.map((operand) => operand.bits)));
  };
}
