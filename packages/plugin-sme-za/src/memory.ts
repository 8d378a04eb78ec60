import { type Address, activeReader, activeWriter, type Mask, predicateMask } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { arrayVectors, type Selection } from "./selection.js";
import { SIZES, sizeBits, sliceOperand } from "./slice-operand.js";

function load(cpu: Cpu, { write, report }: Selection, address: Address, mask?: Mask): Step {
  const readMemory = activeReader(cpu, address, mask?.elementBytes ?? cpu.streamingBytes, mask);
  return () => {
    const from = readMemory();
    report("write");
    write(0, from);
  };
}

function store(cpu: Cpu, { read, report }: Selection, address: Address, mask?: Mask): Step {
  const writeMemory = activeWriter(cpu, address, mask?.elementBytes ?? cpu.streamingBytes, mask);
  return () => {
    report("read", mask);
    writeMemory(read(0));
  };
}

function tileSlice(size: number, transfer: typeof load): Instruction {
  const { syntax, bits, operands, select } = sliceOperand(size);
  const isStore = transfer === store;
  const mnemonic = `${isStore ? "st1" : "ld1"}${"bhwdq"[size]}`;
  const rest = `<Pg>${isStore ? "" : "/z"}, [<Xn|SP>(, <Xm>${size === 0 ? "(?, lsl #0)" : `, lsl #${size}`})]`;
  return defineInstruction({
    syntax: `${mnemonic} {${syntax}}, ${rest}`,
    encoding: `1110000 ${size >> 2} ${sizeBits(size)} ${Number(isStore)} Rm:5 HV:1 Rs:2 Pg:3 Rn:5 0 ${bits}`,
    operands,
    aliases: [{ syntax: `${mnemonic} ${syntax}, ${rest}`, printed: false }],
    requires: { features: ["sme"], mode: modes.streamingWithZa },
    bind(fields, cpu) {
      const address = { base: fields.Rn, index: fields.Rm, shift: size };
      return transfer(cpu, select(fields, cpu), address, predicateMask(cpu, fields.Pg, 1 << size));
    },
  });
}

function arrayVector(transfer: typeof load): Instruction {
  const isStore = transfer === store;
  return defineInstruction({
    syntax: `${isStore ? "str" : "ldr"} za[<Ws>, <offset>], [<Xn|SP>(, #<offset>, mul vl)]`,
    encoding: `11100001 00 ${Number(isStore)} 000000 Rs:2 000 Rn:5 0 offset:4`,
    requires: { features: ["sme"], mode: modes.anyWithZa },
    bind: ({ Rs, Rn, offset }, cpu) =>
      transfer(cpu, arrayVectors(cpu, Rs, offset, 1), { base: Rn, offset: offset * cpu.streamingBytes }),
  });
}

export const loadsAndStores: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1q ld1w ldr st1b st1d st1h st1q st1w str",
  encodings: ["11100000", "11100001 00x00000 0xx000", "11100001 11"],
  forms: () => [load, store].map((transfer) => [SIZES.map((size) => tileSlice(size, transfer)), arrayVector(transfer)]),
});
