import type { Cpu } from "./cpu.js";
import { InputError } from "./errors.js";
import { ELEMENT_BYTES, LANE_TYPES, type LaneType } from "./lane-types.js";
import { FFR, Slot, ZT0_BYTES } from "./layout.js";
import { didYouMean } from "./spelling.js";

/** The registers that hold one number, in the order that the JSON form lists them. */
export const SCALAR_SLOTS: ReadonlyMap<string, number> = new Map([
  ...(["fpcr", "fpsr", "fpmr", "nzcv", "tpidr_el0", "tpidr2_el0", "sp", "pc"] as const).map(
    (name) => [name, Slot[name]] as const,
  ),
  ...Array.from({ length: 31 }, (_, n) => [`x${n}`, n] as const),
]);

/** What a name such as `z1.h`, `p0`, `ffr`, `zt0`, `za[3].s`, `za1.s` or `za1.s[2]` stands for. */
export interface Vectors {
  readonly file: "z" | "p" | "za" | "zt";
  /** One register, or the ZA vectors of a whole tile. */
  readonly numbers: readonly number[];
  /** Of each register. */
  readonly bytes: number;
  readonly type: LaneType | undefined;
}

const REGISTER = /^([zp])(0|[1-9]\d*)(?:\.(\w+))?$/;
const SINGLE = /^(ffr|zt0)(?:\.(\w+))?$/;
const ZA_VECTOR = /^za\[(\d+)\](?:\.(\w+))?$/;
const TILE = /^za(\d+)\.(\w+)(?:\[(\d+)\])?$/;

/** The names that the JSON form writes, which need no parsing. */
const PLAIN_NAMES = new Map<string, Pick<Vectors, "file" | "numbers">>();
for (let n = 0; n < 32; n++) {
  PLAIN_NAMES.set(`z${n}`, { file: "z", numbers: [n] });
  if (n < 16) PLAIN_NAMES.set(`p${n}`, { file: "p", numbers: [n] }).set(`za[${n}]`, { file: "za", numbers: [n] });
}

export function findVectors(cpu: Cpu, name: string): Vectors {
  const plain = PLAIN_NAMES.get(name);
  if (!plain) return parseVectors(cpu, name);
  const { file, numbers } = plain;
  const bytes = file === "za" ? cpu.streamingBytes : file === "z" ? cpu.vectorBytes : cpu.vectorBytes / 8;
  return { file, numbers, bytes, type: undefined };
}

/** As `findVectors`, for a name that must have a suffix. `step` is the size of a lane in bytes. */
export function findLanes(cpu: Cpu, name: string): Vectors & { readonly type: LaneType; readonly step: number } {
  const { type, ...vectors } = findVectors(cpu, name);
  if (!type) throw new InputError(`${name}: name the size of its lanes, as in "${name}.h"`);
  return { ...vectors, type, step: ELEMENT_BYTES[type.size] };
}

function parseVectors(cpu: Cpu, name: string): Vectors {
  const below = (digits: string, limit: number, what: string): number => {
    if (Number(digits) < limit) return Number(digits);
    throw new InputError(`unknown register "${name}": ${what} run from 0 to ${limit - 1}`);
  };
  const text = name.toLowerCase();
  const typeOf = (suffix: string): LaneType => {
    const isPredicate = /^(p|ffr)/.test(text);
    const known = isPredicate ? Object.keys(ELEMENT_BYTES) : [...LANE_TYPES.keys()];
    if (known.includes(suffix)) return LANE_TYPES.get(suffix) as LaneType;
    throw new InputError(`unknown register "${name}": its lanes may be ${known.join(", ")}`);
  };
  const register = REGISTER.exec(text);
  if (register) {
    const type = register[3] ? typeOf(register[3]) : undefined;
    return register[1] === "z"
      ? { file: "z", numbers: [below(register[2], 32, "Z registers")], bytes: cpu.vectorBytes, type }
      : { file: "p", numbers: [below(register[2], 16, "P registers")], bytes: cpu.vectorBytes / 8, type };
  }
  const single = SINGLE.exec(text);
  if (single) {
    const type = single[2] ? typeOf(single[2]) : undefined;
    return single[1] === "ffr"
      ? { file: "p", numbers: [FFR], bytes: cpu.vectorBytes / 8, type }
      : { file: "zt", numbers: [0], bytes: ZT0_BYTES, type };
  }
  const bytes = cpu.streamingBytes;
  const vector = ZA_VECTOR.exec(text);
  if (vector) {
    const number = below(vector[1], bytes, `with svl ${8 * bytes}, ZA vectors`);
    return { file: "za", numbers: [number], bytes, type: vector[2] ? typeOf(vector[2]) : undefined };
  }
  const tile = TILE.exec(text);
  if (!tile) throw unknownRegister(name);
  const type = typeOf(tile[2]);
  const tiles = ELEMENT_BYTES[type.size];
  const first = below(tile[1], tiles, `.${type.size} tiles`);
  const rows = Array.from({ length: bytes / tiles }, (_, row) => row * tiles + first);
  const numbers = tile[3] ? [rows[below(tile[3], rows.length, `with svl ${8 * bytes}, its rows`)]] : rows;
  return { file: "za", numbers, bytes, type };
}

export function unknownRegister(name: string): InputError {
  const digits = /\d+/.exec(name)?.[0] ?? "0";
  const vectors = [`z${digits}`, `z${digits}.h`, `p${digits}`, `za[${digits}]`, `za${digits}.s`];
  const known = ["vl", "svl", "sm", "za", ...vectors, "ffr", "zt0", ...SCALAR_SLOTS.keys()].filter(
    (other) => other !== name,
  );
  const hint = /^[xw]\d+$/i.test(name) ? ": X registers run from 0 to 30" : didYouMean(name, known);
  return new InputError(`unknown register "${name}"${hint}`);
}

export function addressOf(cpu: Cpu, file: Vectors["file"], number: number, access: "read" | "write"): number {
  if (file === "zt") return access === "write" ? cpu.writeZt0() : cpu.backing.base + cpu.backing.layout.zt0;
  if (access === "write")
    return file === "z" ? cpu.writeZ(number) : file === "p" ? cpu.writeP(number) : cpu.writeZa(number);
  // The host may look at anything, so its reads pass by the check for unwritten registers.
  const { layout, base } = cpu.backing;
  if (file === "za") return cpu.za + number * cpu.streamingBytes;
  return base + (file === "z" ? layout.z + number * layout.zStride : layout.p + number * layout.pStride);
}
