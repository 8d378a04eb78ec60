import { bytesOf, concatenate, convert, type FloatType, odd, pick, set, startingAt, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  list,
  type Requirements,
} from "@bfsim/registry";
import { advsimd, sme, sve } from "./requirements.js";

/** The byte for a lane of the `r`-th register, each of which has `count` lanes. */
type Placement = (r: number, lane: number, count: number) => number;

const inTurn: Placement = (r, lane, count) => r * count + lane;

function interleaved(ways: number): Placement {
  return (r, lane) => ways * lane + r;
}

/** Converts a list of `registers`. With `clearsOdd`, the odd bytes become zero. */
function fromList(
  mnemonic: string,
  [registers, type]: [2 | 4, FloatType],
  bits: string,
  requires: Requirements,
  place: Placement,
  clearsOdd = false,
): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.b, <Zn>`,
    encoding: `${bits} Zd:5`,
    operands: { Zn: list(registers, type === "f32" ? "s" : "h") },
    requires,
    behaviour({ Zd, Zn }, { vectorBytes }) {
      const count = vectorBytes / bytesOf(type);
      return [
        Array.from({ length: registers }, (_, r) =>
          set(
            pick(z(Zd, "fp8"), (lane) => place(r, lane, count)),
            convert("fp8", z(Zn + r, type)),
            { count },
          ),
        ),
        clearsOdd && set(odd(z(Zd, "fp8")), 0),
      ];
    },
  });
}

/** Converts `count` lanes of Vn and then of Vm, into the bytes of Vd from `first` on. It keeps those below. */
function fromVectors(mnemonic: string, type: "f16" | "f32", count: 4 | 8, first: 0 | 8): Instruction {
  const bytes = first + 2 * count;
  const source = `${count}${type === "f16" ? "h" : "s"}`;
  return defineInstruction({
    syntax: `${mnemonic} <Vd>.${bytes}b, <Vn>.${source}, <Vm>.${source}`,
    encoding: `0 ${bytes >> 4} 001110 0 ${type === "f16" ? 1 : 0} 0 Rm:5 111101 Rn:5 Rd:5`,
    requires: advsimd,
    behaviour({ Rd, Rn, Rm }) {
      const value = convert("fp8", concatenate(count, z(Rn, type), z(Rm, type)));
      return set(startingAt(z(Rd, "fp8"), first), value, { count: 2 * count, clearFrom: bytes });
    },
  });
}

export const narrowing: FormGroup = defineGroup({
  mnemonics: "bfcvt bfcvtn fcvt fcvtn fcvtn2 fcvtnb fcvtnt",
  encodings: ["01100101 00001010 0011", "0x001110 0x0xxxxx 111101", "11000001 0x1x0100 111000"],
  forms: () => [
    fromList("bfcvt", [2, "bf16"], "11000001 011 00100 111000 Zn:4 0", sme, inTurn),
    fromList("fcvt", [2, "f16"], "11000001 001 00100 111000 Zn:4 0", sme, inTurn),
    fromList("fcvt", [4, "f32"], "11000001 001 10100 111000 Zn:3 00", sme, inTurn),
    fromList("fcvtn", [4, "f32"], "11000001 001 10100 111000 Zn:3 01", sme, interleaved(4)),
    fromList("bfcvtn", [2, "bf16"], "01100101 000 01010 001110 Zn:4 0", sve, interleaved(2)),
    fromList("fcvtn", [2, "f16"], "01100101 000 01010 001100 Zn:4 0", sve, interleaved(2)),
    fromList("fcvtnb", [2, "f32"], "01100101 000 01010 001101 Zn:4 0", sve, (r, lane) => 4 * lane + 2 * r, true),
    fromList("fcvtnt", [2, "f32"], "01100101 000 01010 001111 Zn:4 0", sve, (r, lane) => 4 * lane + 2 * r + 1),
    fromVectors("fcvtn", "f16", 4, 0),
    fromVectors("fcvtn", "f16", 8, 0),
    fromVectors("fcvtn", "f32", 4, 0),
    fromVectors("fcvtn2", "f32", 4, 8),
  ],
});
