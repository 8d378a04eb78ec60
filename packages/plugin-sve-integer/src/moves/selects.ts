// The permutes that a predicate steers.
import {
  acrossLanes,
  add,
  type Context,
  convert,
  counter,
  endOfTrue,
  firstTrue,
  laneNumber,
  leading,
  lookUp,
  max,
  type Statement,
  select,
  startingAt,
  sub,
  z,
} from "@bfsim/behaviour";
import {
  defineGroup,
  defineInstruction,
  type FormGroup,
  type Instruction,
  list,
  type OperandKind,
} from "@bfsim/registry";
import { active, setZ, unsignedOf } from "../elements.js";
import { binary, LETTERS, SIZES, sizes, T } from "../operands.js";
import { needing, sme2, sve, sve2 } from "../requirements.js";

function selLists(size: number, count: number): Instruction {
  const [vectors, type] = [list(count, LETTERS[size]), unsignedOf(size)];
  const registers = count === 2 ? "Zm:4 0 100 PNg:3 Zn:4 0 Zd:4 0" : "Zm:3 01 100 PNg:3 Zn:3 00 Zd:3 00";
  return defineInstruction({
    syntax: "sel <Zd>, <PNg>, <Zn>, <Zm>",
    encoding: `11000001 ${binary(size)} 1 ${registers}`,
    operands: { Zd: vectors, Zn: vectors, Zm: vectors },
    requires: sme2,
    behaviour({ Zd, PNg, Zn, Zm }, { vectorBytes }) {
      const isActive = counter(PNg, type);
      return Array.from({ length: count }, (_, r) =>
        setZ(Zd + r, select(startingAt(isActive, r * (vectorBytes >> size)), z(Zn + r, type), z(Zm + r, type))),
      );
    },
  });
}

/** Takes the first source from its first active element to its last, and fills up from the second. */
function splice(
  Zd: number,
  Pv: number,
  [Zn, Zm]: readonly number[],
  size: number,
  { vectorBytes }: Context,
): Statement {
  const [type, elements] = [unsignedOf(size), vectorBytes >> size];
  const start = firstTrue(active(Pv, size), elements);
  const length = sub(max(endOfTrue(active(Pv, size), elements), start), start);
  const first = lookUp(z(Zn, type), elements, add(laneNumber(type), convert(type, start)));
  const second = lookUp(z(Zm, type), elements, sub(laneNumber(type), convert(type, length)));
  return setZ(Zd, select(leading(length), first, second));
}

function splicePair(size: number): Instruction {
  return defineInstruction({
    syntax: `splice <Zd>.${LETTERS[size]}, <Pv>, <Zn>`,
    encoding: `00000101 ${binary(size)} 101101 100 Pv:3 Zn:5 Zd:5`,
    operands: { Zn: list(2, LETTERS[size]) },
    requires: sve2,
    behaviour: ({ Zd, Pv, Zn }, context) => splice(Zd, Pv, [Zn, Zn + 1], size, context),
  });
}

type Packing = (values: bigint[], isActive: boolean[]) => bigint[];

const compacted: Packing = (values, isActive) => values.filter((_, at) => isActive[at]);

const expanded: Packing = (values, isActive) => {
  let next = 0;
  return isActive.map((takesOne) => (takesOne ? values[next++] : 0n));
};

function packing(mnemonic: string, opc: string, T: OperandKind, feature: string, pack: Packing): Instruction {
  return defineInstruction({
    syntax: `${mnemonic} <Zd>.<T>, <Pg>, <Zn>.<T>`,
    encoding: `00000101 T:2 ${opc} 100 Pg:3 Zn:5 Zd:5`,
    operands: { T },
    requires: needing(feature, { nonStreaming: "sve", streaming: "sme2p2", za: false }),
    behaviour: ({ Zd, Pg, Zn, T }, { vectorBytes }) =>
      setZ(Zd, acrossLanes(unsignedOf(T), [z(Zn, unsignedOf(T)), active(Pg, T)], vectorBytes >> T, pack)),
  });
}

export const selects: FormGroup = defineGroup({
  mnemonics: "compact expand mov sel splice",
  encodings: ["00000101 xx1xxx0x 100", "00000101 xx1xxxxx 11", "11000001 xx1xxxxx 100"],
  forms: () => [
    defineInstruction({
      syntax: "sel <Zd>.<T>, <Pv>, <Zn>.<T>, <Zm>.<T>",
      encoding: "00000101 T:2 1 Zm:5 11 Pv:4 Zn:5 Zd:5",
      operands: { T },
      aliases: [{ syntax: "mov <Zd>.<T>, <Pv>/m, <Zn>.<T>", where: { Zm: "Zd" } }],
      requires: sve,
      behaviour({ Zd, Pv, Zn, Zm, T }) {
        const [n, m] = [z(Zn, unsignedOf(T)), z(Zm, unsignedOf(T))];
        return Zm === Zd ? setZ(Zd, n, active(Pv, T)) : setZ(Zd, select(active(Pv, T), n, m));
      },
    }),
    defineInstruction({
      syntax: "splice <Zdn>.<T>, <Pv>, <Zdn>.<T>, <Zm>.<T>",
      encoding: "00000101 T:2 101100 100 Pv:3 Zm:5 Zdn:5",
      operands: { T },
      requires: sve,
      prefixable: { destination: "Zdn" },
      behaviour: ({ Zdn, Pv, Zm, T }, context) => splice(Zdn, Pv, [Zdn, Zm], T, context),
    }),
    SIZES.map((size) => [selLists(size, 2), selLists(size, 4), splicePair(size)]),
    packing("compact", "100001", sizes(2, 3), "sve|sme2p2", compacted),
    packing("compact", "100001", sizes(0, 1), "sve2p2|sme2p2", compacted),
    packing("expand", "110001", T, "sve2p2|sme2p2", expanded),
  ],
});
