import {
  bytesOf,
  type Expression,
  isFloat,
  type Lanes,
  type Operation,
  type Register,
  type Statement,
} from "@bfsim/behaviour";
import {
  type Access,
  type Assignment,
  type Branch,
  forEachExpression,
  isBuiltIn,
  laneCount,
  rowsOf,
} from "@bfsim/behaviour/internal";
import { SP } from "@bfsim/state";
import { flagOperands } from "./lowering/statements.js";
import { FlagsKind } from "./workspace-layout.js";

/** A set of the registers that regions keep in locals: X0 to X30, SP as bit 31, and then Z0 to Z31. */
export type RegisterSet = bigint;

export const ALL_REGISTERS: RegisterSet = (1n << 64n) - 1n;

export function generalIndex(name: number): number {
  return name === SP ? 31 : name;
}

/** An access of a fixed size at a fixed distance from a general register. */
export interface BasedAccess {
  readonly access: Access;
  readonly base: number;
  readonly offset: number;
  readonly size: number;
  readonly isStore: boolean;
}

/** What must be known of an instruction before its code is made. */
export interface Traits {
  readonly statements: readonly Statement[];
  /** Whether only the interpreter can run it, and it may do anything. */
  readonly isOpaque: boolean;
  readonly branch: Branch | undefined;
  readonly written: RegisterSet;
  /** The Z registers that it may leave other than zero above 128 bits. */
  readonly upperWritten: readonly number[];
  /** How it leaves NZCV, if it writes that. */
  readonly flagsKind: number | undefined;
  readonly setsFpsr: boolean;
  readonly floatOperations: readonly Operation[];
  readonly hasConditionalAccess: boolean;
  /** For a branch that also stores or tests many registers, as a checked call does: that part, and the rest. */
  readonly parts: { readonly bulk: readonly Statement[]; readonly rest: readonly Statement[] } | undefined;
  /** Whether its code is long enough to be a kernel, which all instructions of its shape share. */
  readonly isLong: boolean;
  /** Whether it is long only in that its code is slow to make, so that a busy region does better to hold that itself. */
  readonly isWorthInlining: boolean;
  readonly based: BasedAccess | undefined;
  /** The general registers that it sets to themselves plus a constant. */
  readonly increments: ReadonlyMap<number, number>;
}

/** In 16-byte chunks times expressions. A kernel's call costs about as much as this much work. */
const LONGEST_INLINE = 48;
const WIDEST_INLINE_FLOATS = 64;
const MOST_READS = 10;
const GREATEST_OFFSET = 1n << 20n;

const OPAQUE: Traits = {
  statements: [],
  isOpaque: true,
  branch: undefined,
  written: ALL_REGISTERS,
  upperWritten: [],
  flagsKind: FlagsKind.settled,
  setsFpsr: true,
  floatOperations: [],
  hasConditionalAccess: false,
  parts: undefined,
  isLong: false,
  isWorthInlining: false,
  based: undefined,
  increments: new Map(),
};

const known = new WeakMap<readonly Statement[], Traits>();

export function traitsOf(statements: readonly Statement[] | undefined, vectorBytes: number): Traits {
  if (!statements || statements.some(({ kind }) => kind === "helper")) return OPAQUE;
  const traits = known.get(statements) ?? study(statements, vectorBytes);
  known.set(statements, traits);
  return traits;
}

/** A register and a constant, if an address is their sum or difference. */
export function baseAndOffset(address: Expression): [base: number, offset: number] | undefined {
  if (address.type !== "u64") return undefined;
  if (address.kind === "register")
    return typeof address.name === "number" && address.name !== 31 ? [address.name, 0] : undefined;
  if (address.kind !== "computation" || !isBuiltIn(address.operation)) return undefined;
  const { name } = address.operation;
  const [first, second] = address.operands;
  if ((name !== "add" && name !== "sub") || second.kind !== "constant") return undefined;
  const [inner, distance] = [baseAndOffset(first), BigInt.asIntN(64, second.value as bigint)];
  if (!inner || distance > GREATEST_OFFSET || distance < -GREATEST_OFFSET) return undefined;
  return [inner[0], inner[1] + Number(name === "add" ? distance : -distance)];
}

function study(statements: readonly Statement[], vectorBytes: number): Traits {
  const floatOperations: Operation[] = [];
  const accesses: [Access, number, boolean][] = [];
  let [expressions, registers, bytes, isPlain] = [0, 0, 0, true];
  forEachExpression(statements, (expression) => {
    if (expression.varies) expressions++;
    if (expression.kind === "register") registers++;
    if (expression.kind === "load") accesses.push([expression, bytesOf(expression.type), false]);
    if (expression.kind === "reduction")
      bytes = Math.max(bytes, expression.count * (expression.type === "u32" ? 1 : bytesOf(expression.type)));
    const isOperation = expression.kind === "computation" && expression.operation.name !== "reinterpret";
    if (isOperation && [expression.type, ...expression.operation.operands].some(isFloat))
      floatOperations.push(expression.operation);
    const isSimple =
      ["constant", "register", "selection"].includes(expression.kind) ||
      (expression.kind === "computation" && isBuiltIn(expression.operation));
    isPlain &&= isSimple && bytesOf(expression.type) <= 8 && !isFloat(expression.type);
  });

  let written = 0n;
  let flagsKind: number | undefined;
  const upperWritten: number[] = [];
  const increments = new Map<number, number>();
  for (const statement of statements) {
    if (statement.kind === "store") accesses.push([statement, bytesOf(statement.value.type), true]);
    if (statement.kind !== "assignment") continue;
    const { to, value, when } = statement;
    if (to.kind === "lanes") {
      const reach = reachOf(to, vectorBytes);
      bytes = Math.max(bytes, reach);
      if (to.file === "z") written |= 1n << BigInt(32 + to.number);
      if (to.file === "z" && reach > 16) upperWritten.push(to.number);
    } else if (to.name === "nzcv") {
      const operands =
        isPlain && flagsKind === undefined && statements.every(isToRegister) ? flagOperands(statement) : undefined;
      const isSubtraction = value.kind === "computation" && value.operation.name === "flagsOfSub";
      flagsKind = operands
        ? (bytesOf(operands[0].type) === 4 ? FlagsKind.add32 : FlagsKind.add64) + Number(isSubtraction)
        : FlagsKind.settled;
    } else if (typeof to.name === "number" && to.name !== 31) {
      const bit = 1n << BigInt(generalIndex(to.name));
      const sum = when || written & bit ? undefined : baseAndOffset(value);
      if (sum?.[0] === to.name) increments.set(to.name, sum[1]);
      else increments.delete(to.name);
      written |= bit;
    }
  }
  for (const [{ count, group }, size] of accesses) bytes = Math.max(bytes, count * group * size);
  const branch = statements.find((statement) => statement.kind === "branch");
  const hasConditionalAccess = accesses.some(([{ when }]) => when);
  // With every element active, a load or a store is short however it is described.
  const work = Math.ceil(bytes / 16) * (hasConditionalAccess && !accesses[0][0].address.varies ? 2 : expressions);
  const isBig = rowsOf(statements) > 1 || (bytes > 16 && work > LONGEST_INLINE);
  const isWideFloat = bytes > 16 && floatOperations.length > 0;
  return {
    statements,
    isOpaque: false,
    branch,
    written,
    upperWritten,
    flagsKind,
    setsFpsr: statements.some((each) => isToRegister(each) && each.to.name === "fpsr"),
    floatOperations,
    hasConditionalAccess,
    parts: branch && registers > MOST_READS ? partsOf(statements) : undefined,
    isLong: !branch && (isBig || isWideFloat),
    isWorthInlining: !branch && isWideFloat && !isBig && bytes <= WIDEST_INLINE_FLOATS,
    based: accesses.length === 1 ? basedAccess(...accesses[0]) : undefined,
    increments,
  };
}

/** The bulk runs first, so the rest must be sure to complete, and must not see what the bulk stores. */
function partsOf(statements: readonly Statement[]): Traits["parts"] {
  const isBulk = ({ kind }: Statement): boolean => kind === "store" || kind === "raise";
  const rest = statements.filter((statement) => !isBulk(statement));
  let isSimple = true;
  forEachExpression(rest, ({ kind }) => {
    isSimple &&= kind === "register" || kind === "constant";
  });
  return isSimple ? { bulk: statements.filter(isBulk), rest } : undefined;
}

function isToRegister(statement: Statement): statement is Assignment & { to: Register } {
  return statement.kind === "assignment" && statement.to.kind === "register";
}

/** How far into its register an assignment's last lane ends. */
function reachOf(to: Lanes, vectorBytes: number): number {
  const count = laneCount(to, vectorBytes);
  let last = 0;
  for (let lane = 0; lane < count; lane++) last = Math.max(last, to.element(lane));
  return (to.file === "z" ? last + 1 : count) * to.elementBytes;
}

function basedAccess(access: Access, laneBytes: number, isStore: boolean): BasedAccess | undefined {
  const sum = baseAndOffset(access.address);
  return sum && { access, base: sum[0], offset: sum[1], size: access.count * access.group * laneBytes, isStore };
}
