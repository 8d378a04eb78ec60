import type { Statement } from "./statement.js";

const REGISTER = /^(?:[xwbhsdqvz](?:[12]?\d|3[01])|pn?(?:\d|1[0-5])|za(?:\d|1[0-5])|ip[01]|[xw]zr|w?sp|fp|lr)$/;
/** A name after the mnemonic, a comma or an opening bracket, or at the end of a range of registers. */
const OPERAND_START = /(?<=^[\w.]+\s+|[,[{]\s*|\{[^{}]*-\s*)[A-Za-z_$][\w$]*/g;

/** The names that `.req` gives to registers. */
export class RegisterAliases {
  /** From each alias to its register, both in lower case. */
  readonly #registers = new Map<string, string>();

  define(name: Statement, register: Statement): void {
    const [alias, written] = [name.text.toLowerCase(), register.text.toLowerCase()];
    const target = this.#registers.get(written) ?? written;
    if (!REGISTER.test(target)) register.fail(`expected a register, not ${register.quoted}`);
    const earlier = this.#registers.get(alias) ?? target;
    if (earlier !== target) register.fail(`"${alias}" already names ${earlier}; use ".unreq" first`);
    // A register's own name keeps its meaning.
    if (!REGISTER.test(alias) || alias.startsWith("ip")) this.#registers.set(alias, target);
  }

  forget(name: Statement): void {
    this.#registers.delete(name.text.toLowerCase());
  }

  /**
   * The ways to read an instruction. In the first, each alias that starts an operand is its register. Each of the others
   * leaves one as it is, since where no register may stand it is a condition, a pattern or a label.
   */
  readings(statement: Statement, isConstant: (name: string) => boolean): Statement[] {
    if (this.#registers.size === 0) return [statement];
    const registerFor = (name: string): string | undefined => this.#registers.get(name.toLowerCase());
    const leaving = (left: number): Statement =>
      statement.replace(OPERAND_START, ({ 0: name, index }) => (index === left ? undefined : registerFor(name)));
    // At most one operand is a condition, a pattern or a label, and it is among the last three.
    const uses = [...statement.text.matchAll(OPERAND_START)].filter(([name]) => registerFor(name)).slice(-3);
    return [leaving(-1), ...uses.filter(([name]) => !isConstant(name)).map(({ index }) => leaving(index))];
  }
}
