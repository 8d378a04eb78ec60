import { add, type Behaviour, x } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  label,
  type Operands,
} from "@bfsim/registry";
import { atOffset, type Writeback } from "./addressing.js";
import { DATA, type Datum, isGeneral, opcOf, suffixOf, transfer, twoBits } from "./datum.js";
import { INDEX_FIELDS, indexRegister, offsetOf } from "./index-register.js";
import { baseOverlap } from "./overlap.js";
import { requires } from "./requirements.js";

const unscaledOffset = { offset: immediate({ signed: true }) };

function withBase(datum: Datum): Instruction[] {
  const { access, R, size } = datum;
  const head = (stem: string): string => `${access === "read" ? "ld" : "st"}${stem}${suffixOf(datum)} <${R}t>`;
  const [scaled, unscaled] = [head("r"), head("ur")];
  const opening = `${twoBits(Math.log2(size))} 111 ${isGeneral(datum) ? 0 : 1}`;
  const opc = twoBits(opcOf(datum));
  const withOffset =
    (writeback: Writeback) =>
    ({ Rt, Rn, offset }: Operands): Behaviour =>
      atOffset(Rn, offset, writeback, (address) => transfer(datum, Rt, address));
  const indexing = (when: "pre" | "post", address: string, bits: string): Instruction =>
    defineInstruction({
      syntax: `${scaled}, ${address}`,
      encoding: `${opening} 00 ${opc} 0 offset:9 ${bits} Rn:5 Rt:5`,
      operands: unscaledOffset,
      requires,
      unpredictable: (operands) => baseOverlap(datum, operands),
      behaviour: withOffset(when),
    });

  return [
    defineInstruction({
      syntax: `${scaled}, [<Xn|SP>(, #<offset>)]`,
      encoding: `${opening} 01 ${opc} offset:12 Rn:5 Rt:5`,
      operands: { offset: immediate({ scale: size }) },
      requires,
      behaviour: withOffset(undefined),
    }),
    defineInstruction({
      syntax: `${unscaled}, [<Xn|SP>(, #<offset>)]`,
      encoding: `${opening} 00 ${opc} 0 offset:9 00 Rn:5 Rt:5`,
      operands: unscaledOffset,
      requires,
      aliases: [{ syntax: `${scaled}, [<Xn|SP>, #<offset>]`, printed: false }],
      behaviour: withOffset(undefined),
    }),
    indexing("post", "[<Xn|SP>], #<offset>", "01"),
    indexing("pre", "[<Xn|SP>, #<offset>]!", "11"),
    defineInstruction({
      syntax: `${scaled}, [<Xn|SP>, <index>]`,
      encoding: `${opening} 00 ${opc} 1 ${INDEX_FIELDS} 10 Rn:5 Rt:5`,
      operands: { index: indexRegister(size) },
      requires,
      behaviour: ({ Rt, Rn, index }) => transfer(datum, Rt, add(x(Rn), offsetOf(index, size))),
    }),
  ];
}

/** In a process, LDTR and STTR are ordinary accesses. */
function unprivileged(datum: Datum): Instruction {
  return defineInstruction({
    syntax: `${datum.access === "read" ? "ldtr" : "sttr"}${suffixOf(datum)} <${datum.R}t>, [<Xn|SP>(, #<offset>)]`,
    encoding: `${twoBits(Math.log2(datum.size))} 111 0 00 ${twoBits(opcOf(datum))} 0 offset:9 10 Rn:5 Rt:5`,
    operands: unscaledOffset,
    requires,
    behaviour: ({ Rt, Rn, offset }) => transfer(datum, Rt, add(x(Rn), offset)),
  });
}

function literal(datum: Datum): Instruction {
  const opc = datum.signed ? 2 : Math.log2(datum.size) - 2;
  return defineInstruction({
    syntax: `ldr${suffixOf(datum)} <${datum.R}t>, <label>`,
    encoding: `${twoBits(opc)} 011 ${isGeneral(datum) ? 0 : 1} 00 label:19 Rt:5`,
    operands: { label: label(4) },
    requires,
    behaviour: ({ Rt, label }, { address }) => transfer(datum, Rt, address + BigInt(label)),
  });
}

function formsOf(data: readonly Datum[]): Forms {
  return [data.map(withBase), data.filter(({ access, size }) => access === "read" && size >= 4).map(literal)];
}

export const singleGeneral: FormGroup = defineGroup({
  mnemonics: `ldr ldrb ldrh ldrsb ldrsh ldrsw ldur ldurb ldurh ldursb ldursh ldursw str strb strh stur sturb
    sturh`,
  encodings: ["xx011000", "xx11100"],
  forms: () => formsOf(DATA.filter(isGeneral)),
});

export const singleSimd: FormGroup = defineGroup({
  mnemonics: "ldr ldur str stur",
  encodings: ["xx011100", "xx11110"],
  forms: () => formsOf(DATA.filter((datum) => !isGeneral(datum))),
});

export const singleUnprivileged: FormGroup = defineGroup({
  mnemonics: "ldtr ldtrb ldtrh ldtrsb ldtrsh ldtrsw sttr sttrb sttrh",
  encodings: ["xx111000 xx0xxxxx xxxx10"],
  forms: () => DATA.filter(isGeneral).map(unprivileged),
});
