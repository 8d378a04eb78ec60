import { and, type Expression, type Lanes, type Operand, or, scalar, set, unsigned, v } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
} from "@bfsim/registry";
import { requires } from "./requirements.js";
import { elements, VECTORS } from "./shapes.js";

function encoding(Q: string, op: number, cmode: string): string {
  return `0 ${Q} ${op} 0111100000 imm:3 ${cmode} 0 1 imm:5 Rd:5`;
}

type Action = (pattern: number, d: Expression) => Operand;

/** How the eight bits become an element. */
interface Expansion {
  readonly size: number;
  readonly ending: string;
  readonly cmode: string;
  readonly amount?: OperandKind;
  /** Whether the shift brings in ones. */
  readonly fills?: boolean;
}

function modified(
  mnemonic: string,
  op: number,
  { size, ending, cmode, amount, fills }: Expansion,
  action: Action,
): Instruction {
  const shape = VECTORS[size];
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.<T>, #<imm>${ending}`,
    encoding: encoding("Q:1", op, cmode),
    operands: { ...shape.operands, ...(amount && { amount }) },
    requires,
    behaviour(operands) {
      const { Rd, imm, amount: shift = 0 } = operands;
      const d = elements(Rd, unsigned, shape.layout(operands));
      return set(d, action(fills ? ((imm + 1) << shift) - 1 : imm << shift, d));
    },
  });
}

function shifted(mnemonic: string, op: number, cmode0: number, action: Action): Forms {
  const common = { ending: "(, lsl #<amount>)", amount: immediate({ scale: 8 }) };
  return [
    modified(mnemonic, op, { ...common, size: 1, cmode: `10 amount:1 ${cmode0}` }, action),
    modified(mnemonic, op, { ...common, size: 2, cmode: `0 amount:2 ${cmode0}` }, action),
  ];
}

function move(mnemonic: string, op: number, action: Action): Forms {
  const amount = immediate({ scale: 8, bias: 8 });
  return [
    shifted(mnemonic, op, 0, action),
    modified(mnemonic, op, { size: 2, ending: ", msl #<amount>", cmode: "110 amount:1", amount, fills: true }, action),
  ];
}

/** Each of the eight bits stands for a byte. */
function expandToBytes(bits: number): bigint {
  let value = 0n;
  for (let byte = 0; byte < 8; byte++) if ((bits >> byte) & 1) value |= 0xffn << BigInt(8 * byte);
  return value;
}

const byteMask: OperandKind = () => ({
  allowed: "a 64-bit value whose bytes are each 0x00 or 0xff",
  decode: (bits) => bits,
  // As C's "%#016llx" does, which LLVM uses.
  print: (bits) => (bits === 0 ? "0".repeat(16) : `0x${expandToBytes(bits).toString(16).padStart(14, "0")}`),
  parse(scanner) {
    const value = scanner.constant();
    if (value === undefined) return undefined;
    let bits = 0;
    for (let byte = 0; byte < 8; byte++) bits |= Number((value >> BigInt(8 * byte)) & 1n) << byte;
    return expandToBytes(bits) === BigInt.asUintN(64, value) ? bits : undefined;
  },
});

function moveByteMask(destination: string, Q: number, lanes: (register: number) => Lanes): Instruction {
  return defineInstruction({
    syntax: `movi ${destination}, #<imm>`,
    encoding: encoding(`${Q}`, 1, "1110"),
    operands: { imm: byteMask },
    requires,
    behaviour: ({ Rd, imm }) => set(lanes(Rd), expandToBytes(imm)),
  });
}

export const immediates: FormGroup = defineGroup({
  mnemonics: "bic movi mvni orr",
  encodings: ["0xx01111 00000xxx xxxx01"],
  forms: () => [
    move("movi", 0, (pattern) => pattern),
    move("mvni", 1, (pattern) => ~pattern),
    modified("movi", 0, { size: 0, ending: "", cmode: "1110" }, (pattern) => pattern),
    moveByteMask("<Dd>", 0, (register) => scalar(register, "u64")),
    moveByteMask("<Vd>.2d", 1, (register) => v(register, "u64", 2)),
    shifted("orr", 0, 1, (pattern, d) => or(d, pattern)),
    shifted("bic", 1, 1, (pattern, d) => and(d, ~pattern)),
  ],
});
