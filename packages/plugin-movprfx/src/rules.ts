import type { Decoded, Operands } from "@bfsim/registry";

const SIZES = ["b", "h", "s", "d"];

/** The rule that `next` breaks by following a MOVPRFX with these operands, if any. */
export function breach({ Zd, Pg, T }: Operands, next: Decoded): string | undefined {
  const { operands, instruction } = next;
  if (!instruction.prefixable)
    return `${instruction.mnemonic} in this form cannot follow movprfx: only a destructive SVE instruction can`;
  const { destination, predicate, elementBytes } = instruction.prefixable;
  if (operands[destination] !== Zd) {
    return `after movprfx, the destination must be the same: z${Zd}, not z${operands[destination]}`;
  }
  if (Object.keys(operands).some((name) => name !== destination && next.registers(name).includes(`z${Zd}`))) {
    return `after movprfx, no other source may be the destination, z${Zd}`;
  }
  if (Pg === undefined) return undefined;
  if (predicate === undefined)
    return "after a predicated movprfx, the instruction must be predicated and merging; use an unpredicated movprfx";
  if (operands[predicate] !== Pg) {
    return `after a predicated movprfx, the predicate must be the same: p${Pg}, not p${operands[predicate]}`;
  }
  const size = Math.log2(Number(typeof elementBytes === "function" ? elementBytes(operands) : elementBytes));
  return size === T
    ? undefined
    : `after a predicated movprfx, the element size must be the same: .${SIZES[T]}, not .${SIZES[size]}`;
}
