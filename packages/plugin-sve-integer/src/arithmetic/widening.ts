// Sums and shifts that extend the bottom or the top element of each pair to the size of the pair.
import { absoluteDifference, add, convert, even, odd, shiftLeft, sub, z } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { active, byPart, bySign, PARTS, setZ, signedOf, type TypeOf } from "../elements.js";
import { amountAround, leftAmount } from "../immediates.js";
import { LETTERS, narrowT, prefixableUnderPg, sizes } from "../operands.js";
import { sve2 } from "../requirements.js";
import type { Binary, ShapeOptions, Ternary } from "../shapes.js";

/** `operation` gets the narrow elements that `tops` chooses of each source, and the wide ones of the destination. */
export function long(
  mnemonic: string,
  row: string,
  typeOf: TypeOf,
  tops: readonly [n: number, m: number],
  operation: Ternary,
  options: ShapeOptions = {},
): Instruction {
  const [ofN, ofM] = tops.map((top) => PARTS[top]);
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<Tb>, <Zm>.<Tb>`,
    encoding: `${row} Zn:5 Zd:5`,
    operands: { T: options.sizes ?? sizes(1, 3), Tb: narrowT },
    requires: sve2,
    prefixable: options.accumulates ? { destination: "Zd" } : undefined,
    behaviour: ({ Zd, Zn, Zm, T }) =>
      setZ(Zd, operation(ofN(z(Zn, typeOf(T - 1))), ofM(z(Zm, typeOf(T - 1))), z(Zd, typeOf(T)))),
  });
}

/** Extends both sources to the destination's type first. */
export function extended(operation: Binary): Ternary {
  return (n, m, { type }) => operation(convert(type, n), convert(type, m));
}

/** Only the second source is narrow. */
function wide(mnemonic: string, opc: string, typeOf: TypeOf, top: number, operation: Binary): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Zn>.<T>, <Zm>.<Tb>`,
    encoding: `01000101 T:2 0 Zm:5 ${opc} ${top} Zn:5 Zd:5`,
    operands: { T: sizes(1, 3), Tb: narrowT },
    requires: sve2,
    behaviour: ({ Zd, Zn, Zm, T }) =>
      setZ(Zd, operation(z(Zn, typeOf(T)), convert(typeOf(T), PARTS[top](z(Zm, typeOf(T - 1)))))),
  });
}

function adalp(s: string, U: number, typeOf: TypeOf): Instruction {
  return defineInstruction({
    syntax: `${s}adalp <Zda>.<T>, <Pg>/m, <Zn>.<Tb>`,
    encoding: `01000100 T:2 00010 ${U} 101 Pg:3 Zn:5 Zda:5`,
    operands: { T: sizes(1, 3), Tb: narrowT },
    requires: sve2,
    prefixable: prefixableUnderPg("Zda"),
    behaviour({ Zda, Pg, Zn, T }) {
      const [d, n] = [z(Zda, typeOf(T)), z(Zn, typeOf(T - 1))];
      return setZ(Zda, add(d, extended(add)(even(n), odd(n), d)), active(Pg, T));
    },
  });
}

const distance: Ternary = (n, m, { type }) => convert(type, absoluteDifference(n, m));

export const wideningSums: FormGroup = defineGroup({
  mnemonics: `sabalb sabalt sabdlb sabdlt sadalp saddlb saddlbt saddlt saddwb saddwt ssublb ssublbt ssublt
    ssubltb ssubwb ssubwt uabalb uabalt uabdlb uabdlt uadalp uaddlb uaddlt uaddwb uaddwt usublb usublt
    usubwb usubwt`,
  encodings: ["01000100 xx00010x 101", "01000101 xx0xxxxx 00", "01000101 xx0xxxxx 1000", "01000101 xx0xxxxx x10"],
  forms() {
    const start = "01000101 T:2 0 Zm:5";
    return [
      bySign((s, U, typeOf) => [
        byPart((t, top) => [
          long(`${s}addl${t}`, `${start} 0000 ${U} ${top}`, typeOf, [top, top], extended(add)),
          long(`${s}subl${t}`, `${start} 0001 ${U} ${top}`, typeOf, [top, top], extended(sub)),
          long(`${s}abdl${t}`, `${start} 0011 ${U} ${top}`, typeOf, [top, top], distance),
          long(
            `${s}abal${t}`,
            `${start} 1100 ${U} ${top}`,
            typeOf,
            [top, top],
            (n, m, d) => add(d, distance(n, m, d)),
            { accumulates: true },
          ),
          wide(`${s}addw${t}`, `0100 ${U}`, typeOf, top, add),
          wide(`${s}subw${t}`, `0101 ${U}`, typeOf, top, sub),
        ]),
        adalp(s, U, typeOf),
      ]),
      long("saddlbt", `${start} 100000`, signedOf, [0, 1], extended(add)),
      long("ssublbt", `${start} 100010`, signedOf, [0, 1], extended(sub)),
      long("ssubltb", `${start} 100011`, signedOf, [1, 0], extended(sub)),
    ];
  },
});

function shiftLeftLong(s: string, U: number, typeOf: TypeOf): Forms {
  return byPart((t, top) =>
    [0, 1, 2].map((size) =>
      defineInstruction({
        syntax: `${s}shll${t} <Zd>.${LETTERS[size + 1]}, <Zn>.${LETTERS[size]}, #<amount>`,
        encoding: `01000101 ${amountAround("0", size)} 1010 ${U} ${top} Zn:5 Zd:5`,
        operands: { amount: leftAmount() },
        requires: sve2,
        behaviour: ({ Zd, Zn, amount }) =>
          setZ(Zd, shiftLeft(convert(typeOf(size + 1), PARTS[top](z(Zn, typeOf(size)))), amount)),
      }),
    ),
  );
}

export const wideningShifts: FormGroup = defineGroup({
  mnemonics: "sshllb sshllt ushllb ushllt",
  encodings: ["01000101 0x0xxxxx 1010"],
  forms: () => bySign(shiftLeftLong),
});
