import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate, label } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { atAddress, atIndex, atOffset, type Transfer, transferOf, writingBack } from "./addressing.js";
import { type Datum, isGeneral, moveOf, requires, suffixOf, twoBits } from "./datum.js";
import { INDEX_FIELDS, indexOf, indexRegister } from "./index-register.js";
import { baseOverlap } from "./overlap.js";

const REGISTERS: readonly Omit<Datum, "access">[] = [
  { R: "X", size: 8 },
  { R: "W", size: 4 },
  { R: "W", size: 2 },
  { R: "W", size: 1 },
  { R: "Q", size: 16 },
  { R: "D", size: 8 },
  { R: "S", size: 4 },
  { R: "H", size: 2 },
  { R: "B", size: 1 },
];

const DATA: readonly Datum[] = [
  ...REGISTERS.flatMap((register): Datum[] => [
    { ...register, access: "read" },
    { ...register, access: "write" },
  ]),
  ...[4, 2, 1].map((size): Datum => ({ access: "read", R: "X", size, signed: true })),
  ...[2, 1].map((size): Datum => ({ access: "read", R: "W", size, signed: true })),
];

const unscaledOffset = { offset: immediate({ signed: true }) };

function transfer(cpu: Cpu, datum: Datum, Rt: number): Transfer {
  return transferOf(cpu, datum.access, datum.size, moveOf(cpu, datum, Rt));
}

function opcOf({ access, R, size, signed }: Datum): number {
  if (signed) return R === "X" ? 2 : 3;
  return (size === 16 ? 2 : 0) + (access === "read" ? 1 : 0);
}

function withBase(datum: Datum): Instruction[] {
  const { access, R, size } = datum;
  const head = (stem: string): string => `${access === "read" ? "ld" : "st"}${stem}${suffixOf(datum)} <${R}t>`;
  const [scaled, unscaled] = [head("r"), head("ur")];
  const opening = `${twoBits(Math.log2(size))} 111 ${isGeneral(datum) ? 0 : 1}`;
  const opc = twoBits(opcOf(datum));
  const indexing = (when: "pre" | "post", address: string, bits: string): Instruction =>
    defineInstruction({
      syntax: `${scaled}, ${address}`,
      encoding: `${opening} 00 ${opc} 0 offset:9 ${bits} Rn:5 Rt:5`,
      operands: unscaledOffset,
      requires,
      unpredictable: (operands) => baseOverlap(datum, operands),
      bind: ({ Rt, Rn, offset }, cpu) => writingBack(cpu, transfer(cpu, datum, Rt), Rn, offset, when),
    });
  const bindOffset: Instruction["bind"] = ({ Rt, Rn, offset }, cpu) =>
    atOffset(cpu, transfer(cpu, datum, Rt), Rn, offset);

  return [
    defineInstruction({
      syntax: `${scaled}, [<Xn|SP>(, #<offset>)]`,
      encoding: `${opening} 01 ${opc} offset:12 Rn:5 Rt:5`,
      operands: { offset: immediate({ scale: size }) },
      requires,
      bind: bindOffset,
    }),
    defineInstruction({
      syntax: `${unscaled}, [<Xn|SP>(, #<offset>)]`,
      encoding: `${opening} 00 ${opc} 0 offset:9 00 Rn:5 Rt:5`,
      operands: unscaledOffset,
      requires,
      aliases: [{ syntax: `${scaled}, [<Xn|SP>, #<offset>]`, printed: false }],
      bind: bindOffset,
    }),
    indexing("post", "[<Xn|SP>], #<offset>", "01"),
    indexing("pre", "[<Xn|SP>, #<offset>]!", "11"),
    defineInstruction({
      syntax: `${scaled}, [<Xn|SP>, <index>]`,
      encoding: `${opening} 00 ${opc} 1 ${INDEX_FIELDS} 10 Rn:5 Rt:5`,
      operands: { index: indexRegister(size) },
      requires,
      bind: ({ Rt, Rn, index }, cpu) => atIndex(cpu, transfer(cpu, datum, Rt), Rn, indexOf(index, size)),
    }),
  ];
}

function literal(datum: Datum): Instruction {
  const opc = datum.signed ? 2 : Math.log2(datum.size) - 2;
  return defineInstruction({
    syntax: `ldr${suffixOf(datum)} <${datum.R}t>, <label>`,
    encoding: `${twoBits(opc)} 011 ${isGeneral(datum) ? 0 : 1} 00 label:19 Rt:5`,
    operands: { label: label(4) },
    requires,
    bind: ({ Rt, label }, cpu, site) => atAddress(transfer(cpu, datum, Rt), site.address + BigInt(label)),
  });
}

export const single: FormGroup = defineGroup({
  mnemonics: `ldr ldrb ldrh ldrsb ldrsh ldrsw ldur ldurb ldurh ldursb ldursh ldursw str strb strh stur sturb
    sturh`,
  encodings: ["xx011x00", "xx111x0"],
  forms: () => [DATA.map(withBase), DATA.filter(({ access, size }) => access === "read" && size >= 4).map(literal)],
});
