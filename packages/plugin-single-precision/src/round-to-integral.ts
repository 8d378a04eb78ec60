import { defineOperation, lanewise } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { unary as inAdvancedSimd } from "./advsimd.js";
import { GROUPS } from "./groups.js";
import { singles, type Unary } from "./operations.js";
import { sme2 } from "./requirements.js";
import { type Rounding, roundToIntegral } from "./rounding.js";
import { oneSource } from "./scalar.js";
import { unary as inSve } from "./sve.js";

function multiVector(mnemonic: string, opc: string, operation: Unary): Forms {
  return GROUPS.map(({ count, four, list, field }) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>, <Zn>`,
      encoding: `11000001 101 ${four} 1 ${opc} 111000 ${field("Zn")} 0 ${field("Zd")} 0`,
      operands: { Zd: list, Zn: list },
      requires: sme2,
      bind({ Zd, Zn }, cpu) {
        const steps = Array.from({ length: count }, (_, r) =>
          lanewise(cpu, { to: singles(Zd + r), value: operation(singles(Zn + r)) }),
        );
        return () => {
          for (const step of steps) step();
        };
      },
    }),
  );
}

/** Without a `rounding`, FPCR's is used. */
function frint(letter: string, opc: `${0 | 1}${0 | 1}${0 | 1}`, rounding?: Rounding): Forms {
  const mnemonic = `frint${letter}`;
  const operation = defineOperation({
    name: "roundInt",
    operands: ["f32"],
    result: "f32",
    compute:
      ({ environment }) =>
      (a) =>
        roundToIntegral(a, rounding ?? environment.rounding, letter === "x", environment),
  });
  const [U, o1, o2] = Array.from(opc, (bit) => (bit === "1" ? 1 : 0));
  return [
    oneSource(mnemonic, `1 ${opc}`, operation),
    inAdvancedSimd(mnemonic, `${U} ${o2} 1100${o1}`, operation),
    inSve(mnemonic, `01100101 10 000 ${opc}`, `01100100 10 01100 ${U} 1 ${o1}${o2}`, operation),
    rounding && letter !== "z" ? multiVector(mnemonic, opc, operation) : [],
  ];
}

export const roundings: FormGroup = defineGroup({
  mnemonics: "frinta frinti frintm frintn frintp frintx frintz",
  encodings: [
    "00011110 001001xx x10000",
    "0110010x 100xxxxx 1",
    "0xx01110 x0100001 100x10",
    "11000001 101x1xxx 111000",
  ],
  forms: () => [
    frint("n", "000", "nearest-even"),
    frint("p", "001", "toward-positive"),
    frint("m", "010", "toward-negative"),
    frint("z", "011", "toward-zero"),
    frint("a", "100", "nearest-away"),
    frint("x", "110"),
    frint("i", "111"),
  ],
});
