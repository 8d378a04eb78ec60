import { type Platform, splitStatements } from "./split.js";

const APPLE_DIRECTIVE =
  /\.(?:build_version|(?:macosx|ios|tvos|watchos)_version_min|subsections_via_symbols|zerofill|section\s+__[A-Z_]+\s*,\s*__)/;
const APPLE_MODIFIER = /@(?:GOT|TLVP)?PAGE(?:OFF)?\b/i;
const BLOCK_BOUND = /^\.(?:(if\w*|macro)|endif|endm(?:acro)?)\b/i;
const QUOTED = /"(?:\\.|[^"\\])*"/g;

const looksLikeApple = (text: string): boolean => APPLE_DIRECTIVE.test(text) || APPLE_MODIFIER.test(text);

/**
 * A source is Apple's if it uses what only Apple's assembler has. Comments, strings, conditions and macros do not
 * count, since a source for both platforms has it there.
 */
export function platformOf(source: string): Platform {
  if (!looksLikeApple(source)) return "elf";
  let depth = 0;
  const stop = Symbol();
  try {
    const statements = splitStatements(source, { name: "" }, "apple", ({ fatal }) => {
      if (fatal) throw stop;
    });
    for (const { text } of statements) {
      const bound = BLOCK_BOUND.exec(text);
      if (bound) depth += bound[1] ? 1 : -1;
      else if (depth <= 0 && looksLikeApple(text.replace(QUOTED, ""))) return "apple";
    }
  } catch (error) {
    // Assembling meets the same problem, and reports it.
    if (error !== stop) throw error;
  }
  return "elf";
}
