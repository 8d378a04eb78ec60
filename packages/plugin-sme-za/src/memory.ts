import {
  type AccessOptions,
  add,
  type Expression,
  type Lanes,
  load,
  p,
  type Statement,
  set,
  shiftLeft,
  store,
  x,
  zaVectors,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import { SIZES, sizeBits, sliceOperand } from "./slice-operand.js";

function transfer(isStore: boolean, lanes: Lanes, address: Expression, options: AccessOptions): Statement {
  return isStore ? store(address, lanes, options) : set(lanes, load(lanes.type, address, options));
}

function tileSlice(size: number, isStore: boolean): Instruction {
  const { syntax, bits, operands, select } = sliceOperand(size);
  const mnemonic = `${isStore ? "st1" : "ld1"}${"bhwdq"[size]}`;
  const rest = `<Pg>${isStore ? "" : "/z"}, [<Xn|SP>(, <Xm>${size === 0 ? "(?, lsl #0)" : `, lsl #${size}`})]`;
  return defineInstruction({
    syntax: `${mnemonic} {${syntax}}, ${rest}`,
    encoding: `1110000 ${size >> 2} ${sizeBits(size)} ${Number(isStore)} Rm:5 HV:1 Rs:2 Pg:3 Rn:5 0 ${bits}`,
    operands,
    aliases: [{ syntax: `${mnemonic} ${syntax}, ${rest}`, printed: false }],
    requires: { features: ["sme"], mode: modes.streamingWithZa },
    behaviour(fields, context) {
      const [slice] = select(fields, context);
      const address = add(x(fields.Rn), shiftLeft(x(fields.Rm), size));
      return transfer(isStore, slice, address, { count: slice.count, when: p(fields.Pg, slice.type) });
    },
  });
}

function arrayVector(isStore: boolean): Instruction {
  return defineInstruction({
    syntax: `${isStore ? "str" : "ldr"} za[<Ws>, <offset>], [<Xn|SP>(, #<offset>, mul vl)]`,
    encoding: `11100001 00 ${Number(isStore)} 000000 Rs:2 000 Rn:5 0 offset:4`,
    requires: { features: ["sme"], mode: modes.anyWithZa },
    behaviour({ Rs, Rn, offset }, context) {
      const [vector] = zaVectors(context, "u8", { selector: Rs, offset });
      // An array vector has no lanes for a fault to name, so it moves as one element.
      return transfer(isStore, vector, add(x(Rn), offset * context.streamingBytes), { group: context.streamingBytes });
    },
  });
}

export const loadsAndStores: FormGroup = defineGroup({
  mnemonics: "ld1b ld1d ld1h ld1q ld1w ldr st1b st1d st1h st1q st1w str",
  encodings: ["11100000", "11100001 00x00000 0xx000", "11100001 11"],
  forms: () => [false, true].map((isStore) => [SIZES.map((size) => tileSlice(size, isStore)), arrayVector(isStore)]),
});
