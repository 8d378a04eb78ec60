// What the description of an instruction says of the types of its lanes.
import { bytesOf, type Expression, isFloat, isSigned, type Statement } from "@bfsim/behaviour";
import { isBuiltIn, lanesRead, lanesWritten } from "@bfsim/behaviour/internal";
import type { LaneFormat } from "@bfsim/state";

/** One register that an instruction writes. `za` stands for any part of ZA. */
export interface LaneWrite {
  readonly register: string;
  readonly elementBytes: number;
  /** The type of its result. Without one, it only moves bits. */
  readonly format?: LaneFormat;
  /** Whether it is an integer only for want of anything better, as an immediate is. */
  readonly isGuess?: boolean;
  /** The registers whose type it keeps, if it moves bits. */
  readonly sources: readonly string[];
}

export interface LaneEffects {
  /** The registers that it computes with. */
  readonly reads: readonly { readonly register: string; readonly format: LaneFormat }[];
  readonly writes: readonly LaneWrite[];
}

const BITWISE = new Set(["reinterpret", "and", "or", "xor", "not"]);
/** These give the same bits for signed and unsigned operands, so an unsigned type says nothing of what is meant. */
const SIGNLESS = new Set([...BITWISE, "add", "sub", "mul", "shiftLeft"]);

function nameOf(expression: Expression): string {
  return expression.kind === "computation" && isBuiltIn(expression.operation) ? expression.operation.name : "";
}

/** The expressions whose bits end up in a value, past whatever picks, masks or rearranges them. */
function originsOf(value: Expression): Expression[] {
  const seen = new Set([value]);
  const origins: Expression[] = [];
  for (const each of seen) {
    let inputs: readonly Expression[] | undefined;
    if (each.kind === "selection") inputs = each.operands.slice(1);
    else if (each.kind === "lookUp" || each.kind === "acrossLanes")
      inputs = each.operands.filter(({ type }) => type === each.type).slice(0, 1);
    else if (each.kind === "rearrangement" || (each.kind === "computation" && BITWISE.has(nameOf(each))))
      inputs = each.operands;
    for (const input of inputs ?? []) seen.add(input);
    if (!inputs) origins.push(each);
  }
  return origins;
}

function dependsOnSign(value: Expression): boolean {
  return originsOf(value).some((origin) => {
    if (origin.kind === "reduction")
      return typeof origin.by === "string" || !SIGNLESS.has(origin.by.name) || dependsOnSign(origin.operands[0]);
    if (origin.kind !== "computation") return false;
    const [first] = origin.operands;
    if (nameOf(origin) !== "resize") return !SIGNLESS.has(nameOf(origin)) || origin.operands.some(dependsOnSign);
    if (first.type === "bool") return false;
    return bytesOf(first.type) < bytesOf(origin.type) ? !isSigned(first.type) : dependsOnSign(first);
  });
}

function signedIf(isSignless: boolean, type: string): LaneFormat {
  return (isSignless ? type.replace("u", "i") : type) as LaneFormat;
}

export function effectsOf(statements: readonly Statement[]): LaneEffects {
  const reads: LaneEffects["reads"][number][] = [];
  const writes: LaneWrite[] = [];
  for (const statement of statements) {
    if (statement.kind !== "assignment") continue;
    const { to, value } = statement;
    const origins = originsOf(value);
    const computed = origins.filter(({ kind }) => kind === "computation" || kind === "reduction");
    const isSignless = !dependsOnSign(value);
    for (const { register, type } of lanesRead(computed)) {
      if (type !== "bool" && bytesOf(type) <= 8) reads.push({ register, format: signedIf(isSignless, type) });
    }
    if (to.kind !== "lanes" || to.file === "p") continue;
    const [{ register, elementBytes }] = lanesWritten([statement]);
    const moved = origins.filter(({ kind, type }) => kind === "lanes" && type !== "bool");
    const sources = lanesRead(moved).map((use) => use.register);
    const type = [to, ...origins].find((each) => isFloat(each.type))?.type ?? to.type;
    const format = signedIf(isSignless, type);
    const isMove = moved.length > 0 || origins.some(({ kind }) => kind === "load");
    if (elementBytes > 8) writes.push({ register, elementBytes, sources });
    else if (isFloat(type) || computed.length > 0) writes.push({ register, elementBytes, format, sources: [] });
    else if (isMove) writes.push({ register, elementBytes, sources });
    // ZERO clears ZA and ZT0 for lanes of any type.
    else if (to.file === "z") writes.push({ register, elementBytes, format, isGuess: true, sources });
  }
  return { reads, writes };
}
