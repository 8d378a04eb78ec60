import { defineGroup, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import { type Access, bothAddressingModes, withImmediate, withIndex } from "./addressing.js";
import { nonStreaming, sve } from "./requirements.js";
import { ELEMENT_LETTERS, SIZES, twoBits } from "./sizes.js";
import { loadFirstFaulting, loadNonFaulting, loadVector, storeVector, type Transfer } from "./transfers.js";
import { dtype, headOf, loadWidths, unsignedWidths, type Widths } from "./widths.js";

/** Bits 24 to 13, with an immediate and with an index register. */
type Opcodes = readonly [string, string];

const REGISTERS = "Pg:3 Rn:5 Zt:5";

function access(stem: string, transfer: Transfer, widths: Widths, requires = sve): Access {
  const { memory, element } = widths;
  return {
    syntax: headOf(stem, widths),
    operands: { Zt: list(1, ELEMENT_LETTERS[element]) },
    requires,
    size: memory,
    step: 1,
    bytesInMemory: ({ vectorBytes }) => vectorBytes >> (element - memory),
    behaviour: (operands, address, context) => transfer(widths, operands, address, context),
  };
}

function loads(stem: string, widths: Widths, opcodes: Opcodes, requires = sve): Forms {
  return bothAddressingModes(
    access(stem, loadVector, widths, requires),
    opcodes.map((opcode) => `1010010 ${opcode} ${REGISTERS}`),
  );
}

function stores(stem: string, widths: Widths, opcodes: Opcodes, requires = sve): Forms {
  return bothAddressingModes(
    access(stem, storeVector, widths, requires),
    opcodes.map((opcode) => `1110010 ${opcode} ${REGISTERS}`),
  );
}

function ld1(widths: Widths): Forms {
  const type = dtype(widths).join(" ");
  return loads("ld1", widths, [`${type} 0 imm:4 101`, `${type} Rm:5 010`]);
}

function st1(widths: Widths, type = dtype(widths).join(" "), requires = sve): Forms {
  return stores("st1", widths, [`${type} 0 imm:4 111`, `${type} Rm:5 010`], requires);
}

function nonTemporal(size: number): Forms {
  const widths = { memory: size, element: size, signed: false };
  const msz = twoBits(size);
  return [
    loads("ldnt1", widths, [`${msz} 00 0 imm:4 111`, `${msz} 00 Rm:5 110`]),
    stores("stnt1", widths, [`${msz} 00 1 imm:4 111`, `${msz} 00 Rm:5 011`]),
  ];
}

function quadwordElements(memory: number, storeType: string): Forms {
  const requires = nonStreaming("sve2p1");
  const widths = { memory, element: 4, signed: false };
  const msz = twoBits(memory);
  return [
    loads("ld1", widths, [`${msz} 00 1 imm:4 001`, `${msz} 00 Rm:5 100`], requires),
    st1(widths, storeType, requires),
  ];
}

function speculativeLoads(widths: Widths): Instruction[] {
  const opening = `1010010 ${dtype(widths).join(" ")}`;
  const requires = nonStreaming("sve");
  return [
    withIndex(
      { ...access("ldff1", loadFirstFaulting, widths, requires), xzr: "omitted" },
      `${opening} Rm:5 011 ${REGISTERS}`,
    ),
    withImmediate(access("ldnf1", loadNonFaulting, widths, requires), `${opening} 1 imm:4 101 ${REGISTERS}`),
  ];
}

export const singleVector: FormGroup = defineGroup({
  mnemonics: `ld1b ld1d ld1h ld1sb ld1sh ld1sw ld1w ldnt1b ldnt1d ldnt1h ldnt1w st1b st1d st1h st1w stnt1b stnt1d
    stnt1h stnt1w`,
  encodings: ["1010010x x00", "1110010x x00xxxxx x11", "1x10010x xxx0xxxx 1x1", "1x10010x xxxxxxxx 010"],
  forms: () => [
    loadWidths.map(ld1),
    unsignedWidths.map((widths) => st1(widths)),
    SIZES.map(nonTemporal),
    quadwordElements(2, "10 00"),
    quadwordElements(3, "11 10"),
  ],
});

export const speculative: FormGroup = defineGroup({
  mnemonics: `ldff1b ldff1d ldff1h ldff1sb ldff1sh ldff1sw ldff1w ldnf1b ldnf1d ldnf1h ldnf1sb ldnf1sh ldnf1sw
    ldnf1w`,
  encodings: ["1010010x xxx1xxxx 101", "1010010x xxxxxxxx 011"],
  forms: () => loadWidths.map(speculativeLoads),
});
