import { defineGroup, defineInstruction, type FormGroup, type Forms } from "@bfsim/registry";
import { predicated } from "./elements.js";
import { prefixableUnderPg, sizes } from "./operands.js";
import { combine, type Operation } from "./operations.js";
import { needs, sve } from "./requirements.js";

/** A form that merges and one that zeroes. `opcode` gives bits 24 to 13 for each, and `least` the least size. */
function unary(mnemonic: string, opcode: (M: number) => string, least: number, operation: Operation): Forms {
  return ["z", "m"].map((qualifier, M) =>
    defineInstruction({
      syntax: `${mnemonic} <Zd>.<T>, <Pg>/${qualifier}, <Zn>.<T>`,
      encoding: `0000010 ${opcode(M)} Pg:3 Zn:5 Zd:5`,
      operands: { T: sizes(least, 3) },
      requires: M ? sve : needs("sve2p2|sme2p2"),
      prefixable: M ? prefixableUnderPg("Zd") : undefined,
      bind({ Zd, Pg, Zn, T }, cpu) {
        const n = cpu.readZ(Zn);
        return predicated(cpu, Zd, Pg, T, combine(cpu, operation, T, n, n), M === 1);
      },
    }),
  );
}

function arithmetic(mnemonic: string, opc: string, operation: Operation, least = 0): Forms {
  return unary(mnemonic, (M) => `0 T:2 0 ${M} ${opc} 101`, least, operation);
}

/** Reverses the pieces of each element. */
function reversal(piece: number): Operation {
  const step = 8 << piece;
  const keep = -1 >>> (32 - step);
  const narrow = (a: number, _: number, width: number): number => {
    let result = 0;
    for (let shift = 0; shift < width; shift += step) result |= ((a >> shift) & keep) << (width - step - shift);
    return result;
  };
  const half = (a: bigint): bigint => BigInt(narrow(Number(BigInt.asIntN(32, a)), 0, 32) >>> 0);
  return { narrow, wide: (a) => (half(a) << 32n) | half(a >> 32n) };
}

/** The instructions that work on bytes, halfwords or words within wider elements. */
function onPieces(letter: string, piece: number): Forms {
  const width = 8 << piece;
  const opc = `${piece >> 1}${piece & 1}`;
  const spare = 32 - width;
  const signExtend: Operation = { narrow: (a) => (a << spare) >> spare, wide: (a) => BigInt.asIntN(width, a) };
  const zeroExtend: Operation = { narrow: (a) => (a << spare) >>> spare, wide: (a) => BigInt.asUintN(width, a) };
  return [
    arithmetic(`sxt${letter}`, `0 ${opc} 0`, signExtend, piece + 1),
    arithmetic(`uxt${letter}`, `0 ${opc} 1`, zeroExtend, piece + 1),
    unary(`rev${letter}`, (M) => `1 T:2 1001 ${opc} 10 ${1 - M}`, piece + 1, reversal(piece)),
  ];
}

const revd = ["m", "z"].map((qualifier, Z) =>
  defineInstruction({
    syntax: `revd <Zd>.q, <Pg>/${qualifier}, <Zn>.q`,
    encoding: `00000101 00 101110 10 ${Z} Pg:3 Zn:5 Zd:5`,
    requires: needs(Z ? "sve2p2|sme2p2" : "sme|sve2p1"),
    bind({ Zd, Pg, Zn }, cpu) {
      const { words, vectorBytes } = cpu;
      const from = cpu.readZ(Zn);
      const swapHalves = (to: number): void => {
        for (let at = 0; at < vectorBytes; at += at & 4 ? 12 : 4) {
          const lower = words[(from + at) >> 2];
          words[(to + at) >> 2] = words[(from + at + 8) >> 2];
          words[(to + at + 8) >> 2] = lower;
        }
      };
      return predicated(cpu, Zd, Pg, 4, swapHalves, !Z);
    },
  }),
);

export const unaries: FormGroup = defineGroup({
  mnemonics: "abs neg not revb revd revh revw sxtb sxth sxtw uxtb uxth uxtw",
  encodings: ["00000100 xx0xxxxx 101", "00000101 xx10x1xx 10"],
  forms: () => [
    revd,
    ["b", "h", "w"].map(onPieces),
    arithmetic("abs", "0110", { signed: true, narrow: (a) => Math.abs(a) | 0, wide: (a) => (a < 0n ? -a : a) }),
    arithmetic("neg", "0111", { narrow: (a) => (0 - a) | 0, wide: (a) => -a }),
    arithmetic("not", "1110", { narrow: (a) => ~a }),
  ],
});
