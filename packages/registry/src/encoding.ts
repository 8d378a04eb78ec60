/** `width` bits of a word, from bit `from` up, which are the bits of a field from bit `to` up. */
interface Slice {
  readonly from: number;
  to: number;
  readonly width: number;
}

export interface Field {
  width: number;
  readonly slices: Slice[];
}

export interface Encoding {
  /** A word has this encoding if `word & mask` is `value`. Both are unsigned. */
  readonly mask: number;
  readonly value: number;
  readonly fields: ReadonlyMap<string, Field>;
}

const FIELD = /^([A-Za-z]\w*)(?::(\d+)|\[(\d+)(?::(\d+))?\])$/;

/**
 * Reads a bit row, from bit 31 down: `0110` is fixed and `Zn:5` is a field. The pieces of a split field
 * join from left to right, unless each says which bits it holds, as `imm[1:0]` does.
 */
export function parseEncoding(row: string): Encoding {
  const fields = new Map<string, Field>();
  let mask = 0;
  let value = 0;
  let position = 32;
  for (const token of row.split(" ")) {
    if (token === "") continue;
    if (token[0] <= "1" && /^[01]+$/.test(token)) {
      position -= token.length;
      mask |= (2 ** token.length - 1) << position;
      value |= Number.parseInt(token, 2) << position;
      continue;
    }
    const match = FIELD.exec(token);
    if (!match) throw new Error(`"${token}" in its encoding is neither bits nor a field such as Zn:5 or imm[1:0]`);
    const to = match[2] ? 0 : Number(match[4] ?? match[3]);
    const width = match[2] ? Number(match[2]) : Number(match[3]) - to + 1;
    const field = fields.get(match[1]) ?? { width: 0, slices: [] };
    if (match[2]) for (const slice of field.slices) slice.to += width;
    position -= width;
    field.slices.push({ from: position, to, width });
    field.width += width;
    fields.set(match[1], field);
  }
  if (position !== 0) throw new Error(`its encoding has ${32 - position} bits, not 32`);
  for (const [name, field] of fields) {
    if (field.slices.length > 1 || field.slices[0].to > 0) checkWhole(name, field);
  }
  return { mask: mask >>> 0, value: value >>> 0, fields };
}

function checkWhole(name: string, field: Field): void {
  if (extract(field, -1) !== 2 ** field.width - 1) throw new Error(`the pieces of ${name} overlap or leave a gap`);
}

export function extract({ slices }: Field, word: number): number {
  let bits = 0;
  for (const { from, to, width } of slices) bits |= ((word >>> from) & (-1 >>> (32 - width))) << to;
  return bits;
}

/** The word that has `bits` in this field and zeros elsewhere. */
export function deposit({ slices }: Field, bits: number): number {
  let word = 0;
  for (const { from, to, width } of slices) word |= ((bits >>> to) & (-1 >>> (32 - width))) << from;
  return word;
}

/** Several fields as one, with the first at the top. */
export function concatenate(fields: readonly Field[]): Field {
  return fields.reduce((high, low) => ({
    width: high.width + low.width,
    slices: [...high.slices.map((slice) => ({ ...slice, to: slice.to + low.width })), ...low.slices],
  }));
}
