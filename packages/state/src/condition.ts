/**
 * An A64 condition code (0 is EQ) as a truth table. It holds when bit `nzcv >>> 28` of the result is set,
 * so an instruction tests it with one shift.
 */
export function conditionTable(condition: number): number {
  let table = 0;
  for (let flags = 0; flags < 16; flags++) {
    const [n, z, c, v] = [8, 4, 2, 1].map((bit) => (flags & bit) !== 0);
    const holds = [z, c, n, v, c && !z, n === v, n === v && !z, true][condition >> 1];
    const inverted = (condition & 1) === 1 && condition !== 15;
    if (holds !== inverted) table |= 1 << flags;
  }
  return table;
}
