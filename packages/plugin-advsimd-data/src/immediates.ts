import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type OperandKind,
  type Step,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { arrangementOfSize } from "./arrangements.js";
import { requires } from "./requirements.js";
import { vectorWriter } from "./v-register.js";

function encoding(Q: string, op: number, cmode: string): string {
  return `0 ${Q} ${op} 0111100000 imm:3 ${cmode} 0 1 imm:5 Rd:5`;
}

/** Repeats a doubleword once, or twice if Q is set. */
function fill(cpu: Cpu, register: number, Q: number, low: number, high = low): Step {
  const write = vectorWriter(cpu, register);
  const [third, fourth] = Q ? [low, high] : [0, 0];
  return () => write(low, high, third, fourth);
}

/** Sets or clears the bits of `pattern` in each word. */
function modify(cpu: Cpu, register: number, Q: number, pattern: number, setting: boolean): Step {
  const { words } = cpu;
  const from = cpu.readZ(register) >> 2;
  const write = vectorWriter(cpu, register);
  const word = (at: number): number => (setting ? words[from + at] | pattern : words[from + at] & ~pattern);
  return () => write(word(0), word(1), Q ? word(2) : 0, Q ? word(3) : 0);
}

type Action = (cpu: Cpu, register: number, Q: number, pattern: number) => Step;

function shifted(mnemonic: string, op: number, cmode0: number, action: Action): Forms {
  return [1, 2].map((size) =>
    defineInstruction({
      syntax: `${mnemonic} <Vd>.<T>, #<imm>(, lsl #<amount>)`,
      encoding: encoding("Q:1", op, `${size === 1 ? "10 amount:1" : "0 amount:2"} ${cmode0}`),
      operands: { T: arrangementOfSize(size), amount: immediate({ scale: 8 }) },
      requires,
      bind: ({ Rd, T, imm, amount }, cpu) => action(cpu, Rd, T, Math.imul(imm << amount, size === 1 ? 0x1_0001 : 1)),
    }),
  );
}

function move(mnemonic: string, op: number): Forms {
  const action: Action = (cpu, register, Q, pattern) => fill(cpu, register, Q, op ? ~pattern : pattern);
  return [
    shifted(mnemonic, op, 0, action),
    defineInstruction({
      syntax: `${mnemonic} <Vd>.<T>, #<imm>, msl #<amount>`,
      encoding: encoding("Q:1", op, "110 amount:1"),
      operands: { T: arrangementOfSize(2), amount: immediate({ scale: 8, bias: 8 }) },
      requires,
      bind: ({ Rd, T, imm, amount }, cpu) => action(cpu, Rd, T, ((imm + 1) << amount) - 1),
    }),
  ];
}

const moveBytes = defineInstruction({
  syntax: "movi <Vd>.<T>, #<imm>",
  encoding: encoding("Q:1", 0, "1110"),
  operands: { T: arrangementOfSize(0) },
  requires,
  bind: ({ Rd, T, imm }, cpu) => fill(cpu, Rd, T, Math.imul(imm, 0x0101_0101)),
});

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

function moveByteMask(destination: string, Q: number): Instruction {
  return defineInstruction({
    syntax: `movi ${destination}, #<imm>`,
    encoding: encoding(`${Q}`, 1, "1110"),
    operands: { imm: byteMask },
    requires,
    bind: ({ Rd, imm }, cpu) =>
      fill(cpu, Rd, Q, Number(expandToBytes(imm & 15)) | 0, Number(expandToBytes(imm >> 4)) | 0),
  });
}

export const immediates: FormGroup = defineGroup({
  mnemonics: "bic movi mvni orr",
  encodings: ["0xx01111 00000xxx xxxx01"],
  forms: () => [
    move("movi", 0),
    move("mvni", 1),
    moveBytes,
    moveByteMask("<Dd>", 0),
    moveByteMask("<Vd>.2d", 1),
    shifted("orr", 0, 1, (cpu, register, Q, pattern) => modify(cpu, register, Q, pattern, true)),
    shifted("bic", 1, 1, (cpu, register, Q, pattern) => modify(cpu, register, Q, pattern, false)),
  ],
});
