import { defineGroup, defineInstruction, type FormGroup, type Instruction, modes } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

/** A register that user code may move. `read` and `write` are given the index in `words` of an X register. */
interface SystemRegister {
  readonly name: string;
  /** They all have op0 = 3 and op1 = 3. */
  readonly at: readonly [CRn: number, CRm: number, op2: number];
  readonly features: readonly string[];
  read(cpu: Cpu, t: number): void;
  write(cpu: Cpu, t: number): void;
}

/** For a register whose high half is reserved. */
function narrow(
  get: (cpu: Cpu) => number,
  set: (cpu: Cpu, value: number) => void,
): Pick<SystemRegister, "read" | "write"> {
  return {
    read(cpu, t) {
      cpu.words[t] = get(cpu);
      cpu.words[t + 1] = 0;
    },
    write: (cpu, t) => set(cpu, cpu.words[t]),
  };
}

function control(name: "fpcr" | "fpsr"): Pick<SystemRegister, "read" | "write"> {
  return narrow(
    (cpu) => cpu[name],
    (cpu, value) => {
      cpu[name] = value;
    },
  );
}

function copy({ words }: Cpu, to: number, from: number): void {
  words[to] = words[from];
  words[to + 1] = words[from + 1];
}

const REGISTERS: readonly SystemRegister[] = [
  { name: "FPCR", at: [4, 4, 0], features: [], ...control("fpcr") },
  { name: "FPSR", at: [4, 4, 1], features: [], ...control("fpsr") },
  {
    name: "FPMR",
    at: [4, 4, 2],
    features: ["fp8"],
    read: (cpu, t) => cpu.view.setBigUint64(4 * t, cpu.fpmr, true),
    write(cpu, t) {
      cpu.fpmr = cpu.view.getBigUint64(4 * t, true);
    },
  },
  {
    name: "NZCV",
    at: [4, 2, 0],
    features: [],
    ...narrow(
      (cpu) => cpu.words[cpu.nzcvIndex],
      (cpu, value) => {
        cpu.words[cpu.nzcvIndex] = value & (0xf << 28);
      },
    ),
  },
  {
    name: "SVCR",
    at: [4, 2, 2],
    features: ["sme"],
    ...narrow(
      (cpu) => Number(cpu.streaming) | (Number(cpu.zaEnabled) << 1),
      (cpu, value) => {
        cpu.streaming = (value & 1) !== 0;
        cpu.zaEnabled = (value & 2) !== 0;
      },
    ),
  },
  {
    name: "TPIDR2_EL0",
    at: [13, 0, 5],
    features: ["sme"],
    read: (cpu, t) => copy(cpu, t, cpu.tpidr2Index),
    write: (cpu, t) => copy(cpu, cpu.tpidr2Index, t),
  },
];

function move({ name, at: [CRn, CRm, op2], features, read, write }: SystemRegister, L: 0 | 1): Instruction {
  const syntax = (register: string): string => (L ? `mrs <Xt>, ${register}` : `msr ${register}, <Xt>`);
  const selector = ((CRn << 7) | (CRm << 3) | op2).toString(2).padStart(11, "0");
  return defineInstruction({
    syntax: syntax(name),
    encoding: `1101010100 ${L} 11 011 ${selector} Rt:5`,
    requires: { features, mode: modes.any },
    aliases: [{ syntax: syntax(`S3_3_C${CRn}_C${CRm}_${op2}`), printed: false }],
    bind({ Rt }, cpu) {
      const t = L ? cpu.writeX(Rt) : cpu.readX(Rt);
      return L ? () => read(cpu, t) : () => write(cpu, t);
    },
  });
}

/** SMSTART or SMSTOP, for one of PSTATE.SM and PSTATE.ZA or for both. */
function switchMode(on: 0 | 1, za: 0 | 1, sm: 0 | 1): Instruction {
  const which = `${sm ? "sm" : ""}${za ? "za" : ""}`;
  return defineInstruction({
    syntax: `${on ? "smstart" : "smstop"}${sm && za ? "" : ` ${which}`}`,
    encoding: `1101010100 0 00 011 0100 0 ${za} ${sm} ${on} 011 11111`,
    requires: { features: ["sme"], mode: modes.any },
    aliases: [{ syntax: `msr svcr${which}, #${on}`, printed: false }],
    bind: (_, cpu) => () => {
      if (sm) cpu.streaming = on === 1;
      if (za) cpu.zaEnabled = on === 1;
    },
  });
}

export const systemRegisters: FormGroup = defineGroup({
  mnemonics: "mrs msr smstart smstop",
  encodings: ["11010101 00xxx011 x10x0"],
  forms: () => [
    REGISTERS.map((register) => [move(register, 1), move(register, 0)]),
    ([1, 0] as const).map((on) => [switchMode(on, 1, 1), switchMode(on, 0, 1), switchMode(on, 1, 0)]),
  ],
});
