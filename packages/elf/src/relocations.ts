/** What a relocation is computed from. Arm's "ELF for the Arm 64-bit Architecture" calls these S + A, P, G and GOT. */
export interface Operands {
  readonly target: bigint;
  readonly place: bigint;
  /** The address of a GOT entry that holds the target. */
  slot(): bigint;
  readonly got: bigint;
}

export interface Relocation {
  /** The bytes that it patches. */
  readonly size: number;
  /** Their new value, or `undefined` if the target is out of range or misaligned. */
  patch(old: bigint, operands: Operands): bigint | undefined;
}

type Formula = (operands: Operands) => bigint;

const page = (address: bigint): bigint => address & ~0xfffn;
const absolute: Formula = ({ target }) => target;
const relative: Formula = ({ target, place }) => target - place;
const pages: Formula = ({ target, place }) => (page(target) - page(place)) >> 12n;
const low12: Formula = ({ target }) => target & 0xfffn;

function insert(word: bigint, value: bigint, shift: number, width: number): bigint {
  const mask = ((1n << BigInt(width)) - 1n) << BigInt(shift);
  return (word & ~mask) | ((value << BigInt(shift)) & mask);
}

function data(size: number, formula: Formula): Relocation {
  return {
    size,
    patch(_, operands) {
      const value = formula(operands);
      return size === 8 || [BigInt.asIntN(8 * size, value), BigInt.asUintN(8 * size, value)].includes(value)
        ? value
        : undefined;
    },
  };
}

/** A field of an instruction that counts units of `scale` bytes. */
function field(formula: Formula, shift: number, width: number, scale: bigint, fit = BigInt.asIntN): Relocation {
  return {
    size: 4,
    patch(word, operands) {
      const value = formula(operands);
      return fit(width, value / scale) * scale === value ? insert(word, value / scale, shift, width) : undefined;
    },
  };
}

const offset12 = (scale: bigint, formula = low12): Relocation => field(formula, 10, 12, scale, BigInt.asUintN);

/** ADR and ADRP keep their low two bits apart. */
function adr(formula: Formula, checked = true): Relocation {
  return {
    size: 4,
    patch(word, operands) {
      const value = formula(operands);
      if (checked && BigInt.asIntN(21, value) !== value) return undefined;
      return insert(insert(word, value, 29, 2), value >> 2n, 5, 19);
    },
  };
}

function moveWide(group: bigint, checked: boolean): Relocation {
  const part: Formula = ({ target }) => BigInt.asUintN(checked ? 64 : 16, target >> (16n * group));
  return field(part, 5, 16, 1n, BigInt.asUintN);
}

const ABS64 = data(8, absolute);
const BRANCH26 = field(relative, 0, 26, 4n);

/** By their numbers, with their names less `R_AARCH64_`. */
export const RELOCATIONS: Readonly<Record<number, readonly [name: string, relocation: Relocation]>> = {
  257: ["ABS64", ABS64],
  258: ["ABS32", data(4, absolute)],
  259: ["ABS16", data(2, absolute)],
  260: ["PREL64", data(8, relative)],
  261: ["PREL32", data(4, relative)],
  262: ["PREL16", data(2, relative)],
  263: ["MOVW_UABS_G0", moveWide(0n, true)],
  264: ["MOVW_UABS_G0_NC", moveWide(0n, false)],
  265: ["MOVW_UABS_G1", moveWide(1n, true)],
  266: ["MOVW_UABS_G1_NC", moveWide(1n, false)],
  267: ["MOVW_UABS_G2", moveWide(2n, true)],
  268: ["MOVW_UABS_G2_NC", moveWide(2n, false)],
  269: ["MOVW_UABS_G3", moveWide(3n, false)],
  273: ["LD_PREL_LO19", field(relative, 5, 19, 4n)],
  274: ["ADR_PREL_LO21", adr(relative)],
  275: ["ADR_PREL_PG_HI21", adr(pages)],
  276: ["ADR_PREL_PG_HI21_NC", adr(pages, false)],
  277: ["ADD_ABS_LO12_NC", offset12(1n)],
  278: ["LDST8_ABS_LO12_NC", offset12(1n)],
  279: ["TSTBR14", field(relative, 5, 14, 4n)],
  280: ["CONDBR19", field(relative, 5, 19, 4n)],
  282: ["JUMP26", BRANCH26],
  283: ["CALL26", BRANCH26],
  284: ["LDST16_ABS_LO12_NC", offset12(2n)],
  285: ["LDST32_ABS_LO12_NC", offset12(4n)],
  286: ["LDST64_ABS_LO12_NC", offset12(8n)],
  299: ["LDST128_ABS_LO12_NC", offset12(16n)],
  309: ["GOT_LD_PREL19", field(({ slot, place }) => slot() - place, 5, 19, 4n)],
  311: ["ADR_GOT_PAGE", adr(({ slot, place }) => (page(slot()) - page(place)) >> 12n)],
  312: ["LD64_GOT_LO12_NC", offset12(8n, ({ slot }) => slot() & 0xfffn)],
  313: ["LD64_GOTPAGE_LO15", offset12(8n, ({ slot, got }) => slot() - page(got))],
  314: ["PLT32", data(4, relative)],
  1025: ["GLOB_DAT", ABS64],
  1026: ["JUMP_SLOT", ABS64],
  1027: ["RELATIVE", ABS64],
};
