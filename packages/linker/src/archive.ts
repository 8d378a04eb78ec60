import type { Library, Module } from "./module.js";
import { Span } from "./span.js";

const MAGIC = "!<arch>\n";
const HEADER_BYTES = 60;
const decoder = /* @__PURE__ */ new TextDecoder();

export interface Archive extends Library {
  defines(name: string): boolean;
  /** Every member. Where two define a name, the first counts. */
  modules(): Module[];
}

export function isArchive(file: Span): boolean {
  return file.startsWith(MAGIC) || file.startsWith("!<thin>\n");
}

/** GNU's and BSD's formats differ in where they keep long names. */
function readMembers(file: Span): { members: Map<number, Span>; index: Span | undefined } {
  if (!file.startsWith(MAGIC))
    file.fail('this is a thin archive, which holds only names; link its objects, or build it without "T"');
  const members = new Map<number, Span>();
  let index: Span | undefined;
  let longNames: Uint8Array = new Uint8Array(0);
  for (let offset = MAGIC.length; offset < file.bytes.length; ) {
    const header = String.fromCharCode(...file.part(offset, HEADER_BYTES, "a member's header").bytes);
    if (!/^\d+ *`\n$/.test(header.slice(48))) file.fail(`damaged: there is no member's header at byte ${offset}`);
    const size = Number(header.slice(48, 58));
    let name = header.slice(0, 16).trimEnd();
    let body = file.part(offset + HEADER_BYTES, size, `the member at byte ${offset}`);
    if (/^#1\/\d+$/.test(name)) {
      const length = Number(name.slice(3));
      name = body.part(0, length, "a member's name").string(0);
      body = body.part(length, size - length, name);
    } else if (/^\/\d+$/.test(name)) {
      const start = Number(name.slice(1));
      [name] = decoder.decode(longNames.subarray(start, start + 256)).split("\n");
    }
    if (name === "/") index = body;
    else if (name === "//") longNames = body.bytes;
    else if (name !== "/SYM64/" && !name.startsWith("__.SYMDEF"))
      members.set(offset, new Span(`${file.file}(${name.replace(/\/$/, "")})`, body.bytes));
    offset += HEADER_BYTES + size + (size % 2);
  }
  return { members, index };
}

/** GNU's index: a count, the offset of a member for each symbol, and their names. Its numbers are big-endian. */
function* readIndex(index: Span): Iterable<[name: string, offset: number]> {
  const numberAt = (at: number): number => index.part(at, 4, "the index").bytes.reduce((sum, byte) => 256 * sum + byte);
  const count = numberAt(0);
  for (let entry = 0, name = 4 + 4 * count; entry < count; entry++) {
    const end = index.bytes.indexOf(0, name);
    if (end < 0) index.fail("damaged: its index lacks a name");
    yield [index.string(name), numberAt(4 + 4 * entry)];
    name = end + 1;
  }
}

/** `read` makes a module of a member. Where there is an index, only the members that are needed are read. */
export function readArchive(file: Span, read: (member: Span) => Module): Archive {
  const { members, index } = readMembers(file);
  const modules = new Map<number, Module>();
  const moduleAt = (offset: number): Module => {
    const module = modules.get(offset) ?? read(members.get(offset) ?? file.fail("damaged: its index names no member"));
    modules.set(offset, module);
    return module;
  };
  const definedAt = (offset: number): [string, number][] =>
    moduleAt(offset)
      .symbols.filter(({ base, binding }) => base && binding !== "local")
      .map(({ name }) => [name, offset]);

  const entries = index ? [...readIndex(index)] : [...members.keys()].flatMap(definedAt);
  const offsets = new Map(entries.reverse());
  return {
    defines: (name) => offsets.has(name),
    moduleDefining(name) {
      const offset = offsets.get(name);
      if (offset !== undefined) return moduleAt(offset);
      // An index has Apple's names as they are in the file, with an underscore.
      const prefixed = offsets.get(`_${name}`);
      return prefixed !== undefined && moduleAt(prefixed).platform === "apple" ? moduleAt(prefixed) : undefined;
    },
    // Global definitions become common ones of equal size, so the first wins over all others and none clashes.
    modules: () =>
      [...members.keys()].map(moduleAt).map((module) => ({
        ...module,
        symbols: module.symbols.map((symbol) =>
          symbol.base && symbol.binding === "global"
            ? { ...symbol, binding: "common" as const, size: Infinity }
            : symbol,
        ),
      })),
  };
}
