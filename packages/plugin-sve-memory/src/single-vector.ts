import { activeReader, activeWriter, copier, predicateMask } from "@bfsim/lanes";
import { defineGroup, type FormGroup, type Forms, list, modes, type Requirements } from "@bfsim/registry";
import {
  type Access,
  bothAddressingModes,
  ELEMENT_LETTERS,
  MEMORY_LETTERS,
  SIZES,
  sve,
  twoBits,
} from "./addressing.js";
import { dtype, extender, loadWidths, stridedCopier, unsignedWidths, type Widths } from "./widths.js";

/** Bits 24 to 13, with an immediate and with an index register. */
type Opcodes = readonly [string, string];

function shape(
  top: string,
  opcodes: Opcodes,
  { memory, element }: Widths,
): Omit<Access, "syntax" | "requires" | "bind"> {
  return {
    encodings: [`${top} ${opcodes[0]} Pg:3 Rn:5 Zt:5`, `${top} ${opcodes[1]} Pg:3 Rn:5 Zt:5`],
    operands: { Zt: list(1, ELEMENT_LETTERS[element]) },
    size: memory,
    step: 1,
    vectorBytes: (cpu) => cpu.vectorBytes >> (element - memory),
  };
}

function load(stem: string, widths: Widths, opcodes: Opcodes, requires = sve): Forms {
  const { memory, element, signed } = widths;
  return bothAddressingModes({
    ...shape("1010010", opcodes, widths),
    syntax: `${stem}${signed ? "s" : ""}${MEMORY_LETTERS[memory]} <Zt>, <Pg>/z`,
    requires,
    bind({ Zt, Pg }, cpu, address) {
      const read = activeReader(cpu, address, 1 << memory, predicateMask(cpu, Pg, 1 << element));
      const fill = memory === element ? copier(cpu, cpu.vectorBytes) : extender(cpu, widths);
      const to = cpu.writeZ(Zt);
      return () => fill(to, read());
    },
  });
}

function store(stem: string, widths: Widths, opcodes: Opcodes, requires = sve): Forms {
  const { memory, element } = widths;
  return bothAddressingModes({
    ...shape("1110010", opcodes, widths),
    syntax: `${stem}${MEMORY_LETTERS[memory]} <Zt>, <Pg>`,
    requires,
    bind({ Zt, Pg }, cpu, address) {
      const write = activeWriter(cpu, address, 1 << memory, predicateMask(cpu, Pg, 1 << element));
      const from = cpu.readZ(Zt);
      if (memory === element) return () => write(from);
      const { scratch } = cpu;
      const truncate = stridedCopier(cpu, memory, cpu.vectorBytes >> element, 1 << memory, 1 << element);
      return () => {
        truncate(scratch, from);
        write(scratch);
      };
    },
  });
}

function ld1(widths: Widths): Forms {
  const type = dtype(widths).join(" ");
  return load("ld1", widths, [`${type} 0 imm:4 101`, `${type} Rm:5 010`]);
}

function st1(widths: Widths, type = dtype(widths).join(" "), requires = sve): Forms {
  return store("st1", widths, [`${type} 0 imm:4 111`, `${type} Rm:5 010`], requires);
}

function nonTemporal(size: number): Forms {
  const widths = { memory: size, element: size, signed: false };
  const msz = twoBits(size);
  return [
    load("ldnt1", widths, [`${msz} 00 0 imm:4 111`, `${msz} 00 Rm:5 110`]),
    store("stnt1", widths, [`${msz} 00 1 imm:4 111`, `${msz} 00 Rm:5 011`]),
  ];
}

function quadwordElements(memory: number, storeType: string): Forms {
  const requires: Requirements = { features: ["sve2p1"], mode: modes.nonStreaming };
  const widths = { memory, element: 4, signed: false };
  const msz = twoBits(memory);
  return [
    load("ld1", widths, [`${msz} 00 1 imm:4 001`, `${msz} 00 Rm:5 100`], requires),
    st1(widths, storeType, requires),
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
