import { activeReader, blender, predicateMask } from "@bfsim/lanes";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  list,
} from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";
import { bothAddressingModes, ELEMENT_LETTERS, MEMORY_LETTERS, SIZES, sve, twoBits } from "./addressing.js";
import { dtype, loadWidths, valueReader, type Widths } from "./widths.js";

/** Gives a function that fills the vector at `to` with four words, over and over. */
function repeater({ words, vectorBytes }: Cpu): (to: number, a: number, b: number, c: number, d: number) => void {
  return (to, a, b, c, d) => {
    for (let at = to >> 2, end = (to + vectorBytes) >> 2; at < end; at += 4) {
      words[at] = a;
      words[at + 1] = b;
      words[at + 2] = c;
      words[at + 3] = d;
    }
  };
}

function element(widths: Widths): Instruction {
  const { memory, element, signed } = widths;
  const [dtypeh, dtypel] = dtype(widths);
  return defineInstruction({
    syntax: `ld1r${signed ? "s" : ""}${MEMORY_LETTERS[memory]} <Zt>, <Pg>/z, [<Xn|SP>(, #<imm>)]`,
    encoding: `1000010 ${dtypeh} 1 imm:6 1 ${dtypel} Pg:3 Rn:5 Zt:5`,
    operands: { Zt: list(1, ELEMENT_LETTERS[element]), imm: immediate({ scale: 1 << memory }) },
    requires: sve,
    bind({ Zt, Pg, Rn, imm }, cpu) {
      const { scratch, vectorBytes } = cpu;
      const mask = predicateMask(cpu, Pg, 1 << element);
      const { isFull, word } = mask;
      const read = activeReader(cpu, { base: Rn, offset: imm }, 1 << memory);
      const value = valueReader(cpu, widths);
      const repeat = repeater(cpu);
      const blend = blender(cpu, mask);
      const to = cpu.writeZ(Zt);
      const keep = [0xff, 0xffff, -1, -1][element];
      const spread = [0x0101_0101, 0x0001_0001, 1, 1][element];

      const broadcast = (): void => {
        const from = read();
        const low = Math.imul(value(from) & keep, spread);
        const high = element < 3 ? low : memory === 3 ? value(from + 4) : signed ? low >> 31 : 0;
        repeat(to, low, high, low, high);
      };
      const broadcastToSome = (): void => {
        let active = 0;
        for (let index = 0; 32 * index < vectorBytes; index++) active |= word(index);
        if (active !== 0) broadcast();
        repeat(scratch, 0, 0, 0, 0);
        blend(to, to, scratch);
      };
      return () => (isFull() ? broadcast() : broadcastToSome());
    },
  });
}

function quadword(size: number): Forms {
  const top = `1010010 ${twoBits(size)} 00`;
  return bothAddressingModes({
    syntax: `ld1rq${MEMORY_LETTERS[size]} <Zt>, <Pg>/z`,
    encodings: [`${top} 0 imm:4 001 Pg:3 Rn:5 Zt:5`, `${top} Rm:5 000 Pg:3 Rn:5 Zt:5`],
    operands: { Zt: list(1, ELEMENT_LETTERS[size]) },
    requires: sve,
    size,
    step: 16,
    bind({ Zt, Pg }, cpu, address) {
      const { view } = cpu;
      const read = activeReader(cpu, address, 1 << size, predicateMask(cpu, Pg, 1 << size, 16));
      const repeat = repeater(cpu);
      const to = cpu.writeZ(Zt);
      const word = (from: number): number => view.getInt32(from, true);
      return () => {
        const from = read();
        repeat(to, word(from), word(from + 4), word(from + 8), word(from + 12));
      };
    },
  });
}

export const replicating: FormGroup = defineGroup({
  mnemonics: "ld1rb ld1rd ld1rh ld1rqb ld1rqd ld1rqh ld1rqw ld1rsb ld1rsh ld1rsw ld1rw",
  encodings: ["1000010x x1xxxxxx 1", "1010010x x00xxxxx 00"],
  forms: () => [loadWidths.map(element), SIZES.map(quadword)],
});
