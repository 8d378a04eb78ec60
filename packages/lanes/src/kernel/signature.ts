import type { Condition, Expression, Operation } from "../expression.js";
import { builtIn } from "../operations.js";
import type { Plan } from "../plan.js";
import type { Bits, Lanes } from "../views.js";

/**
 * What a plan's kernel is, apart from which registers it uses. Those are its arguments, so that all the
 * instructions of an unrolled loop share one kernel.
 */
export class Signature {
  /** The same for two plans exactly if their kernels are. */
  readonly key: string;
  /** FPSR's address comes first. */
  readonly arguments: number[];
  /** Its operations, or `undefined` if only the scalar path can run it. */
  operations: Set<Operation> | undefined = new Set();
  readonly #plan: Plan;
  readonly #parameters = new Map<number | string, number>();

  constructor(plan: Plan) {
    const { cpu, parts, rows, selectionMask, controls } = plan;
    this.#plan = plan;
    this.arguments = [4 * cpu.fpsrIndex];
    const described = parts.map(({ to, value, when, count, clearFrom }) =>
      [to, value, when].map((node) => node && this.#describe(node, count, false)).join(` ${clearFrom} `),
    );
    const fpmr = described.join().includes("to-fp8") ? controls.fpmr : 0;
    this.key = [
      cpu.fpcr,
      fpmr,
      cpu.vectorBytes,
      controls.inZa && cpu.streamingBytes,
      rows,
      selectionMask,
      ...described,
    ].join(";");
  }

  /** Which argument is the address of a view's register. */
  parameterOf(view: Lanes | Bits): number {
    const { file } = view;
    const plan = this.#plan;
    const register = typeof file === "object" ? "group" : plan.addressOf(view);
    let parameter = this.#parameters.get(register);
    if (parameter === undefined) {
      parameter = this.arguments.length;
      this.#parameters.set(register, parameter);
      if (typeof file === "object") this.arguments.push(plan.cpu.za, 4 * plan.selectorIndex, file.offset);
      else this.arguments.push(plan.addressOf(view));
    }
    return parameter;
  }

  #describe(node: Expression | Condition, count: number, isSelected: boolean): string {
    const children = (nodes: readonly (Expression | Condition)[], selected = isSelected): string =>
      `(${nodes.map((child) => this.#describe(child, count, selected))})`;
    switch (node.kind) {
      case "lanes":
      case "bits": {
        const member = typeof node.file === "object" ? this.#plan.addressOf(node) - this.#plan.cpu.za : node.file;
        const elements = Array.from({ length: count }, (_, lane) => node.element(lane));
        const format = node.kind === "lanes" ? node.format : node.elementBytes;
        return `${this.parameterOf(node)}.${member}.${format}+${node.rowStep}[${elements}]`;
      }
      case "constant":
        return `${node.format}=${node.bits}`;
      case "computation": {
        // A kernel computes both sides of a selection, so neither may raise flags.
        if (!builtIn.has(node.operation) || (isSelected && node.operation.name !== "negate"))
          this.operations = undefined;
        this.operations?.add(node.operation);
        return node.operation.name + children(node.operands);
      }
      case "selection":
        return `select${children([node.condition, ...node.operands], true)}`;
      default:
        return node.kind + ("first" in node ? node.first : children(node.conditions));
    }
  }
}
