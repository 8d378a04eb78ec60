import type { Span } from "./file.js";
import { type Headers, type SectionHeader, SectionType } from "./headers.js";
import type { Layout, Segment } from "./layout.js";
import { RELOCATIONS } from "./relocations.js";
import { SectionIndex, type SymbolEntry } from "./symbols.js";

/** Gives the address of a symbol that the file does not define. A weak one that it gives none is zero. */
export type External = (name: string, isRequired: boolean) => bigint | undefined;

const RELA_BYTES = 24;
const R_NONE = 0;
const R_RELATIVE = 1027;
const isThreadLocal = (type: number): boolean => (type >= 512 && type < 600) || (type >= 1028 && type <= 1031);

/** Patches the file's bytes in place, and gives the GOT that this needed. */
export function applyRelocations(
  { kind, sections }: Headers,
  layout: Layout,
  external: External | undefined,
  file: Span,
): Segment {
  const slots = new Map<bigint, bigint>();
  const missing = new Set<string>();
  const got = layout.end;

  const addressOf = ({ name, sectionIndex, binding, value }: SymbolEntry): bigint | undefined => {
    if (sectionIndex !== SectionIndex.undefined || !name) return value;
    if (name === "_GLOBAL_OFFSET_TABLE_") return got;
    const address = external?.(name, binding !== "weak") ?? (binding === "weak" ? 0n : undefined);
    if (address === undefined) missing.add(name);
    return address;
  };

  const apply = (entry: Span, table: SectionHeader): void => {
    const type = entry.u32(8);
    if (type === R_NONE) return;
    const [name, relocation] =
      RELOCATIONS[type] ??
      file.fail(
        `${table.name} has relocation type ${type}${isThreadLocal(type) ? ", for thread-local storage," : ","} which is not supported`,
      );
    const symbol = layout.symbolsOf(table.link)[entry.u32(12)];
    const base =
      type === R_RELATIVE ? layout.bias : addressOf(symbol ?? file.fail(`damaged: ${table.name} names no symbol`));
    if (base === undefined) return;
    const target = BigInt.asUintN(64, base + entry.u64(16));
    const place = entry.u64(0) + (kind === "object" ? sections[table.info].address : layout.bias);
    const holder = kind === "object" ? sections[table.info] : sections.findLast((s) => holds(s, place));
    if (!holder) file.fail(`damaged: ${table.name} patches an address in no section`);
    const offset = Number(place - holder.address);
    const { bytes } = holder.contents.part(offset, relocation.size, "a relocation");
    const slot = (): bigint => {
      const address = slots.get(target) ?? got + BigInt(8 * slots.size);
      slots.set(target, address);
      return address;
    };
    const old = bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
    const patched =
      relocation.patch(old, { target, place, slot, got }) ??
      file.fail(
        `R_AARCH64_${name} at ${holder.name}+0x${offset.toString(16)}: ${symbol?.name || "its target"} is out of range or misaligned`,
      );
    for (const at of bytes.keys()) bytes[at] = Number((patched >> BigInt(8 * at)) & 0xffn);
  };

  for (const table of sections) {
    // An object's relocations count where they patch a loaded section; an executable's, where they are loaded.
    if (!(kind === "object" ? sections[table.info] : table)?.permissions) continue;
    if (table.type === SectionType.rela) table.contents.entries(RELA_BYTES, (entry) => apply(entry, table));
    else if (table.type === SectionType.rel || table.type === SectionType.relr)
      file.fail(`the relocations in ${table.name} are not in the RELA format, which alone is supported`);
  }
  if (missing.size > 0) file.fail(`these symbols are not defined: ${[...missing].join(", ")}`);
  const contents = new Uint8Array(BigUint64Array.from(slots.keys()).buffer);
  return { name: ".got", address: got, size: contents.length, contents, permissions: "r" };
}

function holds({ permissions, address, contents }: SectionHeader, place: bigint): boolean {
  return permissions !== undefined && address <= place && place < address + BigInt(contents.bytes.length);
}
