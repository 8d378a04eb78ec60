import { type Assembly, assemble, type SourceHost } from "@bfsim/assembler";
import { constructorsIn, type External, type LinkSymbol, type Module } from "@bfsim/linker";
import type { Registry } from "@bfsim/registry";

const ZERO = { address: 0n };

export interface SourceOptions extends SourceHost {
  readonly file: string;
  readonly registry: Registry;
  readonly origin: bigint;
  /** For what no other module defines. */
  readonly external: External;
  /** With nothing to link it to, a source is seldom assembled twice. */
  readonly isAlone: boolean;
}

/**
 * Assembly text as a module. The assembler does its own layout and relocation, so the text is assembled once to learn
 * what it defines and needs, and again when those have addresses.
 */
export class Source {
  assembly: Assembly;
  readonly module: Module;
  readonly file: string;

  constructor(text: string, { file, registry, origin, external, isAlone, include, warn }: SourceOptions) {
    const assembleWith = (resolve: External, host: SourceHost = { include }): Assembly =>
      assemble(text, registry, { ...host, file, origin, external: resolve });
    const needed = new Map<string, bigint>();
    const standIn: External = (name) => {
      // Within reach of any instruction, and each with its own entry in the GOT.
      if (!needed.has(name)) needed.set(name, origin - BigInt(16 * (needed.size + 1)));
      return needed.get(name);
    };
    this.file = file;
    // What a name with an underscore stands for depends on the platform, which is not yet known.
    const first: External = (name, isRequired) =>
      (isAlone && !name.startsWith("_") ? external : standIn)(name, isRequired);
    this.assembly = assembleWith(first, { include, warn });

    const { platform, globals, symbols, sections } = this.assembly;
    const plain = (name: string): string => (platform === "apple" ? name.replace(/^_/, "") : name);
    const defined = Array.from(
      symbols,
      ([name, value]): LinkSymbol => ({ name: plain(name), binding: globals.get(name) ?? "local", base: ZERO, value }),
    );
    const undefinedSymbols = Array.from(
      needed.keys(),
      (name): LinkSymbol => ({ name: plain(name), binding: "global", base: undefined, value: 0n }),
    );
    this.module = {
      file,
      platform,
      placement: "fixed",
      sections: [],
      symbols: [...defined, ...undefinedSymbols],
      constructors: sections.flatMap(
        ({ name }, index) => constructorsIn(name, () => this.assembly.sections[index].contents) ?? [],
      ),
      code: [],
      relocate: (addressOf) => {
        if (needed.size > 0)
          this.assembly = assembleWith(
            (name, isRequired) => addressOf(plain(name)) ?? external(plain(name), isRequired),
          );
      },
    };
  }

  /** The address past all its sections. */
  get end(): bigint {
    const last = this.assembly.sections.at(-1);
    return last ? last.address + BigInt(last.size) : this.assembly.end;
  }

  *instructions(): Iterable<readonly [address: bigint, word: number]> {
    const { sections, lineAt } = this.assembly;
    for (const { address, contents, permissions } of sections) {
      if (!permissions.includes("x")) continue;
      const view = new DataView(contents.buffer, contents.byteOffset, contents.length);
      for (let offset = 0; offset + 4 <= contents.length; offset += 4) {
        const at = address + BigInt(offset);
        if (lineAt(at)) yield [at, view.getUint32(offset, true)];
      }
    }
  }
}
