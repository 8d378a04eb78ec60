import { type Formula, type Patch, patches } from "@bfsim/linker";

const { adr, adrp, branch, data, literal, moveWide, offset12 } = patches;

type Entry = readonly [type: number, name: string, patch: Patch];

const absolute: Formula = ({ target }) => target;
/** In a relocation that is relative to its place, an undefined weak symbol counts as being at that place. */
const orPlace: Formula = ({ target, place, isAbsent }) => (isAbsent ? place + target : target);
const fromPlace =
  (formula: Formula): Formula =>
  (operands) =>
    formula(operands) - operands.place;
const fromGot =
  (formula: Formula): Formula =>
  (operands) =>
    formula(operands) - operands.got;
const low12 =
  (formula: Formula): Formula =>
  (operands) =>
    formula(operands) & 0xfffn;
const relative = fromPlace(orPlace);

// All thread-local variables lie in one block, which counts as module 1 and starts at the thread pointer.
const MODULE = 1n;
const threadOffset: Formula = (operands) => operands.threadOffset();
const gotEntry: Formula = ({ slot, target }) => slot(target);
const offsetEntry: Formula = ({ slot, threadOffset }) => slot(threadOffset());
const indexEntry: Formula = ({ slot, threadOffset }) => slot(MODULE, threadOffset());
const moduleEntry: Formula = ({ slot }) => slot(MODULE, 0n);
const descriptorEntry: Formula = ({ slot, descriptorFunction, threadOffset }) =>
  slot(descriptorFunction(), threadOffset());

/** It marks an instruction for a linker that relaxes, which this one does not. */
const MARK: Patch = { size: 0, apply: (old) => old };

/** Relocations of MOVZ, MOVN and MOVK, numbered from `first` on in the order of their groups, such as `G1 G0_NC`. */
function moves(
  first: number,
  prefix: string,
  groups: string,
  formula: Formula,
  range: "signed" | "unsigned" = "signed",
): Entry[] {
  return groups
    .split(" ")
    .map((group, at) => [
      first + at,
      `${prefix}_${group}`,
      moveWide(Number(group[1]), formula, group.endsWith("NC") ? "unchecked" : range),
    ]);
}

/** The local-dynamic and local-exec models have the same relocations for a variable's offset. */
function threadOffsets(first: number, first128: number, model: string, kind: string): Entry[] {
  const pair = (type: number, name: string, scale: bigint): Entry[] => [
    [type, `${model}_${name}_${kind}_LO12`, offset12(scale, (operands) => checked12(threadOffset(operands)))],
    [type + 1, `${model}_${name}_${kind}_LO12_NC`, offset12(scale, low12(threadOffset))],
  ];
  // A scaled field could hold more than these relocations allow.
  const checked12 = (offset: bigint): bigint => (offset < 4096n ? offset : -1n);
  return [
    ...moves(first, `${model}_MOVW_${kind}`, "G2 G1 G1_NC G0 G0_NC", threadOffset),
    [first + 5, `${model}_ADD_${kind}_HI12`, offset12(1n, (operands) => threadOffset(operands) >> 12n)],
    ...pair(first + 6, "ADD", 1n),
    ...[1, 2, 4, 8].flatMap((bytes, at) => pair(first + 8 + 2 * at, `LDST${8 * bytes}`, BigInt(bytes))),
    ...pair(first128, "LDST128", 16n),
  ];
}

function dynamicModel(first: number, model: string, entry: Formula): Entry[] {
  return [
    [first, `${model}_ADR_PREL21`, adr(fromPlace(entry))],
    [first + 1, `${model}_ADR_PAGE21`, adrp(entry)],
    [first + 2, `${model}_ADD_LO12_NC`, offset12(1n, low12(entry))],
    ...moves(first + 3, `${model}_MOVW`, "G1 G0_NC", fromGot(entry)),
  ];
}

const ALL_GROUPS = "G0 G0_NC G1 G1_NC G2 G2_NC G3";

export const RelocationType = { none: 0, abs64: 257, abs32: 258, copy: 1024, relative: 1027, indirectRelative: 1032 };

/** The tables of Arm's "ELF for the Arm 64-bit Architecture". Names lack their `R_AARCH64_`. */
function entries(): Entry[] {
  return [
    [RelocationType.none, "NONE", MARK],
    [256, "NONE", MARK],
    [RelocationType.abs64, "ABS64", data(8, absolute)],
    [RelocationType.abs32, "ABS32", data(4, absolute)],
    [259, "ABS16", data(2, absolute)],
    [260, "PREL64", data(8, relative)],
    [261, "PREL32", data(4, relative, "signed")],
    [262, "PREL16", data(2, relative, "signed")],
    ...moves(263, "MOVW_UABS", ALL_GROUPS, absolute, "unsigned"),
    ...moves(270, "MOVW_SABS", "G0 G1 G2", absolute),
    [273, "LD_PREL_LO19", literal(relative)],
    [274, "ADR_PREL_LO21", adr(relative)],
    // Code tests ADRP and ADD of a weak symbol against zero, so here an absent one stays zero, as the ABI allows.
    [
      275,
      "ADR_PREL_PG_HI21",
      {
        size: 4,
        apply: (word, operands) => (operands.isAbsent ? moveZero(word) : adrp(absolute).apply?.(word, operands)),
      },
    ],
    [276, "ADR_PREL_PG_HI21_NC", adrp(orPlace, false)],
    [277, "ADD_ABS_LO12_NC", offset12(1n, low12(absolute))],
    [278, "LDST8_ABS_LO12_NC", offset12(1n, low12(absolute))],
    [279, "TSTBR14", branch(14)],
    [280, "CONDBR19", branch(19)],
    [282, "JUMP26", branch(26)],
    [283, "CALL26", branch(26)],
    [284, "LDST16_ABS_LO12_NC", offset12(2n, low12(absolute))],
    [285, "LDST32_ABS_LO12_NC", offset12(4n, low12(absolute))],
    [286, "LDST64_ABS_LO12_NC", offset12(8n, low12(absolute))],
    ...moves(287, "MOVW_PREL", ALL_GROUPS, relative),
    [299, "LDST128_ABS_LO12_NC", offset12(16n, low12(absolute))],
    ...moves(300, "MOVW_GOTOFF", ALL_GROUPS, fromGot(gotEntry)),
    [307, "GOTREL64", data(8, fromGot(absolute))],
    [308, "GOTREL32", data(4, fromGot(absolute), "signed")],
    [309, "GOT_LD_PREL19", literal(fromPlace(gotEntry))],
    [310, "LD64_GOTOFF_LO15", offset12(8n, fromGot(gotEntry))],
    [311, "ADR_GOT_PAGE", adrp(gotEntry)],
    [312, "LD64_GOT_LO12_NC", offset12(8n, low12(gotEntry))],
    [313, "LD64_GOTPAGE_LO15", offset12(8n, (operands) => gotEntry(operands) - (operands.got & ~0xfffn))],
    [314, "PLT32", data(4, relative, "signed")],
    [315, "GOTPCREL32", data(4, ({ slot, target, addend, place }) => slot(target - addend) + addend - place, "signed")],
    ...dynamicModel(512, "TLSGD", indexEntry),
    ...dynamicModel(517, "TLSLD", moduleEntry),
    [522, "TLSLD_LD_PREL19", literal(fromPlace(moduleEntry))],
    ...threadOffsets(523, 572, "TLSLD", "DTPREL"),
    ...moves(539, "TLSIE_MOVW_GOTTPREL", "G1 G0_NC", fromGot(offsetEntry)),
    [541, "TLSIE_ADR_GOTTPREL_PAGE21", adrp(offsetEntry)],
    [542, "TLSIE_LD64_GOTTPREL_LO12_NC", offset12(8n, low12(offsetEntry))],
    [543, "TLSIE_LD_GOTTPREL_PREL19", literal(fromPlace(offsetEntry))],
    ...threadOffsets(544, 570, "TLSLE", "TPREL"),
    [560, "TLSDESC_LD_PREL19", literal(fromPlace(descriptorEntry))],
    [561, "TLSDESC_ADR_PREL21", adr(fromPlace(descriptorEntry))],
    [562, "TLSDESC_ADR_PAGE21", adrp(descriptorEntry)],
    [563, "TLSDESC_LD64_LO12", offset12(8n, low12(descriptorEntry))],
    [564, "TLSDESC_ADD_LO12", offset12(1n, low12(descriptorEntry))],
    ...moves(565, "TLSDESC_OFF", "G1 G0_NC", fromGot(descriptorEntry)),
    [567, "TLSDESC_LDR", MARK],
    [568, "TLSDESC_ADD", MARK],
    [569, "TLSDESC_CALL", MARK],
    [1025, "GLOB_DAT", data(8, absolute)],
    [1026, "JUMP_SLOT", data(8, absolute)],
    [RelocationType.relative, "RELATIVE", data(8, absolute)],
    [1028, "TLS_DTPMOD", data(8, () => MODULE)],
    [1029, "TLS_DTPREL", data(8, threadOffset)],
    [1030, "TLS_TPREL", data(8, threadOffset)],
    [1031, "TLSDESC", data(16, (operands) => operands.descriptorFunction() | (threadOffset(operands) << 64n))],
    [RelocationType.indirectRelative, "IRELATIVE", data(8, absolute)],
  ];
}

/** `mov Xd, #0` for the register that an ADRP writes. */
function moveZero(adrpWord: bigint): bigint {
  return 0xd280_0000n | (adrpWord & 0x1fn);
}

let table: Map<number, { name: string; patch: Patch }> | undefined;

export function relocationOfType(type: number): { name: string; patch: Patch } {
  table ??= new Map(entries().map(([number, name, patch]) => [number, { name: `R_AARCH64_${name}`, patch }]));
  const isAuthenticated = (type >= 580 && type <= 597) || (type >= 1041 && type <= 1044);
  const name = `relocation type ${type}${isAuthenticated ? " (pointer authentication)" : ""}`;
  return table.get(type) ?? { name, patch: { size: 4 } };
}
