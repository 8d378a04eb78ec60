// Integers and vectors as the WebAssembly binary format spells them (core specification, section 5).

/** This and `signed` add to the end of `bytes`, and give that. */
export function unsigned(value: number, bytes: number[] = []): number[] {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

export function signed(value: number, bytes: number[] = []): number[] {
  let rest = value;
  for (; rest < -0x40 || rest >= 0x40; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

export function signedLong(value: bigint, bytes: number[]): number[] {
  if (value >= -0x8000_0000n && value < 0x8000_0000n) return signed(Number(value), bytes);
  const low = Number(value & 0xfff_ffffn);
  for (let shift = 0; shift < 28; shift += 7) bytes.push(((low >> shift) & 0x7f) | 0x80);
  return signedLong(value >> 28n, bytes);
}

type Piece = number | ArrayLike<number>;

export function joined(pieces: readonly Piece[]): Uint8Array<ArrayBuffer> {
  let length = 0;
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    length += typeof piece === "number" ? 1 : piece.length;
  }
  const bytes = new Uint8Array(length);
  for (let index = 0, to = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    if (typeof piece === "number") bytes[to++] = piece;
    else if (piece.length < 32) for (let at = 0; at < piece.length; at++) bytes[to++] = piece[at];
    else {
      bytes.set(piece, to);
      to += piece.length;
    }
  }
  return bytes;
}

/** A section of a module: its id, its size, and a vector of items. */
export function section(id: number, count: number, pieces: readonly Piece[]): Piece[] {
  const contents = joined([unsigned(count), ...pieces]);
  return [unsigned(contents.length, [id]), contents];
}

export function sized(bytes: readonly number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

export function name(text: string): number[] {
  return sized(Array.from(text, (letter) => letter.charCodeAt(0)));
}
