/** Each lies well above real use, and is there so that a mistake ends quickly. */
export const LIMITS = Object.freeze({
  /** Characters in a source, with all that it includes. */
  source: 2 ** 28,
  /** Characters in a statement, also after its macro arguments are put in. */
  line: 2 ** 20,
  /** Macros, repeats and included files within one another. */
  depth: 100,
  /** Statements that all macros and repeats produce together. */
  expandedStatements: 2 ** 20,
  /** Characters in those statements. */
  expandedCharacters: 2 ** 26,
  /** Bytes in all sections together. */
  bytes: 2 ** 30,
  /** Definitions and declarations of names, stored statements and statements that wait for the layout. Each takes memory. */
  kept: 2 ** 21,
  /** Conditions, and saved sections, within one another. */
  nesting: 2 ** 16,
  sections: 2 ** 14,
  errors: 100_000,
});
