import type { Cursor, Value } from "./cursor.js";

/** `addresses` counts added addresses less subtracted ones, so the difference of two is a constant. */
interface Term {
  readonly value: bigint;
  readonly addresses: number;
  /** One such as `@page`, which is written after a symbol but applies to the whole expression. */
  readonly modifier?: string;
}

const OPERATORS: Record<string, (left: bigint, right: bigint) => bigint> = {
  "||": (a, b) => (a || b ? 1n : 0n),
  "&&": (a, b) => (a && b ? 1n : 0n),
  // A true comparison is -1.
  "==": (a, b) => -BigInt(a === b),
  "!=": (a, b) => -BigInt(a !== b),
  "<>": (a, b) => -BigInt(a !== b),
  "<=": (a, b) => -BigInt(a <= b),
  ">=": (a, b) => -BigInt(a >= b),
  "<": (a, b) => -BigInt(a < b),
  ">": (a, b) => -BigInt(a > b),
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "|": (a, b) => a | b,
  "!": (a, b) => a | ~b,
  "&": (a, b) => a & b,
  "^": (a, b) => a ^ b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => BigInt.asUintN(64, a) >> b,
};

/** Numbers the operators from 1, given in groups from the loosest to the tightest. */
function ranked(...groups: string[]): ReadonlyMap<string, number> {
  return new Map(groups.flatMap((group, index) => group.split(" ").map((symbol) => [symbol, index + 1] as const)));
}

const PRECEDENCE = {
  elf: ranked("||", "&&", "== != <> <= >= < >", "+ -", "| ! & ^", "* / % << >>"),
  apple: ranked("|| &&", "| & ^", "== != <> <= >= < >", "<< >>", "+ -", "* / %"),
};

const OPERATOR = /\|\||&&|[=!<>]=|<>|<<|>>|[-+*/%|&^<>!]/y;
const NUMBER = /(?:0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(?=u?l{0,2}(?![\w.$]))(u?l{0,2})/y;
const SYMBOL = /\d+[bf](?![\w.$])|[a-z_.$\u0080-\uffff][\w.$\u0080-\uffff]*|"[^"]+"/y;
const REGISTER = /^(?:[xwbhsdq]\d+|[xw]zr|w?sp|(?:[vzp]|pn|za)\d+(?:\.\w+)?)$/;
const WHOLE_REGISTER =
  /(?:(?:[xwbhsdqvz](?:[12]?\d|3[01])|pn?(?:\d|1[0-5]))(?:\.\d*[bhsdq])?|[xw]zr|w?sp|fp|lr)(?![\w.$\u0080-\uffff])/y;
const CHARACTER = /'(\\?.)'?/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f" };
const DEEPEST_NESTING = 200;

export function readExpression(scanner: Cursor): Value | undefined {
  if (isRegisterNext(scanner)) return undefined;
  const prefix = scanner.match(/:(\w+):/y)?.[1];
  const term = readBinary(scanner, 1, 0);
  if (!term) return undefined;
  if (prefix && term.modifier) return scanner.fail("an expression can have only one modifier");
  const modifier = prefix ?? term.modifier;
  if (term.addresses !== 0 && term.addresses !== 1) return scanner.fail("addresses can only be subtracted in pairs");
  const result = { value: term.value, isAddress: term.addresses === 1 };
  return modifier ? relocate(scanner, modifier, result) : result;
}

function relocate(scanner: Cursor, modifier: string, value: Value): Value | undefined {
  const written = modifier.startsWith("@") ? modifier.toUpperCase() : `:${modifier}:`;
  return scanner.context.relocate?.(modifier, value) ?? scanner.fail(`${written} cannot be used here`);
}

/**
 * An operand that starts with a register's name, and no `#`, is that register even if a constant has the name too.
 * A label may have such a name, since no instruction takes both a label and a register in one place.
 */
function isRegisterNext(scanner: Cursor): boolean {
  const { text, position } = scanner;
  const name = scanner.match(WHOLE_REGISTER);
  scanner.position = position;
  if (!name || !/[\w,]$/.test(text.slice(0, name.index).trimEnd().slice(-1))) return false;
  const written = text.slice(name.index, name.index + name[0].length);
  if (scanner.context.symbol?.(written)?.isAddress !== false) return false;
  scanner.fail(`${written} is a register here; write #${written} for the constant`);
  return true;
}

function readBinary(scanner: Cursor, lowest: number, depth: number): Term | undefined {
  let left = readUnary(scanner, depth);
  while (left) {
    const start = scanner.position;
    const symbol = scanner.match(OPERATOR)?.[0] ?? "";
    const precedence = PRECEDENCE[scanner.context.platform ?? "elf"].get(symbol) ?? 0;
    if (precedence < lowest) {
      scanner.position = start;
      break;
    }
    const right = readBinary(scanner, precedence + 1, depth);
    left = right && combine(scanner, symbol, left, right);
  }
  return left;
}

function combine(scanner: Cursor, symbol: string, left: Term, right: Term): Term | undefined {
  const additive = symbol === "+" || symbol === "-";
  if (!additive && (left.addresses || right.addresses))
    return scanner.fail(`"${symbol}" needs constants, not an address`);
  if ((symbol === "/" || symbol === "%") && right.value === 0n) return scanner.fail("division by zero");
  if ((symbol === "<<" || symbol === ">>") && (right.value < 0n || right.value > 63n)) {
    return scanner.fail(`a shift is by 0 to 63, not ${right.value}`);
  }
  return {
    value: BigInt.asIntN(64, OPERATORS[symbol](left.value, right.value)),
    addresses: left.addresses + (symbol === "-" ? -right.addresses : right.addresses),
    modifier: left.modifier ?? right.modifier,
  };
}

function readUnary(scanner: Cursor, depth: number): Term | undefined {
  if (depth > DEEPEST_NESTING) return scanner.fail(`the expression nests more than ${DEEPEST_NESTING} deep`);
  if (scanner.accept("(")) {
    const inner = readBinary(scanner, 1, depth + 1);
    return inner && (scanner.accept(")") ? readSuffix(scanner, inner) : scanner.fail('a ")" is missing'));
  }
  const sign = scanner.match(/[-+~!]/y)?.[0];
  if (!sign) return readAtom(scanner);
  const operand = readUnary(scanner, depth + 1);
  if (!operand) return undefined;
  if (sign === "~") return combine(scanner, "^", operand, { value: -1n, addresses: 0 });
  if (sign === "!") return operand.addresses ? scanner.fail('"!" needs a constant') : constant(BigInt(!operand.value));
  return combine(scanner, sign, constant(0n), operand);
}

function constant(value: bigint): Term {
  return { value: BigInt.asIntN(64, value), addresses: 0 };
}

function readAtom(scanner: Cursor): Term | undefined {
  const written = (match: RegExpExecArray): string => scanner.text.slice(match.index, scanner.position);
  const number = scanner.match(NUMBER);
  if (number) {
    const digits = number[0].slice(0, number[0].length - number[1].length);
    const value = digits.length > 80 ? 2n ** 64n : BigInt(digits.replace(/^0(?=\d)/, "0o"));
    return value < 2n ** 64n ? constant(value) : scanner.fail("the number does not fit in 64 bits");
  }
  const character = scanner.match(CHARACTER);
  if (character) {
    const [, first, second] = written(character);
    return constant(BigInt((first === "\\" && second ? (ESCAPES[second] ?? second) : first).charCodeAt(0)));
  }
  const name = scanner.match(SYMBOL);
  if (!name) return undefined;
  const unquoted = name[0].startsWith('"') ? written(name).slice(1, -1) : written(name);
  const symbol = scanner.context.symbol?.(unquoted);
  if (symbol) return readSuffix(scanner, termOf(symbol));
  if (!REGISTER.test(name[0])) return scanner.fail(`the symbol "${unquoted}" is not defined`);
  scanner.position = name.index;
  return undefined;
}

function termOf({ value, isAddress }: Value): Term {
  return { value, addresses: Number(isAddress) };
}

/** A page is that of the whole expression, as in `table@PAGE+16`. Any other modifier applies to what it follows. */
function readSuffix(scanner: Cursor, term: Term): Term | undefined {
  const modifier = scanner.text[scanner.position] === "@" && scanner.match(/@\w+/y)?.[0];
  if (!modifier) return term;
  if (modifier.includes("page")) return { ...term, modifier };
  const relocated = relocate(scanner, modifier, { value: term.value, isAddress: term.addresses === 1 });
  return relocated && termOf(relocated);
}
