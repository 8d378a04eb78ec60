import { add, type Behaviour, type Expression, set, x } from "@bfsim/behaviour";

export type Writeback = "pre" | "post" | undefined;

/** An access at a base register and an offset. With writeback the base moves by the offset, before or after. */
export function atOffset(
  Rn: number,
  offset: number,
  writeback: Writeback,
  access: (address: Expression) => Behaviour,
): Behaviour {
  const moved = add(x(Rn), offset);
  return [access(writeback === "post" ? x(Rn) : moved), writeback && set(x(Rn), moved)];
}
