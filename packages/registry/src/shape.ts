/** Lower-case operands with no numbers or spaces, which tells a mnemonic's forms apart: `z.h,{z.s},#`. */
export function shapeOf(operands: string): string {
  return operands
    .replace(/\s+/g, "")
    .replace(/\{([^,}-]*)[^}]*\}/g, "{$1}")
    .replace(/(?<=[\w}])\[[^\]]*\]/g, "[]")
    .replace(/(?<=,)(?:#|-?\d)[^,\]]*/g, "#")
    .replace(/\b(?:([bdhpqsvwxz])\d+|([wx])zr)\b/g, "$1$2")
    .replace(/\bsp\b/g, "x");
}
