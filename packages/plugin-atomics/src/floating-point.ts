// FEAT_LSFE: LDFADD, STBFMAX and their kin.

import {
  type Behaviour,
  defineOperation,
  type Expression,
  type FloatType,
  formatOf,
  load,
  requireWithinGranule,
  scalar,
  set,
  store,
  x,
} from "@bfsim/behaviour";
import * as softfloat from "@bfsim/bfloat16/softfloat";
import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction } from "@bfsim/registry";
import { needing } from "./requirements.js";
import { ORDERINGS, type Ordering } from "./variants.js";

interface Update {
  readonly name: string;
  readonly opc: string;
  readonly routine: typeof softfloat.add;
}

const UPDATES: readonly Update[] = [
  { name: "add", opc: "000", routine: softfloat.add },
  { name: "max", opc: "100", routine: softfloat.max },
  { name: "min", opc: "101", routine: softfloat.min },
  { name: "maxnm", opc: "110", routine: softfloat.maxNum },
  { name: "minnm", opc: "111", routine: softfloat.minNum },
];

interface Precision {
  readonly type: FloatType;
  /** What the mnemonics call it. */
  readonly stem: "bf" | "f";
  readonly V: "H" | "S" | "D";
  readonly size: string;
}

/** Arithmetic in memory ignores FPCR.AH, takes FIZ for FZ, gives only the default NaN, and raises no flag. */
function inMemory({ name, routine }: Update, type: FloatType): (old: Expression, operand: Expression) => Expression {
  const format = formatOf(type);
  return defineOperation({
    name: `atomic-${name}`,
    operands: [type, type],
    result: type,
    compute({ environment }) {
      const flushToZero = environment.flushToZero || environment.flushInputs;
      const own = { ...environment, flushToZero, alternateHandling: false, defaultNaN: true };
      return (old, operand) => routine(format, old, operand, own);
    },
  });
}

function atomic(
  { type, stem, V, size }: Precision,
  update: Update,
  { letters, acquire, release }: Ordering,
): Instruction[] {
  const requires = needing("lsfe");
  const name = `${stem}${update.name}${letters}`;
  const opening = `${size} 111 1 00 ${acquire} ${release} 1 Rs:5`;
  const modify = (Rs: number, Rn: number, Rt?: number): Behaviour => {
    const old = load(type, x(Rn));
    return [
      requireWithinGranule(x(Rn), type),
      store(x(Rn), inMemory(update, type)(old, scalar(Rs, type))),
      Rt !== undefined && set(scalar(Rt, type), old),
    ];
  };
  const loading = defineInstruction({
    syntax: `ld${name} <${V}s>, <${V}t>, [<Xn|SP>]`,
    encoding: `${opening} 0 ${update.opc} 00 Rn:5 Rt:5`,
    requires,
    behaviour: ({ Rs, Rt, Rn }) => modify(Rs, Rn, Rt),
  });
  if (acquire) return [loading];
  return [
    loading,
    defineInstruction({
      syntax: `st${name} <${V}s>, [<Xn|SP>]`,
      encoding: `${opening} 1 ${update.opc} 00 Rn:5 11111`,
      requires,
      behaviour: ({ Rs, Rn }) => modify(Rs, Rn),
    }),
  ];
}

function family(precision: Precision): Forms {
  return UPDATES.map((update) => ORDERINGS.map((ordering) => atomic(precision, update, ordering)));
}

export const bfloat16: FormGroup = defineGroup({
  mnemonics: `ldbfadd ldbfadda ldbfaddal ldbfaddl ldbfmax ldbfmaxa ldbfmaxal ldbfmaxl ldbfmaxnm ldbfmaxnma
    ldbfmaxnmal ldbfmaxnml ldbfmin ldbfmina ldbfminal ldbfminl ldbfminnm ldbfminnma ldbfminnmal
    ldbfminnml stbfadd stbfaddl stbfmax stbfmaxl stbfmaxnm stbfmaxnml stbfmin stbfminl stbfminnm
    stbfminnml`,
  encodings: ["00111100 xx1xxxxx xxxx00"],
  forms: () => family({ type: "bf16", stem: "bf", V: "H", size: "00" }),
});

export const floatingPoint: FormGroup = defineGroup({
  mnemonics: `ldfadd ldfadda ldfaddal ldfaddl ldfmax ldfmaxa ldfmaxal ldfmaxl ldfmaxnm ldfmaxnma ldfmaxnmal
    ldfmaxnml ldfmin ldfmina ldfminal ldfminl ldfminnm ldfminnma ldfminnmal ldfminnml stfadd stfaddl
    stfmax stfmaxl stfmaxnm stfmaxnml stfmin stfminl stfminnm stfminnml`,
  encodings: ["xx111100 xx1xxxxx x1x100", "xx111100 xx1xxxxx xxx000"],
  forms: () => [
    family({ type: "f16", stem: "f", V: "H", size: "01" }),
    family({ type: "f32", stem: "f", V: "S", size: "10" }),
    family({ type: "f64", stem: "f", V: "D", size: "11" }),
  ],
});
