import { predicateMask } from "@bfsim/lanes";
import { defineGroup, defineInstruction, type FormGroup, type Forms, modes, type Step } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { constant, elementReader, elementWriter, filler } from "./elements.js";
import { GENERAL_WIDTHS, scalarOfT, sizes, T } from "./operands.js";
import { throughScratch } from "./rearrange.js";
import { needs, sve } from "./requirements.js";

type Put = (low: number, high: number) => void;

/**
 * Passes on the last active element of Zn, or the one `after` it. With none active it calls `otherwise`,
 * or without that, behaves as if the final element were the active one.
 */
function extract(
  cpu: Cpu,
  Zn: number,
  Pg: number,
  size: number,
  after: boolean,
  put: Put,
  otherwise?: () => void,
): Step {
  const { vectorBytes } = cpu;
  const { word } = predicateMask(cpu, Pg, 1 << size);
  const read = elementReader(cpu, size, false);
  const from = cpu.readZ(Zn);
  return () => {
    let at = vectorBytes - (1 << size);
    while (at >= 0 && ((word(at >> 5) >> at) & 1) === 0) at -= 1 << size;
    if (at < 0 && otherwise) return otherwise();
    const chosen = from + ((after ? at + (1 << size) : at) & (vectorBytes - 1));
    put(read(chosen), size === 3 ? read(chosen + 4) : 0);
  };
}

function toGeneral(cpu: Cpu, Rd: number): Put {
  const { words } = cpu;
  const to = cpu.writeX(Rd);
  return (low, high) => {
    words[to] = low;
    words[to + 1] = high;
  };
}

function toScalar(cpu: Cpu, Vd: number, size: number): Put {
  const clear = constant(cpu, 0, 0);
  const write = elementWriter(cpu, size);
  const to = cpu.writeZ(Vd);
  return (low, high) => {
    clear(to);
    write(to, low, high);
  };
}

/** Puts back the element at `from`, which clears what is above it. */
function keeping(cpu: Cpu, from: number, size: number, put: Put): () => void {
  const read = elementReader(cpu, size, false);
  return () => put(read(from), size === 3 ? read(from + 4) : 0);
}

function last(letter: string, B: number): Forms {
  const after = B === 0;
  const scalar = { operands: { T, V: scalarOfT }, requires: sve };
  return [
    GENERAL_WIDTHS.map(({ R, T }) => [
      defineInstruction({
        syntax: `last${letter} <${R}d>, <Pg>, <Zn>.<T>`,
        encoding: `00000101 T:2 10000 ${B} 101 Pg:3 Zn:5 Rd:5`,
        operands: { T },
        requires: sve,
        bind: ({ Rd, Pg, Zn, T }, cpu) => extract(cpu, Zn, Pg, T, after, toGeneral(cpu, Rd)),
      }),
      defineInstruction({
        syntax: `clast${letter} <${R}dn>, <Pg>, <${R}dn>, <Zm>.<T>`,
        encoding: `00000101 T:2 11000 ${B} 101 Pg:3 Zm:5 Rdn:5`,
        operands: { T },
        requires: sve,
        bind({ Rdn, Pg, Zm, T }, cpu) {
          const from = 4 * cpu.readX(Rdn);
          const put = toGeneral(cpu, Rdn);
          return extract(cpu, Zm, Pg, T, after, put, keeping(cpu, from, T, put));
        },
      }),
    ]),
    defineInstruction({
      ...scalar,
      syntax: `last${letter} <V>, <Pg>, <Zn>.<T>`,
      encoding: `00000101 T:2 10001 ${B} 100 Pg:3 Zn:5 Vn:5`,
      bind: ({ V, Pg, Zn, T }, cpu) => extract(cpu, Zn, Pg, T, after, toScalar(cpu, V, T)),
    }),
    defineInstruction({
      ...scalar,
      syntax: `clast${letter} <V>, <Pg>, <V>, <Zm>.<T>`,
      encoding: `00000101 T:2 10101 ${B} 100 Pg:3 Zm:5 Vn:5`,
      bind({ V, Pg, Zm, T }, cpu) {
        const from = cpu.readZ(V);
        const put = toScalar(cpu, V, T);
        return extract(cpu, Zm, Pg, T, after, put, keeping(cpu, from, T, put));
      },
    }),
    defineInstruction({
      syntax: `clast${letter} <Zdn>.<T>, <Pg>, <Zdn>.<T>, <Zm>.<T>`,
      encoding: `00000101 T:2 10100 ${B} 100 Pg:3 Zm:5 Zdn:5`,
      operands: { T },
      requires: sve,
      prefixable: { destination: "Zdn" },
      bind({ Zdn, Pg, Zm, T }, cpu) {
        const fill = filler(cpu, T);
        const to = cpu.writeZ(Zdn);
        return extract(
          cpu,
          Zm,
          Pg,
          T,
          after,
          (low, high) => fill(to, low, high),
          () => {},
        );
      },
    }),
  ];
}

const compact = defineInstruction({
  syntax: "compact <Zd>.<T>, <Pg>, <Zn>.<T>",
  encoding: "00000101 T:2 100001 100 Pg:3 Zn:5 Zd:5",
  operands: { T: sizes(2, 3) },
  requires: needs("sve", modes.nonStreaming),
  bind({ Zd, Pg, Zn, T }, cpu) {
    const { words, vectorBytes } = cpu;
    const { word } = predicateMask(cpu, Pg, 1 << T);
    const clear = constant(cpu, 0, 0);
    const from = cpu.readZ(Zn);
    return throughScratch(cpu, [Zd], (to) => {
      clear(to);
      for (let at = 0, next = to >> 2; at < vectorBytes; at += 4)
        if ((word(at >> 5) >> (at & (-1 << T))) & 1) words[next++] = words[(from + at) >> 2];
    });
  },
});

export const extracts: FormGroup = defineGroup({
  mnemonics: "clasta clastb compact lasta lastb",
  encodings: ["00000101 xx1xx0xx 10"],
  forms: () => [["a", "b"].map(last), compact],
});
