import { fromFpcr } from "@bfsim/bfloat16/arm";
import type { Cpu } from "@bfsim/state";
import type { Assignment, Condition, Controls, Expression } from "./expression.js";
import type { Bits, Lanes, ZaGroup } from "./views.js";

export interface Part extends Assignment {
  readonly count: number;
}

/** Some assignments, worked out for one CPU in one configuration. */
export class Plan {
  readonly cpu: Cpu;
  readonly parts: readonly Part[];
  readonly controls: Controls;
  /** 1, unless the results go to a tile. */
  readonly rows: number;
  /** Of all rows. */
  readonly laneCount: number;
  /** The ZA vector group that it uses, and the index in `cpu.words` of the register that selects it. */
  group: ZaGroup | undefined;
  selectorIndex = 0;
  readonly #addresses = new Map<Lanes | Bits, number>();
  readonly #groupUses: { readonly member: number; readonly written: boolean }[] = [];

  constructor(cpu: Cpu, assignments: readonly Assignment[]) {
    const [{ to }] = assignments;
    const inZa = to.file !== "z";
    const environment = fromFpcr(cpu.fpcr);
    environment.defaultNaN ||= inZa;
    this.cpu = cpu;
    this.controls = { environment, fpmr: cpu.fpmr, inZa };
    this.rows = to.file === "tile" ? cpu.streamingBytes / to.elementBytes : 1;
    this.parts = assignments.map((part) => {
      if (part.to.format !== part.value.format)
        throw new Error(`cannot put ${part.value.format} in ${part.to.format} lanes`);
      if (part.to.file !== to.file)
        throw new Error("the results of one instruction go to Z, to tiles, or to one ZA group");
      const count = part.count ?? countLanes(part.to, inZa ? cpu.streamingBytes : cpu.vectorBytes);
      return { to: part.to, value: part.value, when: part.when, count, clearFrom: part.clearFrom };
    });
    this.laneCount = this.rows * this.parts.reduce((sum, { count }) => sum + count, 0);
    for (const { value, when } of assignments) {
      this.#visit(value);
      if (when) this.#visit(when);
    }
    for (const part of assignments) this.#use(part.to, true);
  }

  /** Where a view's register starts: for a tile its first row, and for a ZA group as if the selection were 0. */
  addressOf(view: Lanes | Bits): number {
    return this.#addresses.get(view) as number;
  }

  /** How many bytes further on each row's lanes are. */
  rowBytes(view: Lanes): number {
    return view.elementBytes * (view.file === "tile" ? this.cpu.streamingBytes : view.rowStep);
  }

  /** The mask that takes selector + offset to the group's first vector. */
  get selectionMask(): number {
    return this.group ? this.cpu.streamingBytes / this.group.count - this.group.span : 0;
  }

  /** The first vector of the ZA group, by the selector's present value. */
  get selection(): number {
    return this.group ? (this.cpu.words[this.selectorIndex] + this.group.offset) & this.selectionMask : 0;
  }

  /** Tells a watcher which ZA vectors the group is about to use. Those are not known when binding. */
  reportGroup(): void {
    for (const { member, written } of this.#groupUses) {
      if (written) this.cpu.writeZa(this.selection + member);
      else this.cpu.readZa(this.selection + member);
    }
  }

  #visit(node: Expression | Condition): void {
    const { kind } = node;
    if (kind === "lanes" || kind === "bits") this.#use(node, false);
    else if (kind === "computation" || kind === "selection") {
      if (kind === "selection") this.#visit(node.condition);
      for (const operand of node.operands) this.#visit(operand);
    } else if ("conditions" in node) for (const condition of node.conditions) this.#visit(condition);
  }

  #use(view: Lanes | Bits, written: boolean): void {
    const { cpu } = this;
    const { file, number } = view;
    if (file === "p") this.#addresses.set(view, cpu.readP(number));
    else if (file === "z") this.#addresses.set(view, written ? cpu.writeZ(number) : cpu.readZ(number));
    else if (file === "tile") {
      for (let vector = number; cpu.watcher && vector < cpu.streamingBytes; vector += view.elementBytes) {
        if (written) cpu.writeZa(vector);
        else cpu.readZa(vector);
      }
      this.#addresses.set(view, cpu.za + number * cpu.streamingBytes);
    } else {
      if (this.group && this.group !== file) throw new Error("an instruction can use only one ZA group");
      if (!this.group) this.selectorIndex = cpu.readX(file.selector);
      this.group = file;
      const member = (Math.floor(number / file.span) * cpu.streamingBytes) / file.count + (number % file.span);
      this.#groupUses.push({ member, written });
      this.#addresses.set(view, cpu.za + member * cpu.streamingBytes);
    }
  }
}

function countLanes({ element, elementBytes }: Lanes, vectorBytes: number): number {
  const elements = vectorBytes / elementBytes;
  let count = elements;
  while (count > 0 && element(count - 1) >= elements) count--;
  return count;
}
