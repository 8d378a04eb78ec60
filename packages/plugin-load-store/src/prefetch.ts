// There are no caches, so a prefetch does nothing. It never faults, whatever its registers hold.

import {
  type Alias,
  choice,
  defineGroup,
  defineInstruction,
  except,
  type FormGroup,
  type Instruction,
  immediate,
  label,
  type OperandKind,
} from "@bfsim/registry";
import { INDEX_FIELDS, indexRegister } from "./index-register.js";
import { requires } from "./requirements.js";

const OPERATIONS = ["pld", "pli", "pst"].flatMap((type) =>
  ["l1", "l2", "l3", "slc"].flatMap((target) => [`${type}${target}keep`, `${type}${target}strm`]),
);
const RANGE_OPERATIONS = ["pldkeep", "pstkeep", undefined, undefined, "pldstrm", "pststrm"];

interface Prefetch {
  readonly mnemonic: string;
  /** Another mnemonic that assembles to this where no other form fits. */
  readonly fallbackFor?: string;
  readonly names?: readonly (string | undefined)[];
  readonly address: string;
  readonly encoding: string;
  readonly operands?: Readonly<Record<string, OperandKind>>;
}

/** The operation may always be written as a number, and is printed by name where it has one. */
function form({ mnemonic, fallbackFor, names = OPERATIONS, address, encoding, operands }: Prefetch): Instruction {
  const numbered = (name: string): Alias => ({ syntax: `${name} #<operation>, ${address}` });
  const named = (name: string): Alias => ({
    syntax: `${name} <operation>, ${address}`,
    operands: { operation: choice(names) },
  });
  const fallbacks = fallbackFor ? [numbered(fallbackFor), named(fallbackFor)] : [];
  return defineInstruction({
    ...numbered(mnemonic),
    encoding,
    operands,
    requires,
    aliases: [named(mnemonic), ...fallbacks.map((alias) => ({ ...alias, printed: false }))],
    behaviour: () => [],
  });
}

export const prefetch: FormGroup = defineGroup({
  mnemonics: "prfm prfum rprfm",
  encodings: ["11011000", "11111000 100xxxxx xxxx00", "11111000 101xxxxx x1xx10", "11111001 10"],
  forms: () => [
    form({
      mnemonic: "prfm",
      address: "[<Xn|SP>(, #<offset>)]",
      encoding: "11 111 0 01 10 offset:12 Rn:5 operation:5",
      operands: { offset: immediate({ scale: 8 }) },
    }),
    form({
      mnemonic: "prfum",
      fallbackFor: "prfm",
      address: "[<Xn|SP>(, #<offset>)]",
      encoding: "11 111 0 00 10 0 offset:9 00 Rn:5 operation:5",
      operands: { offset: immediate({ signed: true }) },
    }),
    form({
      mnemonic: "prfm",
      address: "[<Xn|SP>, <index>]",
      encoding: `11 111 0 00 10 1 ${INDEX_FIELDS} 10 Rn:5 operation:5`,
      // The rest are RPRFM.
      operands: { index: indexRegister(8), operation: except(immediate(), (bits) => bits >= 24, "0 to 23") },
    }),
    form({
      mnemonic: "prfm",
      address: "<label>",
      encoding: "11 011 0 00 label:19 operation:5",
      operands: { label: label(4) },
    }),
    form({
      mnemonic: "rprfm",
      names: RANGE_OPERATIONS,
      address: "<Xm>, [<Xn|SP>]",
      encoding: "11 111 0 00 10 1 Rm:5 operation:1 1 operation:2 10 Rn:5 11 operation:3",
    }),
  ],
});
