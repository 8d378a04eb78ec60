// Apple writes one arrangement after the mnemonic, as in `smull.4s v0, v1, v2[3]`, and leaves the others unsaid.
import type { Statement } from "./statement.js";

const SUFFIX = /^\w+\.(\d*[bhsdq])(?=\s)/i;
const BARE_VECTOR = /(?<=[\s,{-])v\d+(?=\s*(?:[,}-]|$|(\[)))/gi;
const SUFFIX_OR_VECTOR = new RegExp(`(?<=^\\w+)\\.\\w+|${BARE_VECTOR.source}`, "gi");
const ARRANGEMENTS = ["8b", "16b", "4h", "8h", "2s", "4s", "1d", "2d", "2h"];
const ELEMENTS = ["b", "h", "s", "d", "2b", "4b", "2h"];
const REMEMBERED_SHAPES = 1 << 12;

export const LOST_BY_CLANG =
  'clang leaves out what this instruction needs when it writes Apple\'s syntax; compile with "-mllvm -aarch64-neon-syntax=generic", or with "-c"';

/** The instructions that LLVM 22 prints for Apple without any operand. */
export function hasLostOperands({ text }: Statement): boolean {
  return /^(?:bfmlal[bt]|fvdot[bt]|rmif|setf(?:8|16))$/.test(text);
}

export function isAppleNeon({ text }: Statement): boolean {
  return /[\s,{]v\d/i.test(text) && !/\bv\d+\./i.test(text) && (SUFFIX.test(text) || /\bv\d+\[/i.test(text));
}

/** Each way that the V registers might be arranged, with the likeliest first. */
function candidates({ text }: Statement): string[][] {
  const suffix = SUFFIX.exec(text)?.[1].toLowerCase();
  const isIndexed = Array.from(text.matchAll(BARE_VECTOR), ([, bracket]) => bracket !== undefined);
  const found = new Map<string, string[]>();
  // The first register has the suffix. The second may have it too, as in SADDW, and the rest are alike.
  for (const first of suffix ? [suffix] : isIndexed[0] ? ELEMENTS : ARRANGEMENTS) {
    for (const rest of [first, ...ARRANGEMENTS]) {
      for (const second of [rest, first]) {
        for (const element of [first.slice(-1), ...ELEMENTS]) {
          const arranged = isIndexed.map((indexed, at) =>
            at === 0 ? first : indexed ? element : at > 1 ? rest : second,
          );
          found.set(arranged.join(), arranged);
          // TBL's table has an arrangement of its own, and its indices have the first.
          const withTable = text.includes("},") && /^tb/i.test(text) ? [...arranged.slice(0, -1), first] : arranged;
          found.set(withTable.join(), withTable);
        }
      }
    }
  }
  return [...found.values()];
}

function inStandardSyntax(statement: Statement, arrangements: readonly string[]): Statement {
  let next = 0;
  return statement.replace(SUFFIX_OR_VECTOR, ([text]) => (text[0] === "." ? "" : `${text}.${arrangements[next++]}`));
}

/** Finds the arrangements by trying them, so that it needs no list of instructions. */
export class AppleNeon {
  /** By the text without its registers' numbers. */
  readonly #arrangements = new Map<string, readonly string[]>();

  /** The statement in the standard syntax. If no arrangement fits, it has the likeliest. */
  translate(statement: Statement, isInstruction: (text: string) => boolean): Statement {
    const shape = statement.text.replace(/(?<=\b[vxwbhsdq])\d+/gi, "");
    const known = this.#arrangements.get(shape);
    if (known) return inStandardSyntax(statement, known);
    const all = candidates(statement);
    const fitting = all.filter((arrangements) => isInstruction(inStandardSyntax(statement, arrangements).text));
    if (fitting.length > 1) statement.fail(LOST_BY_CLANG);
    if (this.#arrangements.size >= REMEMBERED_SHAPES) this.#arrangements.clear();
    if (fitting.length === 1) this.#arrangements.set(shape, fitting[0]);
    return inStandardSyntax(statement, fitting[0] ?? all[0]);
  }
}
