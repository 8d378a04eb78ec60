import { defineGroup, defineInstruction, type FormGroup, type Forms, type Instruction, list } from "@bfsim/registry";
import {
  ARRANGEMENTS,
  anyArrangement,
  arrangement,
  arrangementOfSize,
  countOf,
  HALVES,
  sizeOf,
  twoWidths,
} from "./arrangements.js";
import { gather } from "./gather.js";
import { requires } from "./requirements.js";
import { vectorWriter } from "./v-register.js";

/** Which element a lane takes, counting through the first source and on into the second. `part` is 0 or 1. */
type Pattern = (lane: number, count: number, part: number) => number;

function twoParts(name: string, opcode: string, pattern: Pattern): Forms {
  return [0, 1].map((part) =>
    defineInstruction({
      syntax: `${name}${part + 1} <Vd>.<T>, <Vn>.<T>, <Vm>.<T>`,
      encoding: `0 Q:1 001110 size:2 0 Rm:5 0 ${part} ${opcode} 10 Rn:5 Rd:5`,
      operands: { T: anyArrangement },
      requires,
      bind({ Rd, Rn, Rm, T }, cpu) {
        const [size, count] = [sizeOf(T), countOf(T)];
        const [first, second] = [cpu.readZ(Rn), cpu.readZ(Rm)];
        return gather(cpu, Rd, size, count, (lane) => {
          const element = pattern(lane, count, part);
          return (element < count ? first : second) + ((element % count) << size);
        });
      },
    }),
  );
}

function extract(Q: number): Instruction {
  const T = ARRANGEMENTS[Q];
  return defineInstruction({
    syntax: `ext <Vd>.${T}, <Vn>.${T}, <Vm>.${T}, #<position>`,
    encoding: `0 ${Q} 101110 00 0 Rm:5 0 ${Q ? "position:4" : "0 position:3"} 0 Rn:5 Rd:5`,
    requires,
    bind({ Rd, Rn, Rm, position }, cpu) {
      const length = 8 << Q;
      const size = position & 1 ? 0 : position & 2 ? 1 : 2;
      const [first, second] = [cpu.readZ(Rn), cpu.readZ(Rm)];
      return gather(cpu, Rd, size, length >> size, (lane) => {
        const byte = position + (lane << size);
        return (byte < length ? first : second) + (byte % length);
      });
    },
  });
}

function reverse(containerBits: number, U: number, o0: number, arrangements: string): Instruction {
  return defineInstruction({
    syntax: `rev${containerBits} <Vd>.<T>, <Vn>.<T>`,
    encoding: `0 Q:1 ${U} 01110 size:2 10000 0000 ${o0} 10 Rn:5 Rd:5`,
    operands: { T: arrangement(arrangements) },
    requires,
    bind({ Rd, Rn, T }, cpu) {
      const size = sizeOf(T);
      const from = cpu.readZ(Rn);
      const last = (containerBits >> (3 + size)) - 1;
      return gather(cpu, Rd, size, countOf(T), (lane) => from + ((lane ^ last) << size));
    },
  });
}

const extractNarrow: Forms = HALVES.map(({ Q, suffix }) =>
  defineInstruction({
    syntax: `xtn${suffix} <Vd>.<Tb>, <Vn>.<Ta>`,
    encoding: `0 ${Q} 0 01110 size:2 10000 10010 10 Rn:5 Rd:5`,
    operands: twoWidths(Q),
    requires,
    bind({ Rd, Rn, Ta: size }, cpu) {
      const [from, old] = [cpu.readZ(Rn), cpu.writeZ(Rd)];
      const kept = Q ? 8 >> size : 0;
      return gather(cpu, Rd, size, kept + (8 >> size), (lane) =>
        lane < kept ? old + (lane << size) : from + ((lane - kept) << (size + 1)),
      );
    },
  }),
);

/** An index past the table gives zero, or for TBX leaves the byte as it was. */
function lookUp(mnemonic: string, keeps: 0 | 1): Forms {
  return ["00", "01", "10", "11"].map((len, last) =>
    defineInstruction({
      syntax: `${mnemonic} <Vd>.<T>, <Vn>, <Vm>.<T>`,
      encoding: `0 Q:1 001110 00 0 Rm:5 0 ${len} ${keeps} 00 Rn:5 Rd:5`,
      operands: { T: arrangementOfSize(0), Vn: list(last + 1, "16b", { prefix: "v" }) },
      requires,
      bind({ Rd, Rn, Rm, T }, cpu) {
        const { bytes } = cpu;
        const table = Int32Array.from({ length: last + 1 }, (_, member) => cpu.readZ((Rn + member) % 32));
        const [indices, old] = [cpu.readZ(Rm), cpu.writeZ(Rd)];
        const write = vectorWriter(cpu, Rd);
        const byte = (lane: number): number => {
          const index = bytes[indices + lane];
          if (index >> 4 <= last) return bytes[table[index >> 4] + (index & 15)];
          return keeps ? bytes[old + lane] : 0;
        };
        const word = (lane: number): number =>
          byte(lane) | (byte(lane + 1) << 8) | (byte(lane + 2) << 16) | (byte(lane + 3) << 24);
        return () => write(word(0), word(4), T ? word(8) : 0, T ? word(12) : 0);
      },
    }),
  );
}

export const permutes: FormGroup = defineGroup({
  mnemonics: "ext rev16 rev32 rev64 tbl tbx trn1 trn2 uzp1 uzp2 xtn xtn2 zip1 zip2",
  encodings: ["0x001110 xx0xxxxx 0xxx10", "0xx01110 000xxxxx 0xxxx0", "0xx01110 xx10000x 00xx10"],
  forms: () => [
    twoParts("uzp", "01", (lane, _, part) => 2 * lane + part),
    twoParts("trn", "10", (lane, count, part) => (lane & 1) * count + (lane & ~1) + part),
    twoParts("zip", "11", (lane, count, part) => (lane & 1) * count + ((lane + part * count) >> 1)),
    extract(0),
    extract(1),
    reverse(16, 0, 1, "8b 16b"),
    reverse(32, 1, 0, "8b 16b 4h 8h"),
    reverse(64, 0, 0, "8b 16b 4h 8h 2s 4s"),
    extractNarrow,
    lookUp("tbl", 0),
    lookUp("tbx", 1),
  ],
});
