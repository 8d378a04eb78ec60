// What an instruction counts as. It all follows from the description, so no instruction is named here.
import { and, type Expression, isFloat, or, p, type Statement } from "@bfsim/behaviour";
import { type Access, forEachExpression, isBuiltIn, type Lanes, laneCount } from "@bfsim/behaviour/internal";
import type { InstructionKind } from "./counts.js";

/** Rows of lanes. A lane is active if all the conditions hold in it. */
export interface Area {
  readonly rows: number;
  readonly lanes: number;
  readonly conditions: readonly Expression[];
}

export interface Work {
  readonly kind: InstructionKind;
  /** The lanes that it works on. */
  readonly areas: readonly Area[];
  /** For each product that a lane adds, the lanes that do so. */
  readonly products: readonly Area[];
}

export const UNDESCRIBED: Work = { kind: "other", areas: [], products: [] };

function expressionsOf(nodes: readonly (Expression | Statement)[]): Expression[] {
  const found: Expression[] = [];
  forEachExpression(nodes, (each) => found.push(each));
  return found;
}

const isPredicate = (node: Expression): boolean =>
  node.kind === "counter" || (node.kind === "lanes" && node.file === "p");
const isData = (node: Expression): node is Lanes => node.kind === "lanes" && node.file !== "p";
const isVector = (node: Expression): boolean => isData(node) && node.varies && node.count !== 1;

/** Whether a condition is made of P registers and of nothing else that can change. */
function isMask(condition: Expression): boolean {
  const parts = expressionsOf([condition]);
  const isOther = (part: Expression): boolean => ["register", "load", "readable"].includes(part.kind) || isData(part);
  return condition.type === "bool" && parts.some(isPredicate) && !parts.some(isOther);
}

/** The masks that a condition needs. What else it needs, such as that a first-faulting load can be made, is left out. */
function masksIn(condition: Expression | undefined): Expression[] {
  if (!condition) return [];
  if (isMask(condition)) return [condition];
  const isConjunction = condition.kind === "computation" && condition.operation.name === "and";
  return isConjunction ? condition.operands.flatMap(masksIn) : [];
}

/** The masks outside which a value is only a filling, such as the zero of `/z`. */
function zeroingMasks(value: Expression): Expression[] {
  if (value.kind === "selection") return value.operands[2].kind === "constant" ? masksIn(value.operands[0]) : [];
  return value.kind === "computation" && value.operands.length === 1 ? zeroingMasks(value.operands[0]) : [];
}

/** The pairs of factors whose products one operation adds. */
function factorsIn(node: Expression): (readonly Expression[])[] {
  if (node.kind !== "computation" || !isBuiltIn(node.operation)) return [];
  const { name } = node.operation;
  if (/^(mul|dot)add|^dot$/.test(name)) {
    const factors = node.operands.slice(name === "dot" ? 0 : 1);
    const ways = factors.length / 2;
    return factors.slice(0, ways).map((factor, way) => [factor, factors[ways + way]]);
  }
  if (name !== "add" && name !== "sub") return [];
  return node.operands.flatMap((term) =>
    term.kind === "computation" && term.operation.name === "mul" ? [term.operands] : [],
  );
}

/** Products of general registers and constants are left out, since they mostly make addresses and indices. */
function productsIn(value: Expression, area: Area): Area[] {
  return expressionsOf([value])
    .flatMap(factorsIn)
    .filter((pair) => pair.every((factor) => expressionsOf([factor]).some(isData)))
    .map((pair) => ({ ...area, conditions: [...area.conditions, ...pair.flatMap(zeroingMasks)] }));
}

function kindOf(statements: readonly Statement[], read: Expression[], written: Expression[]): InstructionKind {
  const has = (kind: Statement["kind"]): boolean => statements.some((each) => each.kind === kind);
  const used = [...read, ...written];
  if (has("branch")) return "branch";
  if (has("store")) return "store";
  if (read.some(({ kind }) => kind === "load")) return "load";
  if (has("helper") || written.length === 0) return "other";
  if (used.some((each) => isData(each) && each.file !== "z")) return "za";
  if (used.some(isVector)) return "vector";
  if (used.some((each) => isData(each) || isFloat(each.type))) return "float";
  return used.some(isPredicate) ? "predicate" : "integer";
}

/** An integer outer product has no condition on its lanes, only on its factors. A lane is active if a product is. */
function anyProduct(products: readonly Area[]): Expression[] {
  if (products.length === 0 || products.some(({ conditions }) => conditions.length === 0)) return [];
  const each = products.map(({ conditions }) => conditions.reduce((a, b) => and(a, b)));
  return [each.reduce((a, b) => or(a, b))];
}

export function workOf(statements: readonly Statement[], vectorBytes: number): Work {
  const read = expressionsOf(statements);
  const assignments = statements.filter((each) => each.kind === "assignment");
  const written = assignments.map(({ to }) => to);
  const kind = kindOf(statements, read, written);
  const row = (lanes: number, conditions: readonly Expression[]): Area => ({ rows: 1, lanes, conditions });
  if (kind === "load" || kind === "store") {
    const accesses: Access[] = [...read, ...statements].filter((each) => each.kind === "load" || each.kind === "store");
    const ofVectors = [...read, ...written].some(isVector) ? accesses.filter(({ count }) => count > 1) : [];
    const areas = ofVectors.map(({ count, when }) => row(count, masksIn(when)));
    // A load that broadcasts one element has no area yet. It is counted below, by the lanes that it writes.
    if (areas.length > 0) return { kind, areas, products: [] };
  }

  const [areas, products]: Area[][] = [[], []];
  for (const { to, value, when } of assignments) {
    if (!isData(to)) continue;
    const area = {
      rows: to.rows,
      lanes: laneCount(to, vectorBytes),
      conditions: [...masksIn(when), ...zeroingMasks(value)],
    };
    const own = productsIn(value, area);
    products.push(...own);
    if (isVector(to)) areas.push(area.conditions.length > 0 ? area : { ...area, conditions: anyProduct(own) });
  }
  // A comparison or a reduction writes no vector, so its lanes are those that it reads.
  const source = read.find(isVector) as Lanes | undefined;
  const governing = read.find((each) => each.kind === "lanes" && each.file === "p" && each.type === "bool") as Lanes;
  if (areas.length === 0 && source && governing) {
    const { number, elementBytes } = governing;
    areas.push(row(vectorBytes / elementBytes, [p(number, elementBytes)]));
  }
  return { kind, areas, products };
}
