import * as language from "@bfsim/behaviour";
import type { Cpu } from "@bfsim/state";
import type { Assignment, Computation, Condition, Expression } from "./expression.js";
import { equivalents } from "./operations.js";
import type { Lanes, ZaGroup } from "./views.js";

/** Translates the assignments of one instruction into the language of `@bfsim/behaviour`. */
export class Translation {
  readonly #cpu: Cpu;
  #group: { readonly of: ZaGroup; readonly vectors: language.Lanes[] } | undefined;

  constructor(cpu: Cpu) {
    this.#cpu = cpu;
  }

  statement({ to, value, when, count, clearFrom }: Assignment): language.Statement {
    return language.set(this.#lanes(to), this.#value(value), { when: when && this.#condition(when), count, clearFrom });
  }

  #lanes({ file, number, format: type, element, elementBytes, rowStep }: Lanes): language.Lanes {
    if (file === "z") return { ...language.z(number, type), element, rowStep };
    // Left to itself, a destination in ZA has as many lanes as fit.
    const lanes = this.#cpu.streamingBytes / elementBytes;
    let count = lanes;
    while (count > 0 && element(count - 1) >= lanes) count--;
    if (file === "tile") return { ...language.tile(this.#cpu, number, type), element, count };
    if (this.#group && this.#group.of !== file) throw new Error("an instruction can use only one ZA group");
    this.#group ??= { of: file, vectors: language.zaVectors(this.#cpu, type, { ...file, groups: file.count }) };
    return { ...this.#group.vectors[number], type, elementBytes, element, count };
  }

  #value(expression: Expression): language.Expression {
    switch (expression.kind) {
      case "lanes":
        return this.#lanes(expression);
      case "constant":
        return language.constant(expression.format, expression.bits);
      case "selection": {
        const [ifTrue, ifFalse] = expression.operands.map((operand) => this.#value(operand));
        return language.select(this.#condition(expression.condition), ifTrue, ifFalse);
      }
      case "computation":
        return equivalentOf(expression)(...expression.operands.map((operand) => this.#value(operand)));
    }
  }

  #condition(condition: Condition): language.Expression {
    if (condition.kind === "bits") {
      const { file, number, element, elementBytes, rowStep } = condition;
      return { ...(file === "p" ? language.p(number, elementBytes) : language.z(number, "bool")), element, rowStep };
    }
    if ("first" in condition) {
      const { kind, first } = condition;
      return kind === "fromLane"
        ? language.perLane("bool", (lane) => lane >= first)
        : language.greaterOrEqual(language.rowNumber(), first);
    }
    const [first, ...others] = condition.conditions.map((operand) => this.#condition(operand));
    return condition.kind === "not"
      ? language.not(first)
      : (condition.kind === "all" ? language.and : language.or)(first, ...others);
  }
}

/** An operation of this package takes and gives every lane as a bit pattern, an integer too. */
function equivalentOf({ operation }: Computation): (...operands: language.Expression[]) => language.Expression {
  const { name, operands, result } = operation;
  const mask = 2 ** language.bitsOf(result) - 1;
  return (
    equivalents.get(operation) ??
    language.defineOperation({
      name,
      operands,
      result,
      compute(controls) {
        const compute = operation.compute(controls);
        return (...values: (number | bigint)[]) => {
          const bits = compute(...values.map((value) => (typeof value === "bigint" ? Number(value & 0xffffn) : value)));
          return result === "i16" ? BigInt(bits) : (bits & mask) >>> 0;
        };
      },
    })
  );
}
