import {
  and,
  type Behaviour,
  type Context,
  convert,
  helper,
  type Operand,
  set,
  setFlags,
  special,
  x,
} from "@bfsim/behaviour";
import { defineGroup, defineInstruction, type FormGroup, type Instruction } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { CACHE_TYPE, DCZID } from "./caches.js";
import { binary } from "./fields.js";
import { needing } from "./requirements.js";

/** A register that user code may move. */
interface SystemRegister {
  readonly name: string;
  /** They all have op0 = 3. */
  readonly at: readonly [op1: number, CRn: number, CRm: number, op2: number];
  readonly features?: readonly string[];
  /** Its value, or for a counter the function that gives it. */
  read(context: Context): Operand | ((cpu: Cpu) => bigint);
  write?(Rt: number): Behaviour;
}

/** A write that changes how later instructions are described. */
function reconfiguring(write: (cpu: Cpu, value: bigint) => void): SystemRegister["write"] {
  return (Rt) => helper({ reads: [x(Rt)], run: (cpu, value) => void write(cpu, value) });
}

function threadPointer(name: "tpidr_el0" | "tpidr2_el0"): Pick<SystemRegister, "read" | "write"> {
  return { read: () => special(name), write: (Rt) => set(special(name), x(Rt)) };
}

/** QC, IDC, IXC, UFC, OFC, DZC and IOC. */
const FPSR_FIELDS = 0x0800_009f;

const NANOSECONDS_IN_A_SECOND = 1e9;

const REGISTERS: readonly SystemRegister[] = [
  {
    name: "FPCR",
    at: [3, 4, 4, 0],
    read: ({ fpcr }) => fpcr,
    write: reconfiguring((cpu, value) => {
      cpu.fpcr = Number(BigInt.asIntN(32, value));
    }),
  },
  {
    name: "FPSR",
    at: [3, 4, 4, 1],
    read: () => convert("u64", special("fpsr")),
    write: (Rt) => set(special("fpsr"), and(x(Rt, "u32"), FPSR_FIELDS)),
  },
  {
    name: "FPMR",
    at: [3, 4, 4, 2],
    features: ["fp8"],
    read: ({ fpmr }) => fpmr,
    write: reconfiguring((cpu, value) => {
      cpu.fpmr = value;
    }),
  },
  {
    name: "NZCV",
    at: [3, 4, 2, 0],
    read: () => convert("u64", special("nzcv")),
    write: (Rt) => setFlags(and(x(Rt, "u32"), 0xf000_0000)),
  },
  {
    name: "SVCR",
    at: [3, 4, 2, 2],
    features: ["sme"],
    read: ({ streaming, zaEnabled }) => Number(streaming) | (Number(zaEnabled) << 1),
    write: reconfiguring((cpu, value) => {
      cpu.streaming = (value & 1n) !== 0n;
      cpu.zaEnabled = (value & 2n) !== 0n;
    }),
  },
  { name: "TPIDR_EL0", at: [3, 13, 0, 2], ...threadPointer("tpidr_el0") },
  { name: "TPIDR2_EL0", at: [3, 13, 0, 5], features: ["sme"], ...threadPointer("tpidr2_el0") },
  { name: "TPIDRRO_EL0", at: [3, 13, 0, 3], read: () => 0 },
  { name: "CTR_EL0", at: [3, 0, 0, 1], read: () => CACHE_TYPE },
  { name: "DCZID_EL0", at: [3, 0, 0, 7], read: () => DCZID },
  { name: "CNTFRQ_EL0", at: [3, 14, 0, 0], read: () => NANOSECONDS_IN_A_SECOND },
  { name: "CNTVCT_EL0", at: [3, 14, 0, 2], read: () => (cpu) => cpu.clock() },
];

function reading(Rt: number, value: ReturnType<SystemRegister["read"]>): Behaviour {
  return typeof value === "function" ? helper({ writes: [x(Rt)], run: (cpu) => [value(cpu)] }) : set(x(Rt), value);
}

function moves({ name, at: [op1, CRn, CRm, op2], features = [], read, write }: SystemRegister): Instruction[] {
  const selector = `11 ${binary(op1, 3)} ${binary(CRn, 4)} ${binary(CRm, 4)} ${binary(op2, 3)}`;
  const move = (
    L: 0 | 1,
    syntax: (register: string) => string,
    behaviour: (Rt: number, context: Context) => Behaviour,
  ): Instruction =>
    defineInstruction({
      syntax: syntax(name),
      encoding: `1101010100 ${L} ${selector} Rt:5`,
      requires: needing(...features),
      aliases: [{ syntax: syntax(`S3_${op1}_C${CRn}_C${CRm}_${op2}`), printed: false }],
      behaviour: ({ Rt }, context) => behaviour(Rt, context),
    });
  const mrs = move(
    1,
    (register) => `mrs <Xt>, ${register}`,
    (Rt, context) => reading(Rt, read(context)),
  );
  return write ? [mrs, move(0, (register) => `msr ${register}, <Xt>`, write)] : [mrs];
}

/** SMSTART or SMSTOP, for one of PSTATE.SM and PSTATE.ZA or for both. */
function switchMode(on: 0 | 1, za: 0 | 1, sm: 0 | 1): Instruction {
  const which = `${sm ? "sm" : ""}${za ? "za" : ""}`;
  return defineInstruction({
    syntax: `${on ? "smstart" : "smstop"}${sm && za ? "" : ` ${which}`}`,
    encoding: `1101010100 0 00 011 0100 0 ${za} ${sm} ${on} 011 11111`,
    requires: needing("sme"),
    aliases: [{ syntax: `msr svcr${which}, #${on}`, printed: false }],
    behaviour: () =>
      helper({
        run(cpu) {
          if (sm) cpu.streaming = on === 1;
          if (za) cpu.zaEnabled = on === 1;
          return [];
        },
      }),
  });
}

export const systemRegisters: FormGroup = defineGroup({
  mnemonics: "mrs msr smstart smstop",
  encodings: ["11010101 00xxx011 xxxx0"],
  forms: () => [
    REGISTERS.map(moves),
    ([1, 0] as const).map((on) => [switchMode(on, 1, 1), switchMode(on, 0, 1), switchMode(on, 1, 0)]),
  ],
});
