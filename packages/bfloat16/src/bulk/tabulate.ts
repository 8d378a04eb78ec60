import type { NewUint16Array } from "../array/storage.js";
import { DEFAULTS, type Environment, raise } from "../core/environment.js";
import { fromBfloat16Bits } from "../core/word.js";
import { checkEnvironment } from "../scalar/environment.js";
import type { Elements } from "./array-loop.js";
import { type BitsArray, checkBits } from "./operands.js";
import { run } from "./run.js";

/** An entry of a table is a result, its flags from bit 16, and this bit. Zero is an entry not yet computed. */
const KNOWN = 1 << 24;

/**
 * Makes a function of one pattern into a function of an array, with the same bits and flags. It is called once for each
 * pattern that occurs under each set of controls, so its result must depend on nothing else.
 */
export function tabulate(
  compute: (a: number, env: Environment) => number,
): <Out extends BitsArray = NewUint16Array>(a: BitsArray, out?: Out, env?: Environment) => NoInfer<Out> {
  if (typeof compute !== "function") throw new TypeError(`Expected a function to tabulate, but got ${String(compute)}`);
  const tables = new Map<string, Int32Array>();
  return <Out extends BitsArray>(a: BitsArray, out?: Out, env: Environment = DEFAULTS): Out => {
    checkBits("a", a);
    const results = out ?? (new Uint16Array(a.length) as Out);
    checkBits("out", results, a.length);
    checkEnvironment(env);
    const trial: Required<Environment> = Object.create(env, { flags: { value: 0, writable: true } });
    const key = Object.keys(DEFAULTS)
      .map((name) => trial[name as keyof Environment])
      .join();
    const table = tables.get(key) ?? new Int32Array(0x10000);
    tables.set(key, table);
    const learn = (bits: number): number => {
      trial.flags = 0;
      table[bits] = (fromBfloat16Bits(compute(bits, trial)) >>> 16) | (trial.flags << 16) | KNOWN;
      return table[bits];
    };
    run({ scalar: (to, [from]) => raise(env, lookUp(table, learn, from, to)) }, results, [a], env);
    return results;
  };
}

/** Gives the flags of all the entries that it used. */
function lookUp(table: Int32Array, learn: (bits: number) => number, from: Elements, to: Elements): number {
  let gathered = 0;
  for (let i = 0; i < from.length; i++) {
    const entry = table[from[i]] || learn(from[i]);
    to[i] = entry;
    gathered |= entry;
  }
  return (gathered >> 16) & 0xff;
}
