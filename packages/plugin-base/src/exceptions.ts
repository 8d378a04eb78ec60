import { fault, helper, special } from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction, immediate } from "@bfsim/registry";
import { Fault } from "@bfsim/state";
import { requires } from "./requirements.js";

function svc(): Instruction {
  return defineInstruction({
    syntax: "svc #<imm>",
    encoding: "11010100 000 imm:16 000 01",
    operands: { imm: immediate({ hex: true }) },
    requires,
    behaviour: ({ imm }) =>
      helper({
        // Returning from an exception clears the exclusive monitor.
        writes: [special("exclusiveSize")],
        run(cpu) {
          if (!cpu.supervisor) throw new Fault("system-call", "nothing answers system calls in this run");
          cpu.supervisor(imm);
          return [0n];
        },
      }),
  });
}

function brk(): Instruction {
  return defineInstruction({
    syntax: "brk #<imm>",
    encoding: "11010100 001 imm:16 000 00",
    operands: { imm: immediate({ hex: true }) },
    requires,
    behaviour: () => fault("breakpoint", "the program stopped at a breakpoint or trap"),
  });
}

function udf(): Instruction {
  return defineInstruction({
    syntax: "udf #<imm>",
    encoding: "0000000000000000 imm:16",
    requires,
    behaviour: () => fault("undefined", "this word is permanently undefined; the program may have run into data"),
  });
}

export const exceptions: FormGroup = defineGroup({
  mnemonics: "brk svc udf",
  encodings: ["00000000 00000000", "11010100 00"],
  forms: () => [svc(), brk(), udf()],
});
