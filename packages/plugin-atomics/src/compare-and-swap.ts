// Where the comparison fails, memory gets its own value back. So, as on hardware, it must be writable either way.

import {
  and,
  bytesOf,
  equal,
  interleave,
  lane,
  load,
  requireWithinGranule,
  select,
  set,
  store,
  x,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  generalRegister,
  type Instruction,
  type OperandKind,
} from "@bfsim/registry";
import { needing } from "./requirements.js";
import { DATA, type Datum, DOUBLEWORD, ORDERINGS, type Ordering, sizeBits, WORD } from "./variants.js";

function cas({ type, R, suffix }: Datum, { letters, acquire, release }: Ordering): Instruction {
  return defineInstruction({
    syntax: `cas${letters}${suffix} <${R}s>, <${R}t>, [<Xn|SP>]`,
    encoding: `${sizeBits(type)} 001000 1 ${acquire} 1 Rs:5 ${release} 11111 Rn:5 Rt:5`,
    requires: needing("lse"),
    behaviour({ Rs, Rt, Rn }) {
      const old = load(type, x(Rn));
      return [
        requireWithinGranule(x(Rn), type),
        store(x(Rn), select(equal(old, x(Rs, type)), x(Rt, type), old)),
        set(x(Rs, type), old),
      ];
    },
  });
}

/** An even register and the next, such as `x2, x3`. Its value is the number of the first. */
function registerPair(prefix: "w" | "x"): OperandKind {
  return () => {
    const one = generalRegister(prefix)(5);
    return {
      allowed: `an even register and the next, such as ${prefix}0, ${prefix}1`,
      decode: (bits) => 2 * bits,
      print: (bits) => `${one.print(2 * bits)}, ${one.print(2 * bits + 1)}`,
      parse(scanner) {
        const first = one.parse(scanner);
        if (first === undefined || first % 2 !== 0 || !scanner.accept(",")) return undefined;
        return one.parse(scanner) === first + 1 ? first / 2 : undefined;
      },
      registers: (first) => [first, first + 1].flatMap((number) => one.registers?.(number) ?? []),
    };
  };
}

function casp({ type, R }: Datum, { letters, acquire, release }: Ordering): Instruction {
  const pair = registerPair(R === "W" ? "w" : "x");
  return defineInstruction({
    syntax: `casp${letters} <${R}s>, <${R}t>, [<Xn|SP>]`,
    encoding: `0 ${R === "W" ? 0 : 1} 001000 0 ${acquire} 1 Rs:4 0 ${release} 11111 Rn:5 Rt:4 0`,
    operands: { [`${R}s`]: pair, [`${R}t`]: pair },
    requires: needing("lse"),
    behaviour({ Rs, Rt, Rn }) {
      const old = load(type, x(Rn), { count: 2 });
      const [first, second] = [lane(old, 0), lane(old, 1)];
      const isExpected = and(equal(first, x(Rs, type)), equal(second, x(Rs + 1, type)));
      const stored = interleave(select(isExpected, x(Rt, type), first), select(isExpected, x(Rt + 1, type), second));
      return [
        requireWithinGranule(x(Rn), 2 * bytesOf(type)),
        store(x(Rn), stored, { count: 2 }),
        set(x(Rs, type), first),
        set(x(Rs + 1, type), second),
      ];
    },
  });
}

export const compareAndSwap: FormGroup = defineGroup({
  mnemonics: "cas casa casab casah casal casalb casalh casb cash casl caslb caslh casp caspa caspal caspl",
  encodings: ["xx001000 xx1xxxxx x11111"],
  forms: () =>
    ORDERINGS.map((ordering) => [
      DATA.map((datum) => cas(datum, ordering)),
      casp(WORD, ordering),
      casp(DOUBLEWORD, ordering),
    ]),
});
