import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { HALVES, twoWidths } from "./arrangements.js";
import { elements, elementwise, type Operation, type Source } from "./elementwise.js";
import { absoluteDifference, accumulating, add, chained, multiply, shiftRight, subtract } from "./operations.js";
import { requires } from "./requirements.js";

/** For the destination and each source, as in the manual: `a` is wide and `b` is narrow. */
type Widths = "abb" | "aab" | "baa";

function threeDifferent(
  mnemonic: string,
  U: number,
  opcode: string,
  [d, n, m]: Widths,
  operation: (narrowBits: number) => Operation,
  accumulates = false,
): Forms {
  return HALVES.map(({ Q, suffix }) =>
    defineInstruction({
      syntax: `${mnemonic}${suffix} <Vd>.<T${d}>, <Vn>.<T${n}>, <Vm>.<T${m}>`,
      encoding: `0 ${Q} ${U} 01110 size:2 1 Rm:5 ${opcode} 00 Rn:5 Rd:5`,
      operands: twoWidths(Q),
      requires,
      bind({ Rd, Rn, Rm, Tb: size }, cpu) {
        const count = 8 >> size;
        const source = (register: number, width: string): Source =>
          width === "a" ? elements(cpu, register, size + 1) : elements(cpu, register, size, U === 0, Q * count);
        const target = {
          register: Rd,
          size: d === "a" ? size + 1 : size,
          count,
          high: d === "b" && Q === 1,
          accumulates,
        };
        return elementwise(cpu, target, operation(8 << size), source(Rn, n), source(Rm, m));
      },
    }),
  );
}

function widening(letter: string, U: number): Forms {
  return [
    threeDifferent(`${letter}addl`, U, "0000", "abb", () => add),
    threeDifferent(`${letter}addw`, U, "0001", "aab", () => add),
    threeDifferent(`${letter}subl`, U, "0010", "abb", () => subtract),
    threeDifferent(`${letter}subw`, U, "0011", "aab", () => subtract),
    threeDifferent(`${letter}abal`, U, "0101", "abb", () => accumulating(absoluteDifference(U === 0)), true),
    threeDifferent(`${letter}abdl`, U, "0111", "abb", () => absoluteDifference(U === 0)),
    threeDifferent(`${letter}mlal`, U, "1000", "abb", () => accumulating(multiply), true),
    threeDifferent(`${letter}mlsl`, U, "1010", "abb", () => accumulating(multiply, -1), true),
    threeDifferent(`${letter}mull`, U, "1100", "abb", () => multiply),
  ];
}

function highHalf(mnemonic: string, opcode: string, operation: Operation): Forms {
  return ["", "r"].map((prefix, U) =>
    threeDifferent(prefix + mnemonic, U, opcode, "baa", (bits) => chained(operation, shiftRight(bits, false, U === 1))),
  );
}

export const wideningAndNarrowing: FormGroup = defineGroup({
  mnemonics: `addhn addhn2 raddhn raddhn2 rsubhn rsubhn2 sabal sabal2 sabdl sabdl2 saddl saddl2 saddw saddw2
    smlal smlal2 smlsl smlsl2 smull smull2 ssubl ssubl2 ssubw ssubw2 subhn subhn2 uabal uabal2 uabdl
    uabdl2 uaddl uaddl2 uaddw uaddw2 umlal umlal2 umlsl umlsl2 umull umull2 usubl usubl2 usubw usubw2`,
  encodings: ["0xx01110 xx1xxxxx 0xxx00", "0xx01110 xx1xxxxx 10x000", "0xx01110 xx1xxxxx x10000"],
  forms: () => [
    widening("s", 0),
    widening("u", 1),
    highHalf("addhn", "0100", add),
    highHalf("subhn", "0110", subtract),
  ],
});
