import type { Rules, Saved } from "./dwarf/call-frames.js";

const [FP, LR, SP] = [29, 30, 31];
const RET = 0xd65f_03c0;

/** What an instruction does to the stack: how far it moves SP, and which X registers it stores or loads where. */
interface StackUse {
  readonly move: number;
  readonly registers?: readonly number[];
  /** From SP as it was before. */
  readonly offset?: number;
  readonly isLoad?: boolean;
}

const signed = (word: number, low: number, bits: number): number => (word << (32 - low - bits)) >> (32 - bits);

/** A move of NaN is one that cannot be told from the instruction alone. */
function stackUseOf(word: number): StackUse | undefined {
  const [first, base] = [word & 31, (word >> 5) & 31];
  const isLoad = (word & 0x40_0000) !== 0;
  const isVector = (word & 0x400_0000) !== 0;
  const matches = (mask: number, bits: number): boolean => (word & mask) >>> 0 === bits;
  // ADD and SUB (immediate).
  if (matches(0xbf80_001f, 0x9100_001f)) {
    const amount = ((word >> 10) & 0xfff) << (word & 0x40_0000 ? 12 : 0);
    return { move: base === SP ? (word & 0x4000_0000 ? -amount : amount) : Number.NaN };
  }
  // ADD and SUB (extended register), AND (immediate), ADDVL and its kin.
  if (matches(0xbfe0_001f, 0x8b20_001f) || matches(0xff80_001f, 0x9200_001f) || matches(0xffa0_f01f, 0x0420_501f))
    return { move: Number.NaN };
  if (base !== SP) return undefined;
  // STP and LDP.
  if (matches(0x3a00_0000, 0x2800_0000)) {
    const isOfX = !isVector && word >>> 30 === 2;
    const amount = signed(word, 15, 7) * (4 << (isVector ? word >>> 30 : word >>> 31));
    const indexing = (word >> 23) & 3;
    const registers = isOfX ? [first, (word >> 10) & 31] : [];
    return { move: indexing & 1 ? amount : 0, offset: indexing === 1 ? 0 : amount, registers, isLoad };
  }
  // STR and LDR, with writeback and without.
  const registers = !isVector && word >>> 30 === 3 ? [first] : [];
  if (matches(0x3b20_0400, 0x3800_0400)) {
    const move = signed(word, 12, 9);
    return { move, offset: word & 0x800 ? move : 0, registers, isLoad };
  }
  return matches(0xff80_0000, 0xf900_0000)
    ? { move: 0, offset: 8 * ((word >> 10) & 0xfff), registers, isLoad }
    : undefined;
}

/**
 * Rules for a function that has none, from what its instructions before an address do to the stack. It takes them in
 * order, and after a RET goes on as before that epilogue. Gives nothing if SP moves in a way that it cannot follow.
 */
export function rulesFromCode(wordAt: (address: number) => number, start: number, address: number): Rules | undefined {
  let now = { depth: 0, saved: new Map<number, Saved>() };
  let deepest = now;
  for (let at = start; at < address; at += 4) {
    const word = wordAt(at);
    if (word === RET) now = deepest;
    const use = stackUseOf(word);
    if (!use) continue;
    const { move, registers = [], offset = 0, isLoad } = use;
    if (Number.isNaN(move)) return undefined;
    const saved = new Map(now.saved);
    registers.forEach((register, index) => {
      if (isLoad || saved.has(register) || (register !== FP && register !== LR)) return;
      saved.set(register, { kind: "offset", number: offset + 8 * index - now.depth });
    });
    now = { depth: now.depth - move, saved };
    if (now.depth >= deepest.depth) deepest = now;
  }
  return { frame: { register: SP, offset: now.depth }, saved: [...now.saved], returnRegister: LR };
}
