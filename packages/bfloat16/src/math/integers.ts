// Every step here is exact on doubles that hold bfloat16 values.

export function roundAway(x: number): number {
  return Math.sign(x) * Math.round(Math.abs(x));
}

export function roundEven(x: number): number {
  return Math.abs(x % 2) === 0.5 ? Math.trunc(x) : roundAway(x);
}

export function fmod(x: number, y: number): number {
  return x % y;
}

export function remainder(x: number, y: number): number {
  const divisor = Math.abs(y);
  // Taking out an even multiple leaves a quotient of 0, 1 or 2, and the same choice at a tie.
  const rest = x % (2 * divisor);
  const size = Math.abs(rest);
  if (2 * size <= divisor) return rest;
  return Math.sign(rest) * (size - (2 * size < 3 * divisor ? divisor : 2 * divisor));
}
