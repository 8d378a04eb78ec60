import { type Behaviour, type Expression, fault, interleave, lane, load, store } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  type Operands,
} from "@bfsim/registry";
import { atOffset, type Writeback } from "./addressing.js";
import { type Datum, isGeneral, loadInto, storedFrom, suffixOf, typeOf } from "./datum.js";
import { baseOverlap, pairOverlap } from "./overlap.js";
import { requires } from "./requirements.js";

interface Addressing {
  readonly stem: "p" | "np";
  readonly address: string;
  readonly bits: string;
  readonly writeback?: Writeback;
}

const OFFSET: Addressing = { stem: "p", address: "[<Xn|SP>(, #<offset>)]", bits: "10" };
const NON_TEMPORAL: Addressing = { ...OFFSET, stem: "np", bits: "00" };
const POST_INDEX: Addressing = { stem: "p", address: "[<Xn|SP>], #<offset>", bits: "01", writeback: "post" };
const PRE_INDEX: Addressing = { stem: "p", address: "[<Xn|SP>, #<offset>]!", bits: "11", writeback: "pre" };

/** One access for both registers, so that a fault in the second leaves the first alone. */
function transferPair(datum: Datum, { Rt, Rt2 }: Operands, address: Expression): Behaviour {
  if (datum.access === "write")
    return store(address, interleave(storedFrom(datum, Rt), storedFrom(datum, Rt2)), { count: 2 });
  const both = load(typeOf(datum), address, { count: 2 });
  return [loadInto(datum, Rt, lane(both, 0)), loadInto(datum, Rt2, lane(both, 1))];
}

/** LLVM looks for at most one of the two overlaps in each form. What it assembles faults only when it runs. */
function refusedOverlap(datum: Datum, addressing: Addressing, operands: Operands): string | undefined {
  if (addressing === NON_TEMPORAL) return undefined;
  const checksBase = isGeneral(datum) && (addressing === PRE_INDEX || (addressing === POST_INDEX && !datum.signed));
  return checksBase ? baseOverlap(datum, operands) : pairOverlap(datum, operands);
}

function pair(datum: Datum, opc: string, addressing: Addressing): Instruction {
  const { access, R, size } = datum;
  const { stem, address, bits, writeback } = addressing;
  const loads = access === "read";
  return defineInstruction({
    syntax: `${loads ? "ld" : "st"}${stem}${suffixOf(datum)} <${R}t>, <${R}t2>, ${address}`,
    encoding: `${opc} 101 ${isGeneral(datum) ? 0 : 1} 0 ${bits} ${loads ? 1 : 0} offset:7 Rt2:5 Rn:5 Rt:5`,
    operands: { offset: immediate({ signed: true, scale: size }) },
    requires,
    unpredictable: (operands) => refusedOverlap(datum, addressing, operands),
    behaviour(operands) {
      const breach = pairOverlap(datum, operands) ?? (writeback && baseOverlap(datum, operands));
      if (breach) return fault("unpredictable", breach);
      return atOffset(operands.Rn, operands.offset, writeback, (address) => transferPair(datum, operands, address));
    },
  });
}

function loadAndStore(R: Datum["R"], size: number, opc: string): Forms {
  return (["read", "write"] as const).map((access) =>
    [OFFSET, POST_INDEX, PRE_INDEX, NON_TEMPORAL].map((addressing) => pair({ access, R, size }, opc, addressing)),
  );
}

export const pairs: FormGroup = defineGroup({
  mnemonics: "ldnp ldp ldpsw stnp stp",
  encodings: ["01101000 11", "01101001 x1", "0110110", "x0101x0"],
  forms: () => [
    loadAndStore("X", 8, "10"),
    loadAndStore("W", 4, "00"),
    loadAndStore("Q", 16, "10"),
    loadAndStore("D", 8, "01"),
    loadAndStore("S", 4, "00"),
    [OFFSET, POST_INDEX, PRE_INDEX].map((addressing) =>
      pair({ access: "read", R: "X", size: 4, signed: true }, "01", addressing),
    ),
  ],
});
