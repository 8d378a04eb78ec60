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
}

/** Bits, which have no name, or a piece of a field. `to` is absent unless the piece says which bits it holds. */
interface Token {
  readonly name: string | undefined;
  readonly width: number;
  readonly bits: number;
  readonly to: number | undefined;
  /** Whether a word must have these bits to be the instruction. */
  readonly isFixed: boolean;
}

const FIELD = /^([A-Za-z]\w*)(?::(\d+)|\[(\d+)(?::(\d+))?\])$/;
const BITS = /^(?:[01]*|x+|\([01]*\))$/;

/** Thousands of rows are made of a few hundred tokens. */
const tokens = new Map<string, Token>();

function readToken(text: string): Token {
  const match = FIELD.exec(text);
  let token: Token;
  if (match) {
    const to = match[2] ? undefined : Number(match[4] ?? match[3]);
    const width = to === undefined ? Number(match[2]) : Number(match[3]) - to + 1;
    token = { name: match[1], width, bits: 0, to, isFixed: false };
  } else if (BITS.test(text)) {
    const digits = text.replace(/[()]/g, "").replaceAll("x", "0");
    const isFixed = digits === text;
    token = { name: undefined, width: digits.length, bits: Number.parseInt(digits, 2) | 0, to: undefined, isFixed };
  } else throw new Error(`"${text}" in its encoding is neither bits nor a field such as Zn:5 or imm[1:0]`);
  tokens.set(text, token);
  return token;
}

/**
 * Reads a bit row, from bit 31 down: `0110` is fixed and `Zn:5` is a field. The pieces of a split field
 * join from left to right, unless each says which bits it holds, as `imm[1:0]` does. Decoding looks neither
 * at ignored bits, `xx`, nor at those that should be zero or one, `(00)` and `(11)`.
 */
export function parseEncoding(row: string): Encoding {
  const texts = row.split(" ");
  let mask = 0;
  let value = 0;
  let position = 32;
  for (let index = 0; index < texts.length; index++) {
    const { width, bits, isFixed } = tokens.get(texts[index]) ?? readToken(texts[index]);
    position -= width;
    if (isFixed && width > 0) {
      mask |= (-1 >>> (32 - width)) << position;
      value |= bits << position;
    }
  }
  if (position !== 0) throw new Error(`its encoding has ${32 - position} bits, not 32`);
  return { mask: mask >>> 0, value: value >>> 0 };
}

/** The bits that should be one, which assembling sets and decoding does not ask for. */
export function shouldBeOne(row: string): number {
  let ones = 0;
  let position = 32;
  for (const text of row.split(" ")) {
    const { width, bits, isFixed } = tokens.get(text) ?? readToken(text);
    position -= width;
    if (!isFixed) ones |= bits << position;
  }
  return ones >>> 0;
}

export function fieldsOf(row: string): Map<string, Field> {
  const fields = new Map<string, Field>();
  let from = 32;
  for (const text of row.split(" ")) {
    const { name, width, to } = tokens.get(text) ?? readToken(text);
    from -= width;
    if (name === undefined) continue;
    const field = fields.get(name) ?? { width: 0, slices: [] };
    if (to === undefined) for (const slice of field.slices) slice.to += width;
    field.slices.push({ from, to: to ?? 0, width });
    field.width += width;
    fields.set(name, field);
  }
  return fields;
}

export function extract({ slices }: Field, word: number): number {
  let bits = 0;
  for (let at = 0; at < slices.length; at++) {
    const { from, to, width } = slices[at];
    bits |= ((word >>> from) & (-1 >>> (32 - width))) << to;
  }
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
