// Where registers lie in a CPU's buffer, and how values of each type are read and written there.
import type { Cpu } from "@bfsim/state";
import { unwatched } from "@bfsim/state/internal";
import type { Lanes, Register, SpecialName } from "../nodes.js";
import { bytesOf, isSigned, type Type, type Value, valueFromBits } from "../types.js";

export type Use = "read" | "write";
export type Reader = (address: number) => Value;
export type Writer = (address: number, value: Value) => void;

const SPECIAL_INDEX = {
  nzcv: "nzcvIndex",
  fpsr: "fpsrIndex",
  tpidr_el0: "tpidrIndex",
  tpidr2_el0: "tpidr2Index",
  exclusiveAddress: "exclusiveAddressIndex",
  exclusiveSize: "exclusiveSizeIndex",
} as const satisfies Record<SpecialName, keyof Cpu>;

/** The byte address of a register, or of the first vector of lanes in ZA. Asking tells the CPU's watcher, except of ZA. */
export function addressOf(cpu: Cpu, place: Register | Lanes, use: Use): number {
  const isRead = use === "read";
  if (place.isKept && cpu.watcher) return unwatchedAddressOf(cpu, place, use);
  if (place.kind === "register") {
    const { name } = place;
    return 4 * (typeof name === "string" ? cpu[SPECIAL_INDEX[name]] : isRead ? cpu.readX(name) : cpu.writeX(name));
  }
  const { file, number } = place;
  if (file === "z") return isRead ? cpu.readZ(number) : cpu.writeZ(number);
  if (file === "p") return isRead ? cpu.readP(number) : cpu.writeP(number);
  if (file === "zt0") return isRead ? cpu.readZt0() : cpu.writeZt0();
  return cpu.za + number * cpu.streamingBytes;
}

function unwatchedAddressOf(cpu: Cpu, place: Register | Lanes, use: Use): number {
  return unwatched(cpu, () => addressOf(cpu, place, use));
}

export function readerOf(view: DataView, type: Type): Reader {
  switch (type) {
    case "u64":
    case "f64":
      return (address) => view.getBigUint64(address, true);
    case "i64":
      return (address) => view.getBigInt64(address, true);
    case "u32":
      return (address) => BigInt(view.getUint32(address, true));
    case "i32":
      return (address) => BigInt(view.getInt32(address, true));
    case "f32":
      return (address) => view.getUint32(address, true);
    case "bf16":
    case "f16":
      return (address) => view.getUint16(address, true);
    case "fp8":
      return (address) => view.getUint8(address);
    case "u8":
      return (address) => BigInt(view.getUint8(address));
    case "i8":
      return (address) => BigInt(view.getInt8(address));
    case "u16":
      return (address) => BigInt(view.getUint16(address, true));
    case "i16":
      return (address) => BigInt(view.getInt16(address, true));
    default:
      return (address) =>
        valueFromBits(type, (view.getBigUint64(address + 8, true) << 64n) | view.getBigUint64(address, true));
  }
}

export function writerOf(view: DataView, type: Type): Writer {
  switch (bytesOf(type)) {
    case 1:
      return (address, value) => view.setUint8(address, Number(value));
    case 2:
      return (address, value) => view.setUint16(address, Number(value), true);
    case 4:
      return (address, value) => view.setUint32(address, Number(value), true);
    case 8:
      return (address, value) => view.setBigUint64(address, value as bigint, true);
    default:
      return (address, value) => {
        view.setBigUint64(address, value as bigint, true);
        view.setBigUint64(address + 8, (value as bigint) >> 64n, true);
      };
  }
}

const wrap64 = (exact: bigint): bigint => BigInt.asUintN(64, exact);
const wrap32 = (exact: bigint): bigint => BigInt.asUintN(32, exact);

/** Brings an exact integer into the range of its type. The engine is quick only where the width is a literal. */
export function wrapperOf(type: Type): (exact: bigint) => bigint {
  if (type === "u64") return wrap64;
  if (type === "u32") return wrap32;
  const width = 8 * bytesOf(type);
  return isSigned(type) ? (exact) => BigInt.asIntN(width, exact) : (exact) => BigInt.asUintN(width, exact);
}
