import { immediate, type OperandKind } from "@bfsim/registry";

const POW2 = 0;
const MUL4 = 29;
const MUL3 = 30;
const ALL = 31;
/** The counts that patterns 1 to 13 ask for. */
const FIXED_COUNTS = [1, 2, 3, 4, 5, 6, 7, 8, 16, 32, 64, 128, 256];

function nameOf(code: number): string | undefined {
  const fixed = FIXED_COUNTS[code - 1];
  return fixed ? `vl${fixed}` : { [POW2]: "pow2", [MUL4]: "mul4", [MUL3]: "mul3", [ALL]: "all" }[code];
}

/** A predicate constraint, which is `all` when left out. */
export const pattern: OperandKind = (width) => {
  const numbered = immediate()(width);
  const names = Array.from({ length: 2 ** width }, (_, code) => nameOf(code));
  return {
    ...numbered,
    allowed: `one of ${names.filter(Boolean).join(", ")}, or ${numbered.allowed}`,
    omitted: ALL,
    print: (code) => names[code] ?? `#${code}`,
    parse(scanner) {
      const name = scanner.match(/(?:pow2|vl(?:[1-8]|16|32|64|128|256)|mul[34]|all)\b/y);
      return name ? names.indexOf(name[0]) : numbered.parse(scanner);
    },
  };
};

/** What follows `mul`. Unlike other immediates, it must have its `#`. */
export const multiplier: OperandKind = (width) => {
  const number = immediate({ bias: 1 })(width);
  return {
    ...number,
    allowed: "#1 to #16",
    print: (field) => `#${number.print(field)}`,
    parse: (scanner) => (scanner.match(/(?=#)/y) ? number.parse(scanner) : undefined),
  };
};

/** How many of `elements`, a power of two, a pattern chooses. */
export function countOf(code: number, elements: number): number {
  if (code === POW2 || code === ALL) return elements;
  if (code === MUL4 || code === MUL3) return elements - (elements % (code === MUL4 ? 4 : 3));
  const fixed = FIXED_COUNTS[code - 1] ?? 0;
  return fixed <= elements ? fixed : 0;
}
