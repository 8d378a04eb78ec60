// The features, and the names and order of their registers, are those of "AArch64 Features" in GDB's manual.
import { InputError, type State } from "@bfsim/state";

export interface Register {
  readonly name: string;
  /** As the description gives it. */
  readonly size: number;
  readonly type: string;
  /** All of it that there is now, which in a vector may be more or less than `size`. */
  read(): Uint8Array;
  write(bytes: Uint8Array): void;
}

interface Feature {
  readonly name: string;
  readonly registers: readonly Register[];
  /** The XML of the types that its registers have. */
  readonly types?: string;
}

/** The views of a vector, by the letter of the size and then by the name of the field. */
const VIEWS: Readonly<Record<string, readonly [bytes: number, floats: Readonly<Record<string, string>>]>> = {
  q: [16, {}],
  d: [8, { f: "ieee_double" }],
  s: [4, { f: "ieee_single" }],
  h: [2, { bf: "bfloat16", f: "ieee_half" }],
  b: [1, {}],
};

/** Cuts bytes short, or adds zeros. */
export function resized(bytes: Uint8Array, size: number): Uint8Array {
  const result = new Uint8Array(size);
  result.set(bytes.subarray(0, size));
  return result;
}

function integer(name: string, size: number, get: () => bigint, set: (value: bigint) => void, type?: string): Register {
  return {
    name,
    size,
    type: type ?? `uint${8 * size}`,
    read: () => new Uint8Array(BigUint64Array.of(get()).buffer, 0, size),
    write: (bytes) => set(new DataView(resized(bytes, 8).buffer).getBigUint64(0, true)),
  };
}

function scalar(state: State, name: string, size = 8, type?: string, own = name): Register {
  return integer(
    name,
    size,
    () => state.get(own),
    (value) => state.set(own, own === "nzcv" ? value & 0xf000_0000n : value),
    type,
  );
}

/** A vector length, in units of 64 bits. */
function length(name: string, bits: () => number): Register {
  const get = (): bigint => BigInt(bits() / 64);
  return integer(name, 8, get, (value) => {
    if (value !== get()) throw new InputError(`${name} cannot be changed; choose the lengths at the start`);
  });
}

function vector(state: State, name: string, size: number, type: string, own = name): Register {
  return {
    name,
    size,
    type,
    read: () => state.bytes(own),
    write: (bytes) => state.setBytes(own, resized(bytes, state.bytes(own).length)),
  };
}

function numbered(count: number, make: (number: number) => Register): Register[] {
  return Array.from({ length: count }, (_, number) => make(number));
}

function vectorType(id: string, element: string, count: number): string {
  return `<vector id="${id}" type="${element}" count="${count}"/>`;
}

function unionType(id: string, fields: readonly string[]): string {
  return `<union id="${id}">${fields.map((name) => `<field name="${name}" type="${id}_${name}"/>`).join("")}</union>`;
}

/** The type that makes `$z0.h.bf` and `$z0.s.f` mean what they do on hardware. */
function lanesType(size: number): string {
  const views = Object.entries(VIEWS).flatMap(([letter, [bytes, floats]]) => {
    const fields = { ...floats, u: `uint${8 * bytes}`, s: `int${8 * bytes}` };
    const vectors = Object.entries(fields).map(([name, type]) =>
      vectorType(`lanes_${letter}_${name}`, type, size / bytes),
    );
    return [...vectors, unionType(`lanes_${letter}`, Object.keys(fields))];
  });
  return views.join("") + unionType("lanes", Object.keys(VIEWS));
}

function core(state: State): Feature {
  const registers = [
    ...numbered(31, (number) => scalar(state, `x${number}`)),
    scalar(state, "sp", 8, "data_ptr"),
    scalar(state, "pc", 8, "code_ptr"),
    scalar(state, "cpsr", 4, "flags", "nzcv"),
  ];
  const fields = [..."VCZN"].map((name, at) => `<field name="${name}" start="${28 + at}" end="${28 + at}"/>`);
  return { name: "core", registers, types: `<flags id="flags" size="4">${fields.join("")}</flags>` };
}

/** GDB takes one size for the whole session, so it is the longer of the two lengths. */
function scalable(state: State): Feature {
  const { features, cpu } = state;
  const size = Math.max(features.has("sve") ? state.vl : 0, features.has("sme") ? state.svl : 0) / 8;
  const registers = [
    ...numbered(32, (number) => vector(state, `z${number}`, size, "lanes")),
    scalar(state, "fpsr", 4),
    scalar(state, "fpcr", 4),
    ...numbered(16, (number) => vector(state, `p${number}`, size / 8, "predicate")),
    vector(state, "ffr", size / 8, "predicate"),
    length("vg", () => 8 * cpu.vectorBytes),
  ];
  return { name: "sve", registers, types: lanesType(size) + vectorType("predicate", "uint8", size / 8) };
}

function matrix(state: State): Feature {
  const size = state.svl / 8;
  const setModes = (value: bigint): void => {
    state.sm = (value & 1n) !== 0n;
    state.za = (value & 2n) !== 0n;
  };
  const registers = [
    length("svg", () => state.svl),
    integer("svcr", 8, () => BigInt(Number(state.sm) + 2 * Number(state.za)), setModes),
    // The one tile of bytes is all of ZA.
    vector(state, "za", size * size, "array", "za0.b"),
  ];
  return { name: "sme", registers, types: vectorType("row", "uint8", size) + vectorType("array", "row", size) };
}

function featuresOf(state: State): Feature[] {
  const { features } = state;
  const hasSme = features.has("sme");
  const threadPointers = ["tpidr", ...(hasSme ? ["tpidr2"] : [])];
  const lookUp = { registers: [vector(state, "zt0", 64, "table")], types: vectorType("table", "uint8", 64) };
  return [
    core(state),
    scalable(state),
    { name: "tls", registers: threadPointers.map((name) => scalar(state, name, 8, "data_ptr", `${name}_el0`)) },
    ...(hasSme ? [matrix(state)] : []),
    ...(features.has("sme2") ? [{ name: "sme2", ...lookUp }] : []),
    ...(features.has("fp8") ? [{ name: "fpmr", registers: [scalar(state, "fpmr")] }] : []),
  ];
}

/** The registers of a state by their numbers in the protocol, and the `target.xml` that describes them. */
export function describeTarget(state: State): { registers: Register[]; xml: string } {
  const features = featuresOf(state);
  const parts = features.flatMap(({ name, registers, types = "" }) => [
    `<feature name="org.gnu.gdb.aarch64.${name}">${types}`,
    ...registers.map(({ name, size, type }) => `<reg name="${name}" bitsize="${8 * size}" type="${type}"/>`),
    "</feature>",
  ]);
  const head = '<?xml version="1.0"?><target><architecture>aarch64</architecture><osabi>GNU/Linux</osabi>';
  return { registers: features.flatMap(({ registers }) => registers), xml: [head, ...parts, "</target>"].join("\n") };
}
