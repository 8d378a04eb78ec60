import { ROUTINE_NAMES, stubOf } from "../supplied/index.js";

const LOADER = "/lib/ld-linux-aarch64.so.1";
const HEADER_BYTES = 64;
const PROGRAM_HEADER_BYTES = 56;
const SYMBOL_BYTES = 24;
const Segment = { load: 1, dynamic: 2, interpreter: 3, headers: 6, stack: 0x6474_e551 };
const Tag = { end: 0, needed: 1, hash: 4, strings: 5, symbols: 6, stringBytes: 10, symbolBytes: 11 };
const SEGMENTS = Object.keys(Segment).length;
const READ_WRITE = 6;
const READ_WRITE_EXECUTE = 7;
/** STB_GLOBAL and STT_FUNC, then STO_AARCH64_VARIANT_PCS, which keeps lazy binding from disturbing registers. */
const GLOBAL_FUNCTION = 0x8012;

type Field = readonly [bytes: 2 | 4 | 8, value: number];

const pack = (fields: readonly Field[]): number[] =>
  fields.flatMap(([size, value]) => [...new Uint8Array(BigUint64Array.of(BigInt(value)).buffer, 0, size)]);
const all = (size: Field[0], values: readonly number[]): Field[] => values.map((value) => [size, value]);

/**
 * The smallest dynamic executable that needs these libraries, so that the real loader loads and starts them. It is
 * stopped at its entry point. It also defines the SME routines, which older C libraries lack.
 */
export function launcherFor(libraries: readonly string[]): Uint8Array {
  const routines = ROUTINE_NAMES.filter((name) => name.startsWith("__arm_"));
  const body: number[] = [];
  const start = HEADER_BYTES + SEGMENTS * PROGRAM_HEADER_BYTES;
  const add = (bytes: Iterable<number>): number => {
    const address = start + body.length;
    body.push(...bytes);
    while (body.length % 8 !== 0) body.push(0);
    return address;
  };
  const addText = (text: string): number => add(new TextEncoder().encode(`${text}\0`));

  const strings = addText("");
  const loader = addText(LOADER);
  const [needed, names] = [libraries, routines].map((texts) => texts.map((text) => addText(text) - strings));
  const stringBytes = start + body.length - strings;
  const entry = add(pack([[4, 0]]));
  const stubs = routines.map((name) => add(pack(all(4, stubOf(ROUTINE_NAMES.indexOf(name))))));
  const symbols = add(new Uint8Array(SYMBOL_BYTES));
  for (const [index, name] of names.entries())
    add(pack([[4, name], ...all(2, [GLOBAL_FUNCTION, 1]), ...all(8, [stubs[index], 8])]));
  // One bucket, whose chain goes from the last symbol to the first.
  const hash = add(pack(all(4, [1, names.length + 1, names.length, 0, ...names.keys()])));
  const tags = [
    ...needed.map((name) => [Tag.needed, name]),
    [Tag.hash, hash],
    [Tag.strings, strings],
    [Tag.stringBytes, stringBytes],
    [Tag.symbols, symbols],
    [Tag.symbolBytes, SYMBOL_BYTES],
    [Tag.end, 0],
  ];
  const dynamic = add(pack(all(8, tags.flat())));

  const segment = (type: number, address: number, size: number, flags = READ_WRITE, alignment = 8): Field[] => [
    ...all(4, [type, flags]),
    ...all(8, [address, address, address, size, size, alignment]),
  ];
  const headers = pack([
    // The magic number; 64 bits, little-endian, version 1. Then ET_DYN and EM_AARCH64.
    ...all(4, [0x464c_457f, 0x01_0102, 0, 0]),
    ...all(2, [3, 183]),
    [4, 1],
    ...all(8, [entry, HEADER_BYTES, 0]),
    [4, 0],
    ...all(2, [HEADER_BYTES, PROGRAM_HEADER_BYTES, SEGMENTS, 0, 0, 0]),
    ...segment(Segment.headers, HEADER_BYTES, SEGMENTS * PROGRAM_HEADER_BYTES),
    ...segment(Segment.interpreter, loader, LOADER.length + 1),
    ...segment(Segment.load, 0, start + body.length, READ_WRITE_EXECUTE, 4096),
    ...segment(Segment.dynamic, dynamic, 16 * tags.length),
    ...segment(Segment.stack, 0, 0),
  ]);
  return Uint8Array.from([...headers, ...body]);
}
