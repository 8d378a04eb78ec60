import { type Expression, isFloat, type Place, type Statement } from "@bfsim/behaviour";
import { type Access, addressOf, isBuiltIn, laneCount } from "@bfsim/behaviour/internal";
import type { Cpu } from "@bfsim/state";
import { Unsupported } from "../lowering/lowering.js";
import type { Workspace } from "../workspace.js";

const ONE_LANE = [0];

const range = (count: number): number[] => Array.from({ length: count }, (_, lane) => lane);

/**
 * What an instruction's kernel is, apart from which registers and offsets it uses. Those are its arguments, so that all
 * the instructions of an unrolled loop share one kernel.
 */
export class Signature {
  /** The same for two instructions only if their kernels are. */
  readonly key: string;
  /** As 32-bit words. */
  readonly arguments: number[] = [];
  readonly #cpu: Cpu;
  readonly #places = new Map<number | Expression, number>();
  /** A shared expression is described once for the same lanes. */
  readonly #described = new Map<Expression, Map<string, string>>();
  readonly #parts: string[] = [];
  #usesFloat = false;
  #usesFp8 = false;

  constructor(cpu: Cpu, workspace: Workspace, statements: readonly Statement[]) {
    this.#cpu = cpu;
    for (const address of [workspace.address, 4 * cpu.fpsrIndex]) this.#argument(address);
    for (const statement of statements) this.#parts.push(this.#statement(statement));
    const controls = [
      this.#usesFloat && cpu.fpcr,
      this.#usesFp8 && cpu.fpmr,
      cpu.vectorBytes,
      cpu.streamingBytes,
      workspace.translationCount,
    ];
    this.key = `${controls};${this.#parts.join(";")}`;
  }

  /** Which word of the arguments holds an address, or the low half of a constant. */
  placeOf(argument: number | Expression): number | undefined {
    return this.#places.get(argument);
  }

  #argument(address: number): number {
    if (!this.#places.has(address)) this.#places.set(address, this.arguments.push(address) - 1);
    return this.#places.get(address) as number;
  }

  #statement(statement: Statement): string {
    switch (statement.kind) {
      case "assignment": {
        const { to, value, when } = statement;
        const lanes = to.kind === "lanes" ? range(laneCount(to, this.#cpu.vectorBytes)) : ONE_LANE;
        const shape = to.kind === "lanes" ? [to.rows, to.clearFrom] : [];
        return `${this.#place(to, lanes, "write")} ${shape}=${this.#of(value, lanes)} ${this.#of(when, lanes)}`;
      }
      case "store":
        return `store ${this.#access(statement)} ${this.#of(statement.value, range(statement.count * statement.group))}`;
      case "raise":
        return `raise ${this.#of(statement.when, ONE_LANE)}`;
      default:
        throw new Unsupported(`a ${statement.kind} in a kernel`);
    }
  }

  #place(place: Place, lanes: readonly number[], use: "read" | "write"): string {
    const address = addressOf(this.#cpu, place, use);
    if (place.kind === "register") {
      return `${typeof place.name === "string" || place.name === 31 ? place.name : ""}@${this.#argument(address)} ${place.type}`;
    }
    const { file, type, displacement, element, elementBytes, rowStep, rows } = place;
    const base = displacement ? this.#cpu.za : address;
    const start = `${file}@${this.#argument(base)}+${address - base}+${this.#of(displacement, ONE_LANE)}`;
    return `${start} ${type} ${elementBytes} ${rowStep} ${rows} [${lanes.map((lane) => element(lane))}]`;
  }

  #access({ address, count, group, when }: Access): string {
    const isSum = address.kind === "computation" && address.operation.name === "add" && !address.varies;
    const offset = isSum ? address.operands[1] : undefined;
    if (offset?.kind === "constant" && !this.#places.has(offset)) {
      const value = offset.value as bigint;
      this.#places.set(offset, this.arguments.push(Number(value & 0xffff_ffffn), Number(value >> 32n)) - 2);
    }
    return `${count} ${group} ${this.#of(address, range(count))} ${this.#of(when, range(count))}`;
  }

  #of(expression: Expression | undefined, wanted: readonly number[]): string {
    if (!expression) return "";
    const lanes = expression.varies ? wanted : ONE_LANE;
    const byLanes = this.#described.get(expression) ?? new Map<string, string>();
    this.#described.set(expression, byLanes);
    const key = lanes.join();
    if (!byLanes.has(key))
      byLanes.set(
        key,
        `#${this.#parts.push(`${expression.type} ${expression.varies} ${this.#describe(expression, lanes)}`)}`,
      );
    return byLanes.get(key) as string;
  }

  #describe(expression: Expression, lanes: readonly number[]): string {
    const operands = (all: readonly Expression[], of = lanes): string => `(${all.map((each) => this.#of(each, of))})`;
    this.#usesFloat ||= isFloat(expression.type);
    this.#usesFp8 ||= expression.type === "fp8";
    switch (expression.kind) {
      case "constant":
        return this.#places.has(expression) ? `@${this.#places.get(expression)}` : `${expression.value}`;
      case "laneConstants":
        return `[${lanes.map((lane) => expression.valueAt(lane))}]`;
      case "rowNumber":
        return "row";
      case "register":
      case "lanes":
        return this.#place(expression, lanes, "read");
      case "counter":
        return `counter@${this.#argument(this.#cpu.readP(expression.number))} ${expression.elementBytes} [${lanes}]`;
      case "computation": {
        const { operation } = expression;
        if (!isBuiltIn(operation)) throw new Unsupported(operation.name);
        return `${operation.name}${Object.values(operation.settings)}${operands(expression.operands)}`;
      }
      case "selection":
        return `select${operands(expression.operands)}`;
      case "rearrangement": {
        const { source, lane: from } = expression;
        const taken = (number: number): number[] =>
          lanes.filter((lane) => source(lane) === number).map((lane) => from(lane));
        return `[${lanes.map((lane) => source(lane))}](${expression.operands.map((each, number) => this.#of(each, taken(number)))})`;
      }
      case "lookUp":
        return `lookUp ${this.#of(expression.operands[0], range(expression.count))} ${expression.count} ${this.#of(expression.operands[1], lanes)}`;
      case "leading":
        return `leading [${lanes}]${operands(expression.operands)}`;
      case "reduction": {
        const { by, count } = expression;
        return `reduce ${typeof by === "string" ? by : by.name} ${count}${operands(expression.operands, range(count))}`;
      }
      case "load":
        return `load [${lanes}] ${this.#access(expression)}`;
      case "readable":
        return `readable [${lanes}] ${expression.elementBytes}${operands(expression.operands)}`;
      case "acrossLanes":
        throw new Unsupported(expression.kind);
    }
  }
}
