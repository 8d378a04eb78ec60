import type { Image as CodeImage } from "@bfsim/backtrace";
import type { Module } from "@bfsim/linker";
import type { Processor } from "@bfsim/processor";
import type { Image } from "./image.js";

const NOP = 0xd503_201f;

function elfImageOf({ file, elf, placement, sections }: Module): CodeImage[] {
  const edges = sections
    .filter(({ permissions, size }) => permissions.includes("x") && size > 0)
    .flatMap(({ address, size }) => [address, address + BigInt(size)])
    .sort((a, b) => Number(a - b));
  if (!elf || edges.length === 0) return [];
  const bias = typeof placement === "object" ? placement.bias.address : 0n;
  const sectionAddresses = elf.sections?.map((section) => section?.address);
  return [{ path: file, bytes: elf.bytes, bias, sectionAddresses, start: edges[0], end: edges[edges.length - 1] }];
}

/** Whether a word is padding, or a B, BR or RET, so that what follows it may be another function. */
function endsFunction(word = 0): boolean {
  return word === 0 || word === NOP || word >>> 26 === 5 || (word & 0xffbf_fc1f) >>> 0 === 0xd61f_0000;
}

/** A linked program as `@bfsim/backtrace` reads it: its ELF files, and then the rest of its code. */
export function codeImagesOf(processor: Processor, path: string, image: Image): CodeImage[] {
  const { modules = [], sections, symbols, lineAt } = image;
  const others = sections
    .filter(({ permissions }) => permissions.includes("x"))
    .map(({ address: start, size }): CodeImage => {
      const end = start + BigInt(size);
      const functions = symbols
        .filter(({ address }) => address >= start && address < end)
        .filter(({ address, isGlobal }) => isGlobal || endsFunction(processor.wordAt(address - 4n)))
        .sort((a, b) => Number(a.address - b.address));
      return { path, start, end, bias: 0n, functions, lineAt };
    });
  return [...modules.flatMap(elfImageOf), ...others];
}
