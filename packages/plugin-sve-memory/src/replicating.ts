import { add, anyTrue, convert, fault, load, p, pick, select, set, unsigned, x, z } from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Forms,
  type Instruction,
  immediate,
  list,
} from "@bfsim/registry";
import { type Access, bothAddressingModes } from "./addressing.js";
import { nonStreaming, sve } from "./requirements.js";
import { ELEMENT_LETTERS, SIZES, twoBits } from "./sizes.js";
import { dtype, headOf, loadWidths, typeOf, type Widths } from "./widths.js";

function element(widths: Widths): Instruction {
  const { memory, element } = widths;
  const [dtypeh, dtypel] = dtype(widths);
  return defineInstruction({
    syntax: `${headOf("ld1r", widths)}, [<Xn|SP>(, #<imm>)]`,
    encoding: `1000010 ${dtypeh} 1 imm:6 1 ${dtypel} Pg:3 Rn:5 Zt:5`,
    operands: { Zt: list(1, ELEMENT_LETTERS[element]), imm: immediate({ scale: 1 << memory }) },
    requires: sve,
    behaviour({ Zt, Pg, Rn, imm }, { vectorBytes }) {
      const type = typeOf(widths, "element");
      const active = p(Pg, type);
      const value = load(typeOf(widths, "memory"), add(x(Rn), imm), { when: anyTrue(active, vectorBytes >> element) });
      return set(z(Zt, type), select(active, convert(type, value), 0));
    },
  });
}

/** LD1RQ repeats 16 bytes, and LD1RO 32. */
function segment(size: number, bytes: 16 | 32): Forms {
  const top = `1010010 ${twoBits(size)} 0 ${bytes >> 5}`;
  const type = unsigned(1 << size);
  const access: Access = {
    syntax: headOf(bytes === 16 ? "ld1rq" : "ld1ro", { memory: size }),
    operands: { Zt: list(1, ELEMENT_LETTERS[size]) },
    requires: bytes === 16 ? sve : nonStreaming("f64mm"),
    size,
    step: bytes,
    behaviour({ Zt, Pg }, address, { vectorBytes }) {
      if (vectorBytes < bytes) return fault("undefined", "needs vectors of at least 256 bits");
      const count = bytes >> size;
      const loaded = load(type, address, { count, when: p(Pg, type) });
      return set(
        z(Zt, type),
        pick(loaded, (lane) => lane % count),
      );
    },
  };
  return bothAddressingModes(access, [`${top} 0 imm:4 001 Pg:3 Rn:5 Zt:5`, `${top} Rm:5 000 Pg:3 Rn:5 Zt:5`]);
}

export const replicating: FormGroup = defineGroup({
  mnemonics: `ld1rb ld1rd ld1rh ld1rob ld1rod ld1roh ld1row ld1rqb ld1rqd ld1rqh ld1rqw ld1rsb ld1rsh ld1rsw
    ld1rw`,
  encodings: ["1000010x x1xxxxxx 1", "1010010x x0xxxxxx 00"],
  forms: () => [loadWidths.map(element), SIZES.map((size) => [segment(size, 16), segment(size, 32)])],
});
