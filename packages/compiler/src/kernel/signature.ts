import { type Expression, isFloat, type Place, type Statement } from "@bfsim/behaviour";
import { type Access, addressOf, inputsOf, isBuiltIn, laneCount } from "@bfsim/behaviour/internal";
import type { Cpu } from "@bfsim/state";
import { highOf, lowOf } from "@bfsim/state/internal";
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
  /** The address that fixed registers are found from. */
  readonly #base: number | undefined;
  readonly #places = new Map<number | Expression, number>();
  /** A shared expression is described once for the same lanes. */
  readonly #described = new Map<Expression, Map<string, string>>();
  readonly #parts: string[] = [];
  #usesFloat = false;
  #usesFp8 = false;

  /** With `hasFixedRegisters`, the registers are part of what the kernel is, and the constants that it stores are not. */
  constructor(cpu: Cpu, workspace: Workspace, statements: readonly Statement[], hasFixedRegisters: boolean) {
    this.#cpu = cpu;
    this.#base = hasFixedRegisters ? 4 * cpu.readX(0) : undefined;
    for (const address of [workspace.address, this.#base ?? 4 * cpu.fpsrIndex]) this.#argument(address);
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

  /** Which word of the arguments holds the low half of a constant. */
  placeOf(constant: Expression): number | undefined {
    return this.#places.get(constant);
  }

  /** Which word of the arguments leads to an address, and how far past what it holds that is. */
  locate(address: number): { readonly place: number; readonly offset: number } | undefined {
    const own = this.#places.get(address);
    if (own !== undefined) return { place: own, offset: 0 };
    return this.#base === undefined ? undefined : { place: this.#argument(this.#base), offset: address - this.#base };
  }

  #argument(address: number): number {
    if (!this.#places.has(address)) this.#places.set(address, this.arguments.push(address) - 1);
    return this.#places.get(address) as number;
  }

  #register(address: number): string {
    return this.#base === undefined ? `@${this.#argument(address)}` : `:${address - this.#base}`;
  }

  #passConstant(expression: Expression | undefined): void {
    if (expression?.kind !== "constant" || expression.type !== "u64" || this.#places.has(expression)) return;
    const value = expression.value as bigint;
    this.#places.set(expression, this.arguments.push(lowOf(value), highOf(value)) - 2);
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
        if (this.#base !== undefined) for (const input of inputsOf(statement.value)) this.#passConstant(input);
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
      return `${typeof place.name === "string" || place.name === 31 ? place.name : ""}${this.#register(address)} ${place.type}`;
    }
    const { file, type, displacement, element, elementBytes, rowStep, rows } = place;
    const base = displacement ? this.#cpu.za : address;
    const start = `${file}${this.#register(base)}+${address - base}+${this.#of(displacement, ONE_LANE)}`;
    return `${start} ${type} ${elementBytes} ${rowStep} ${rows} [${lanes.map((lane) => element(lane))}]`;
  }

  #access({ address, count, group, when }: Access): string {
    const isSum = address.kind === "computation" && address.operation.name === "add" && !address.varies;
    if (isSum) this.#passConstant(address.operands[1]);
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
        return `counter${this.#register(this.#cpu.readP(expression.number))} ${expression.elementBytes} [${lanes}]`;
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
