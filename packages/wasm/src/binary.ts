// Integers and vectors as the WebAssembly binary format spells them (core specification, section 5).

export function unsigned(value: number): number[] {
  const bytes = [];
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

export function signed(value: number): number[] {
  const bytes = [];
  let rest = value;
  for (; rest < -0x40 || rest >= 0x40; rest >>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest & 0x7f);
  return bytes;
}

export function signedLong(value: bigint): number[] {
  if (value >= -0x8000_0000n && value < 0x8000_0000n) return signed(Number(value));
  const low = Number(value & 0xfff_ffffn);
  return [0, 7, 14, 21].map((shift) => ((low >> shift) & 0x7f) | 0x80).concat(signedLong(value >> 28n));
}

export function sized(bytes: readonly number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

export function vector(items: readonly (readonly number[])[]): number[] {
  return unsigned(items.length).concat(...items);
}

export function name(text: string): number[] {
  return sized(Array.from(text, (letter) => letter.charCodeAt(0)));
}
