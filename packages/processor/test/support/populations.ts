// Lane values on each side of the limits that compiled code has. One hard lane sends a whole vector to the next path,
// so a guard that is too wide shows only when all lanes lie past it: most populations keep to a narrow band.

export function randomSource(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const pick = (random, items) => items[random(items.length)];

/** `limits` are the exponents at which a guard, or the product or quotient of two such values, changes sides. */
const FORMATS = {
  e5m2: { exponentBits: 5, fractionBits: 2, limits: [-14, -8, 7, 9, 15] },
  e4m3: { exponentBits: 4, fractionBits: 3, limits: [-6, -3, 7, 8] },
  f16: { exponentBits: 5, fractionBits: 10, limits: [-14, -12, -7, -6, 7, 8, 10, 15] },
  bf16: { exponentBits: 8, fractionBits: 7, limits: [-126, -116, -103, -75, -63, -60, -51, -14, 8, 15, 60, 63, 126] },
  f32: {
    exponentBits: 8,
    fractionBits: 23,
    limits: [-126, -125, -103, -75, -63, -60, -25, -14, -6, 8, 15, 23, 31, 32, 60, 63, 64, 125, 126, 127],
  },
  f64: {
    exponentBits: 11,
    fractionBits: 52,
    limits: [-1022, -950, -900, -511, -450, -126, -14, 15, 31, 32, 52, 63, 64, 127, 500, 512, 1000, 1022, 1023],
  },
};

/** Each is made for a format, and gives an exponent field and a kind of fraction for each lane. */
const POPULATIONS = {
  // As trained weights are: magnitudes from 1/16 to 4, and one zero in 32.
  ordinary:
    (random, { bias }) =>
    () =>
      random(32) ? [bias - 4 + random(6), "any"] : [0, "zero"],
  // Few distinct values, so that sums cancel, tie and are exact.
  coarse: (random, { bias, fractionBits }) => {
    const fields = [bias, bias, bias - 1, bias + 1, Math.max(bias - fractionBits - 1, 0)];
    return () => (random(6) ? [pick(random, fields), pick(random, ["zero", "sparse", "low"])] : [0, "zero"]);
  },
  // A product just beside half of the addend's last place is where rounding twice goes wrong.
  nearTies: (random, { bias, fractionBits }, register) => {
    const field = Math.min(bias + pick(random, [0, 0, fractionBits + 1, fractionBits + 2]), 2 * bias);
    const fraction = field > bias ? "any" : register % 2 ? "low" : "high";
    return () => [fraction === "high" ? field - 1 : field, fraction];
  },
  // Products that are tiny before rounding and not after, which FPCR.AH tells apart.
  nearTiny:
    (_, { bias }, register) =>
    () =>
      register % 2 ? [1, "low"] : [bias - 1, "high"],
  // Huge products that cancel, beside tiny ones.
  extremes:
    (random, { bias }) =>
    () =>
      random(2) ? [2 * bias, "zero"] : [0, "low"],
  spread:
    (random, { bias }) =>
    () => [bias + random(Math.min(bias, 100)) - Math.min(bias >> 1, 50), "any"],
  halfZero:
    (random, { bias }) =>
    () =>
      random(2) ? [bias + random(3), "sparse"] : [0, "zero"],
  band: (random, { bias, limit }) => {
    const field = Math.max(pick(random, [bias + limit, bias + limit, bias + limit - 1, bias]), 0);
    const fractions = pick(random, [["any"], ["zero", "low"], ["high"], ["sparse"]]);
    return () => (random(16) ? [field, pick(random, fractions)] : [0, "zero"]);
  },
  subnormal: (random, { bias }) => {
    const fields = pick(random, [[0], [0, 1], [bias, bias - 1]]);
    return () => [pick(random, fields), pick(random, ["any", "low", "high"])];
  },
  notFinite:
    (random, { bias }) =>
    () => [pick(random, [0, bias, 2 * bias + 1, 2 * bias + 1]), pick(random, ["zero", "zero", "any"])],
  oneHard:
    (random, { bias }) =>
    () =>
      random(12)
        ? [bias + random(3), "any"]
        : [pick(random, [0, 2 * bias, 2 * bias + 1]), pick(random, ["zero", "low", "high"])],
  any:
    (random, { bias }) =>
    () => [random(2 * bias + 2), pick(random, ["any", "zero", "low", "high"])],
};

export const populationNames = Object.keys(POPULATIONS);

/** Up to 32 bits of a fraction. `isLast` says whether they are its lowest. */
function fractionPart(random, kind, bits, isLast) {
  const size = 2 ** bits;
  if (kind === "any") return random(size);
  if (kind === "sparse") return random(2) * 2 ** random(bits);
  const low = isLast && kind !== "zero" ? random(3) : 0;
  return kind === "high" ? size - 1 - low : low;
}

function writeLane(view, at, size, high, low) {
  if (size === 1) view.setUint8(at, high);
  else if (size === 2) view.setUint16(at, high, true);
  else view.setUint32(at + size - 4, high, true);
  if (size === 8) view.setUint32(at, low, true);
}

/**
 * Fills some bytes with lanes of a floating-point format, or else of an integer type. `band` is from 0 to 1, and
 * chooses the limit that all the registers of a trial share.
 */
export function fillLanes(view, start, length, type, { random, population, band, register }) {
  const format = FORMATS[type];
  if (!format) {
    const size = Math.min(Number(type.slice(1)) / 8 || 1, 8);
    const isSmall = population === "ordinary" || random(3) === 0;
    const word = () =>
      pick(random, [random(2 ** 32), random(2 ** random(32)), 2 ** random(32) - random(2), 0x8080_8080, 0x8000, -1]);
    for (let at = start; at < start + length; at += size) {
      const small = random(24) - (type[0] === "i" ? 12 : 0);
      writeLane(view, at, size, isSmall ? (size === 8 ? small >> 31 : small) : word(), isSmall ? small : word());
    }
    return;
  }
  const { exponentBits, fractionBits, limits } = format;
  const size = (1 + exponentBits + fractionBits) / 8;
  const bias = 2 ** (exponentBits - 1) - 1;
  const limit = limits[Math.floor(band * limits.length)];
  const next = POPULATIONS[population](random, { bias, fractionBits, limit }, register);
  const topBits = size === 8 ? fractionBits - 32 : fractionBits;
  // Roots and unsigned conversions give up on negative lanes, so some registers have none.
  const signs = random(3) ? 2 : 1;
  for (let at = start; at < start + length; at += size) {
    const [field, kind] = next();
    const high = (((random(signs) << exponentBits) | field) << topBits) | fractionPart(random, kind, topBits, size < 8);
    writeLane(view, at, size, high, size === 8 ? fractionPart(random, kind, 32, true) : 0);
  }
}
