// Load-acquire and store-release. With one CPU, only their need of alignment sets them apart from LDR and STR.

import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import { Fault } from "@bfsim/state";
import { atOffset, transferOf } from "./addressing.js";
import { type Datum, moveOf, requires, suffixOf, twoBits } from "./datum.js";

/** With FEAT_LSE2, which Armv8.4 and later have, an ordered access may lie anywhere within so many aligned bytes. */
const GRANULE = 16;

function orderedAccess(access: Datum["access"], size: number): Instruction {
  const datum: Datum = { access, R: size === 8 ? "X" : "W", size };
  return defineInstruction({
    syntax: `${access === "read" ? "ldar" : "stlr"}${suffixOf(datum)} <${datum.R}t>, [<Xn|SP>(?, #0)]`,
    encoding: `${twoBits(Math.log2(size))} 001000 1 ${access === "read" ? 1 : 0} 0 (11111) 1 (11111) Rn:5 Rt:5`,
    requires,
    bind({ Rt, Rn }, cpu) {
      const { words, view } = cpu;
      const n = cpu.readX(Rn);
      const step = atOffset(cpu, transferOf(cpu, access, size, moveOf(cpu, datum, Rt)), Rn, 0);
      return () => {
        if ((words[n] & (GRANULE - 1)) + size > GRANULE) throw misaligned(access, size, view.getBigUint64(4 * n, true));
        step();
      };
    },
  });
}

function misaligned(access: Datum["access"], size: number, address: bigint): Fault {
  const reason = `cannot ${access} ${size} bytes at 0x${address.toString(16)}`;
  return new Fault("memory", `${reason}: an ordered access must not cross a multiple of ${GRANULE}`, address);
}

export const ordered: FormGroup = defineGroup({
  mnemonics: "ldar ldarb ldarh stlr stlrb stlrh",
  encodings: ["xx001000 1x0xxxxx 1"],
  forms: () => [8, 4, 2, 1].map((size) => [orderedAccess("read", size), orderedAccess("write", size)]),
});
