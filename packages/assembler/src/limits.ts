/** Each lies well above real use, and is there so that a mistake ends quickly. */
export const LIMITS = Object.freeze({
  /** Characters in a source. */
  source: 2 ** 28,
  /** Characters in a statement, also after its macro arguments are put in. */
  line: 2 ** 20,
  /** Macros and repeats within one another. */
  depth: 100,
  /** Statements that all macros and repeats produce together. */
  expandedStatements: 2 ** 20,
  /** Characters in those statements. */
  expandedCharacters: 2 ** 26,
  /** Bytes in all sections together. */
  bytes: 2 ** 30,
  sections: 2 ** 14,
  errors: 100_000,
});
