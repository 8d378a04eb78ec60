import {
  and,
  constant,
  type Expression,
  equal,
  greater,
  greaterOrEqual,
  less,
  lessOrEqual,
  notEqual,
  select,
  unsigned,
} from "@bfsim/behaviour";
import { defineGroup, type FormGroup, type Forms } from "@bfsim/registry";
import { type Traits, threeSame, twoRegisters } from "./classes.js";
import { registers, VECTOR_OR_D } from "./shapes.js";

type Test = (n: Expression, m: Expression) => Expression;

/** All ones in the lanes that pass. */
function mask(test: Test, n: Expression, m: Expression): Expression {
  return select(test(n, m), constant(n.type, -1), 0);
}

function compare(mnemonic: string, U: number, opcode: string, test: Test, traits?: Traits): Forms {
  return threeSame(mnemonic, U, opcode, VECTOR_OR_D, (n, m) => mask(test, n, m), traits);
}

function compareWithZero(mnemonic: string, U: number, opcode: string, test: Test): Forms {
  return twoRegisters(mnemonic, U, opcode, VECTOR_OR_D, (n) => mask(test, n, constant(n.type, 0)), { ending: ", #0" });
}

/** An assembler takes this mnemonic with the sources the other way round. */
function converse(mnemonic: string): Traits["aliases"] {
  return (shape) => [{ syntax: `${mnemonic} ${registers(shape, "dmn")}`, printed: false }];
}

export const comparisons: FormGroup = defineGroup({
  mnemonics: "cmeq cmge cmgt cmhi cmhs cmle cmlo cmls cmlt cmtst",
  encodings: ["0xxx1110 xx100000 10xx10", "0xxx1110 xx1xxxxx 0011x1", "0xxx1110 xx1xxxxx 100011"],
  forms: () => [
    compare("cmgt", 0, "00110", greater, { aliases: converse("cmlt") }),
    compare("cmhi", 1, "00110", greater, { aliases: converse("cmlo"), sign: unsigned }),
    compare("cmge", 0, "00111", greaterOrEqual, { aliases: converse("cmle") }),
    compare("cmhs", 1, "00111", greaterOrEqual, { aliases: converse("cmls"), sign: unsigned }),
    compare("cmtst", 0, "10001", (n, m) => notEqual(and(n, m), 0)),
    compare("cmeq", 1, "10001", equal, { cancels: true }),
    compareWithZero("cmgt", 0, "01000", greater),
    compareWithZero("cmge", 1, "01000", greaterOrEqual),
    compareWithZero("cmeq", 0, "01001", equal),
    compareWithZero("cmle", 1, "01001", lessOrEqual),
    compareWithZero("cmlt", 0, "01010", less),
  ],
});
