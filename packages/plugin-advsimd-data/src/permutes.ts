import {
  bitsOf,
  choose,
  concatenate,
  deinterleave,
  type Expression,
  interleave,
  pick,
  set,
  startingAt,
  unsigned,
  v,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { ARRANGEMENTS } from "./arrangements.js";
import { twoRegisters } from "./classes.js";
import { requires } from "./requirements.js";
import { ANY_VECTOR, elements, vectors } from "./shapes.js";

/** Each source has `count` lanes. `part` is 0 for the instruction whose name ends in 1, and 1 for the other. */
type Permute = (sources: Expression[], count: number, part: number) => Expression;

function twoParts(name: string, opcode: string, permute: Permute): Forms {
  return [0, 1].map((part) =>
    defineInstruction({
      syntax: `${name}${part + 1} <Vd>.<T>, <Vn>.<T>, <Vm>.<T>`,
      encoding: `0 Q:1 001110 size:2 0 Rm:5 0 ${part} ${opcode} 10 Rn:5 Rd:5`,
      operands: ANY_VECTOR.operands,
      requires,
      behaviour(operands) {
        const layout = ANY_VECTOR.layout(operands);
        const [d, ...sources] = [operands.Rd, operands.Rn, operands.Rm].map((register) =>
          elements(register, unsigned, layout),
        );
        return set(d, permute(sources, layout.count, part));
      },
    }),
  );
}

const unzip: Permute = (sources, count, part) => deinterleave(concatenate(count, ...sources), 2)[part];
const transpose: Permute = (sources, _, part) =>
  choose(
    sources,
    (lane) => lane & 1,
    (lane) => (lane & ~1) + part,
  );
const zip: Permute = (sources, count, part) => startingAt(interleave(...sources), part * count);

function extract(Q: number): Instruction {
  const T = ARRANGEMENTS[Q];
  const count = 8 << Q;
  return defineInstruction({
    syntax: `ext <Vd>.${T}, <Vn>.${T}, <Vm>.${T}, #<position>`,
    encoding: `0 ${Q} 101110 00 0 Rm:5 0 ${Q ? "position:4" : "0 position:3"} 0 Rn:5 Rd:5`,
    requires,
    behaviour: ({ Rd, Rn, Rm, position }) =>
      set(v(Rd, "u8", count), startingAt(concatenate(count, v(Rn, "u8", count), v(Rm, "u8", count)), position)),
  });
}

function reverse(containerBits: number, U: number, opcode: string, arrangements: string): Forms {
  const reversed = (n: Expression): Expression => pick(n, (lane) => lane ^ (containerBits / bitsOf(n.type) - 1));
  return twoRegisters(`rev${containerBits}`, U, opcode, [vectors(arrangements)], reversed, { sign: unsigned });
}

export const permutes: FormGroup = defineGroup({
  mnemonics: "ext rev16 rev32 rev64 trn1 trn2 uzp1 uzp2 zip1 zip2",
  encodings: ["0x001110 xx0xxxxx 0xxx10", "0x101110 000xxxxx 0xxxx0", "0xx01110 xx100000 000x10"],
  forms: () => [
    twoParts("uzp", "01", unzip),
    twoParts("trn", "10", transpose),
    twoParts("zip", "11", zip),
    extract(0),
    extract(1),
    reverse(16, 0, "00001", "8b 16b"),
    reverse(32, 1, "00000", "8b 16b 4h 8h"),
    reverse(64, 0, "00000", "8b 16b 4h 8h 2s 4s"),
  ],
});
