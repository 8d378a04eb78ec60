import { defineGroup, defineInstruction, type FormGroup, immediate } from "@bfsim/registry";
import { Fault } from "@bfsim/state";
import { requires } from "./width.js";

const operands = { imm: immediate({ hex: true }) };

const svc = defineInstruction({
  syntax: "svc #<imm>",
  encoding: "11010100 000 imm:16 000 01",
  operands,
  requires,
  bind:
    ({ imm }, cpu) =>
    () => {
      if (!cpu.supervisor) throw new Fault("system-call", "nothing answers system calls in this run");
      cpu.supervisor(imm);
    },
});

const brk = defineInstruction({
  syntax: "brk #<imm>",
  encoding: "11010100 001 imm:16 000 00",
  operands,
  requires,
  bind: () => () => {
    throw new Fault("breakpoint", "the program stopped at a breakpoint or trap");
  },
});

const udf = defineInstruction({
  syntax: "udf #<imm>",
  encoding: "0000000000000000 imm:16",
  requires,
  bind: () => () => {
    throw new Fault("undefined", "this word is permanently undefined; the program may have run into data");
  },
});

export const exceptions: FormGroup = defineGroup({
  mnemonics: "brk svc udf",
  encodings: ["00000000 00000000", "11010100 00"],
  forms: () => [svc, brk, udf],
});
