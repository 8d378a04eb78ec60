import { modes, type Requirements } from "@bfsim/registry";
import type { Cpu } from "@bfsim/state";

/** Every CPU has these instructions, and streaming mode allows them all. */
export const requires: Requirements = { features: [], mode: modes.any };

/** What a load or store moves between memory and one register. */
export interface Datum {
  readonly access: "read" | "write";
  /** The letter of the register's placeholder. */
  readonly R: "W" | "X" | "B" | "H" | "S" | "D" | "Q";
  /** In memory, in bytes. */
  readonly size: number;
  readonly signed?: boolean;
}

/** Copies between registers and the bytes at `at` in `cpu.bytes`, which need no alignment. */
export type Move = (at: number) => void;

export function isGeneral({ R }: Datum): boolean {
  return R === "W" || R === "X";
}

/** The mnemonic's ending, which tells what the register does not: `sb` for LDRSB. */
export function suffixOf(datum: Datum): string {
  const { size, signed } = datum;
  if (signed) return size === 4 ? "sw" : size === 2 ? "sh" : "sb";
  return !isGeneral(datum) || size > 2 ? "" : size === 2 ? "h" : "b";
}

/** Two bits of an encoding. */
export function twoBits(value: number): string {
  return `${(value >> 1) & 1}${value & 1}`;
}

export function moveOf(cpu: Cpu, datum: Datum, Rt: number): Move {
  if (datum.access === "write") return store(cpu, datum.size, isGeneral(datum) ? cpu.readX(Rt) : cpu.readZ(Rt) >> 2);
  return isGeneral(datum) ? loadGeneral(cpu, datum, cpu.writeX(Rt)) : loadVector(cpu, datum.size, cpu.writeZ(Rt) >> 2);
}

function store({ words, view }: Cpu, size: number, t: number): Move {
  if (size === 1) return (at) => view.setInt8(at, words[t]);
  if (size === 2) return (at) => view.setInt16(at, words[t], true);
  if (size === 4) return (at) => view.setInt32(at, words[t], true);
  if (size === 8) {
    return (at) => {
      view.setInt32(at, words[t], true);
      view.setInt32(at + 4, words[t + 1], true);
    };
  }
  return (at) => {
    view.setInt32(at, words[t], true);
    view.setInt32(at + 4, words[t + 1], true);
    view.setInt32(at + 8, words[t + 2], true);
    view.setInt32(at + 12, words[t + 3], true);
  };
}

function loadGeneral({ words, view }: Cpu, { R, size, signed }: Datum, t: number): Move {
  if (size === 8) {
    return (at) => {
      words[t] = view.getInt32(at, true);
      words[t + 1] = view.getInt32(at + 4, true);
    };
  }
  // The value is read as signed, and these say how much of its extension stays.
  const lowMask = signed || size === 4 ? -1 : (1 << (8 * size)) - 1;
  const highMask = signed && R === "X" ? -1 : 0;
  return (at) => {
    const value = size === 4 ? view.getInt32(at, true) : size === 2 ? view.getInt16(at, true) : view.getInt8(at);
    words[t] = value & lowMask;
    words[t + 1] = (value >> 31) & highMask;
  };
}

/** Clears the rest of the Z register too. */
function loadVector({ words, view, vectorBytes }: Cpu, size: number, t: number): Move {
  const end = 4 * t + vectorBytes;
  if (size === 16) {
    return (at) => {
      words[t] = view.getInt32(at, true);
      words[t + 1] = view.getInt32(at + 4, true);
      words[t + 2] = view.getInt32(at + 8, true);
      words[t + 3] = view.getInt32(at + 12, true);
      for (let byte = 4 * t + 16; byte < end; byte += 8) view.setFloat64(byte, 0, true);
    };
  }
  return (at) => {
    words[t] = size >= 4 ? view.getInt32(at, true) : size === 2 ? view.getUint16(at, true) : view.getUint8(at);
    words[t + 1] = size === 8 ? view.getInt32(at + 4, true) : 0;
    for (let byte = 4 * t + 8; byte < end; byte += 8) view.setFloat64(byte, 0, true);
  };
}
