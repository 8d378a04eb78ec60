import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { nonStreaming } from "./requirements.js";
import { ELEMENT_LETTERS, twoBits } from "./sizes.js";
import { loadFirstFaulting, loadVector, storeVector, type Transfer } from "./transfers.js";
import {
  type Addressing,
  scalarPlusVector,
  type VectorAddress,
  vectorPlusImmediate,
  vectorPlusScalar,
} from "./vector-addresses.js";
import { headOf, loadWidths, unsignedWidths, type Widths } from "./widths.js";

/** `opcode` has bits 31 to 13. */
function form(
  stem: string,
  transfer: Transfer,
  widths: Widths,
  address: VectorAddress,
  opcode: string,
  feature = "sve",
): Instruction {
  return defineInstruction({
    syntax: `${headOf(stem, widths)}, [${address.syntax}]`,
    encoding: `${opcode} Pg:3 ${address.base} Zt:5`,
    operands: { Zt: list(1, ELEMENT_LETTERS[widths.element]), ...address.operands },
    requires: nonStreaming(feature),
    behaviour: (operands, context) => transfer(widths, operands, address.addresses(operands), context),
  });
}

function addressings({ memory, element }: Widths): Addressing[] {
  const shifts = memory === 0 ? [0] : [0, memory];
  return [...shifts.flatMap((shift) => scalarPlusVector(element, shift)), vectorPlusImmediate(element, memory)];
}

function holdsAddress({ element }: Widths): boolean {
  return element >= 2;
}

function gatherOpening({ memory, element }: Widths): string {
  return `1 ${element - 2} 00010 ${twoBits(memory)}`;
}

function gathersOf(stem: string, transfer: Transfer, ff: 0 | 1): Forms {
  return loadWidths
    .filter(holdsAddress)
    .map((widths) =>
      addressings(widths).map((address) =>
        form(
          stem,
          transfer,
          widths,
          address,
          `${gatherOpening(widths)} ${address.gather} ${Number(!widths.signed)} ${ff}`,
        ),
      ),
    );
}

function scattersOf(widths: Widths): Forms {
  return addressings(widths).map((address) =>
    form("st1", storeVector, widths, address, `1110010 ${twoBits(widths.memory)} ${address.scatter}`),
  );
}

function nonTemporalGather(widths: Widths): Instruction {
  const U = Number(!widths.signed);
  const opcode = `${gatherOpening(widths)} 00 Rm:5 ${widths.element === 2 ? `10 ${U}` : `1 ${U} 0`}`;
  return form("ldnt1", loadVector, widths, vectorPlusScalar(widths.element), opcode, "sve2");
}

function nonTemporalScatter(widths: Widths): Instruction {
  const opcode = `1110010 ${twoBits(widths.memory)} ${Number(widths.element === 2)} 0 Rm:5 001`;
  return form("stnt1", storeVector, widths, vectorPlusScalar(widths.element), opcode, "sve2");
}

const QUADWORDS: Widths = { memory: 4, element: 4, signed: false };

export const gathers: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1sb ld1sh ld1sw ld1w",
  encodings: ["11000101 0xxxxxxx xx0", "1100010x x1xxxxxx 1x0", "1x00010x x01xxxxx 1x0", "1x00010x xxxxxxxx 0x0"],
  forms: () => gathersOf("ld1", loadVector, 0),
});

export const firstFaultingGathers: FormGroup = defineGroup({
  mnemonics: "ldff1b ldff1d ldff1h ldff1sb ldff1sh ldff1sw ldff1w",
  encodings: ["11000101 0xxxxxxx xx1", "1100010x x1xxxxxx 1x1", "1x00010x x01xxxxx 1x1", "1x00010x xxxxxxxx 0x1"],
  forms: () => gathersOf("ldff1", loadFirstFaulting, 1),
});

export const scatters: FormGroup = defineGroup({
  mnemonics: "st1b st1d st1h st1w",
  encodings: ["11100100 xxxxxxxx 1x0", "11100101 0xxxxxxx 1x0", "11100101 10xxxxxx 1", "1110010x xxxxxxxx 101"],
  forms: () => unsignedWidths.filter(holdsAddress).map(scattersOf),
});

export const withScalarOffset: FormGroup = defineGroup({
  mnemonics: "ld1q ldnt1b ldnt1d ldnt1h ldnt1sb ldnt1sh ldnt1sw ldnt1w st1q stnt1b stnt1d stnt1h stnt1w",
  encodings: ["1000010x x00xxxxx 101", "1100010x 000xxxxx 10", "1110010x xxxxxxxx 001", "1x00010x x00xxxxx 1x0"],
  forms: () => [
    loadWidths.filter(holdsAddress).map(nonTemporalGather),
    unsignedWidths.filter(holdsAddress).map(nonTemporalScatter),
    form("ld1", loadVector, QUADWORDS, vectorPlusScalar(4), "11000100 000 Rm:5 101", "sve2p1"),
    form("st1", storeVector, QUADWORDS, vectorPlusScalar(4), "11100100 001 Rm:5 001", "sve2p1"),
  ],
});
