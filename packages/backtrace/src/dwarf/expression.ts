import { Cursor } from "./cursor.js";

const Op = { deref: 0x06, const1u: 0x08, const8s: 0x0f, constu: 0x10, consts: 0x11, dup: 0x12, drop: 0x13, swap: 0x16 };
const [PLUS_CONSTANT, LITERAL_0, REGISTER_0, ANY_REGISTER] = [0x23, 0x30, 0x70, 0x92];
/** DW_OP_minus, DW_OP_mul, DW_OP_plus and DW_OP_shl. */
const BINARY: Readonly<Record<number, (a: number, b: number) => number>> = {
  28: (a, b) => a - b,
  30: (a, b) => a * b,
  34: (a, b) => a + b,
  36: (a, b) => a * 2 ** b,
};

/**
 * Evaluates the DWARF expressions with which compilers describe frames that hold scalable vectors. It gives NaN for
 * any other, as `load` does for an address that cannot be read.
 */
export function evaluate(
  code: Uint8Array,
  registers: ArrayLike<number>,
  load: (address: number) => number,
  stack: number[] = [],
): number {
  const pop = (): number => stack.pop() ?? Number.NaN;
  for (const cursor = new Cursor(code); !cursor.isAtEnd; ) {
    const op = cursor.u8();
    if (op >= LITERAL_0 && op < LITERAL_0 + 32) stack.push(op - LITERAL_0);
    else if (op >= REGISTER_0 && op < REGISTER_0 + 32) stack.push(registers[op - REGISTER_0] + cursor.sleb());
    else if (op === ANY_REGISTER) stack.push(registers[cursor.uleb()] + cursor.sleb());
    else if (op >= Op.const1u && op <= Op.const8s)
      stack.push(cursor[op & 1 ? "signed" : "unsigned"](1 << ((op - Op.const1u) >> 1)));
    else if (op === Op.constu) stack.push(cursor.uleb());
    else if (op === Op.consts) stack.push(cursor.sleb());
    else if (op === PLUS_CONSTANT) stack.push(pop() + cursor.uleb());
    else if (op === Op.deref) stack.push(load(pop()));
    else if (op === Op.dup) stack.push(stack[stack.length - 1]);
    else if (op === Op.drop) pop();
    else if (op === Op.swap) stack.push(pop(), pop());
    else if (op in BINARY) {
      const second = pop();
      stack.push(BINARY[op](pop(), second));
    } else return Number.NaN;
  }
  return pop();
}
