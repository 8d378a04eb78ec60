import type { Scanner, Value } from "./scanner.js";

/** `addresses` counts added addresses less subtracted ones, so the difference of two is a constant. */
interface Term {
  readonly value: bigint;
  readonly addresses: number;
}

type Operator = readonly [precedence: number, apply: (left: bigint, right: bigint) => bigint];

// The GNU assembler's rules, which LLVM follows: | & ^ bind tighter than + and -, and a true comparison is -1.
const OPERATORS: Record<string, Operator> = {
  "||": [1, (a, b) => (a || b ? 1n : 0n)],
  "&&": [2, (a, b) => (a && b ? 1n : 0n)],
  "==": [3, (a, b) => -BigInt(a === b)],
  "!=": [3, (a, b) => -BigInt(a !== b)],
  "<>": [3, (a, b) => -BigInt(a !== b)],
  "<=": [3, (a, b) => -BigInt(a <= b)],
  ">=": [3, (a, b) => -BigInt(a >= b)],
  "<": [3, (a, b) => -BigInt(a < b)],
  ">": [3, (a, b) => -BigInt(a > b)],
  "+": [4, (a, b) => a + b],
  "-": [4, (a, b) => a - b],
  "|": [5, (a, b) => a | b],
  "&": [5, (a, b) => a & b],
  "^": [5, (a, b) => a ^ b],
  "*": [6, (a, b) => a * b],
  "/": [6, (a, b) => a / b],
  "%": [6, (a, b) => a % b],
  "<<": [6, (a, b) => a << b],
  ">>": [6, (a, b) => BigInt.asUintN(64, a) >> b],
};

const OPERATOR = /\|\||&&|[=!<>]=|<>|<<|>>|[-+*/%|&^<>]/y;
const NUMBER = /(?:0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(?=u?l{0,2}(?![\w.$]))(u?l{0,2})/y;
const SYMBOL = /\d+[bf](?![\w.$])|[a-z_.$\u0080-\uffff][\w.$\u0080-\uffff]*/y;
const REGISTER = /^(?:[xwbhsdq]\d+|[xw]zr|w?sp|(?:[vzp]|pn|za)\d+(?:\.\w+)?)$/;
const CHARACTER = /'(\\?.)'?/y;
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", b: "\b", f: "\f", 0: "\0" };
const DEEPEST_NESTING = 200;

export function readExpression(scanner: Scanner): Value | undefined {
  const modifier = scanner.match(/:(\w+):/y)?.[1];
  const term = readBinary(scanner, 1, 0);
  if (!term) return undefined;
  if (term.addresses !== 0 && term.addresses !== 1) return scanner.fail("addresses can only be subtracted in pairs");
  const result = { value: term.value, isAddress: term.addresses === 1 };
  if (!modifier) return result;
  return scanner.context.relocate?.(modifier, result) ?? scanner.fail(`:${modifier}: cannot be used here`);
}

function readBinary(scanner: Scanner, lowest: number, depth: number): Term | undefined {
  let left = readUnary(scanner, depth);
  while (left) {
    const start = scanner.position;
    const symbol = scanner.match(OPERATOR)?.[0];
    if (!symbol || OPERATORS[symbol][0] < lowest) {
      scanner.position = start;
      break;
    }
    const right = readBinary(scanner, OPERATORS[symbol][0] + 1, depth);
    left = right && combine(scanner, symbol, left, right);
  }
  return left;
}

function combine(scanner: Scanner, symbol: string, left: Term, right: Term): Term | undefined {
  const additive = symbol === "+" || symbol === "-";
  if (!additive && (left.addresses || right.addresses))
    return scanner.fail(`"${symbol}" needs constants, not an address`);
  if ((symbol === "/" || symbol === "%") && right.value === 0n) return scanner.fail("division by zero");
  if ((symbol === "<<" || symbol === ">>") && (right.value < 0n || right.value > 63n)) {
    return scanner.fail(`a shift is by 0 to 63, not ${right.value}`);
  }
  return {
    value: BigInt.asIntN(64, OPERATORS[symbol][1](left.value, right.value)),
    addresses: left.addresses + (symbol === "-" ? -right.addresses : right.addresses),
  };
}

function readUnary(scanner: Scanner, depth: number): Term | undefined {
  if (depth > DEEPEST_NESTING) return scanner.fail(`the expression nests more than ${DEEPEST_NESTING} deep`);
  if (scanner.accept("(")) {
    const inner = readBinary(scanner, 1, depth + 1);
    return inner && (scanner.accept(")") ? inner : scanner.fail('a ")" is missing'));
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

function readAtom(scanner: Scanner): Term | undefined {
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
  const symbol = scanner.context.symbol?.(written(name));
  if (symbol) return { value: symbol.value, addresses: Number(symbol.isAddress) };
  if (!REGISTER.test(name[0])) return scanner.fail(`the symbol "${written(name)}" is not defined`);
  scanner.position = name.index;
  return undefined;
}
