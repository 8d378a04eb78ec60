import { Machine, registryOf } from "@bfsim/core";
import { LaneWatcher, laneName } from "@bfsim/explain";
import { isFault } from "@bfsim/state";
import { expect, test } from "vitest";
import { bitsOf } from "../src/arithmetic/formats.js";
import { explainDerivation, raisedBy } from "../src/derivation.js";
import { flagBits } from "../src/flags.js";
import { cornerOf, FPCR_CONTROLS, randomWords } from "./inputs.js";

const registry = registryOf();
const FORMS = registry
  .describe()
  .map(({ instruction }) => instruction)
  .filter(({ mnemonic }) => /^(b?f|[su]cvtf)/.test(mnemonic) && !/^(bfm|bfc|bfi|bfxil|firstp)$/.test(mnemonic));
/** Raise this for a longer search. */
const ROUNDS = Number(process.env.EXPLAIN_ROUNDS ?? 2);
const LANES_A_ROUND = 6;
const FZ16_AND_AHP = 0x0408_0000;

/** Table look-ups and the like, which an explanation takes at their word. */
const NOT_WORKED_THROUGH = /^(recipEstimate|rsqrtEstimate|recipExponent|expSeed|trig\w+|logb|roundInt(32|64))$/;

const random = randomWords(1);
const machines = [128, 256].map((length) => new Machine({ vl: length, svl: length, simd: "never" }));

/** A random word of a form, and the machine that it has run on from `start`, with its lanes. */
function tryForm({ mask, value, syntax }) {
  for (let attempt = 0; attempt < 40; attempt++) {
    const word = ((random() & ~mask) | value) >>> 0;
    const decoded = registry.decode(word);
    if (decoded?.instruction.syntax !== syntax) continue;
    const machine = machines[/^(fmmla .*\.d|\w+qv )/.test(syntax) ? 1 : 0];
    const { state } = machine;
    const streaming = /\bza|\{|<Z\w*(list|s)>/i.test(syntax) !== (attempt % 2 === 1);
    state.assign({ sm: streaming, za: streaming, fpcr: random() & (FPCR_CONTROLS | FZ16_AND_AHP), fpsr: 0 });
    // Mostly the two FP8 formats and small scales, and now and then anything.
    const fpmr = (BigInt(random()) << 32n) | BigInt(random());
    state.set("fpmr", random() % 8 === 0 ? fpmr : fpmr & 0x07_8707_c049n);
    fill(state, registry.print(word));
    const start = state.snapshot({ memory: false });
    const events = [];
    machine.observer ??= { lane: (event) => machine.events.push(event) };
    machine.events = events;
    try {
      machine.run([word]);
      return { machine, word, start, events: events.filter(({ derivation }) => derivation) };
    } catch (error) {
      if (!isFault(error)) throw error;
    }
  }
  throw new Error(`no word of "${syntax}" ran`);
}

const POOLS = Object.fromEntries(
  ["bf16", "f16", "f32", "f64"].map((format) => {
    const Lanes = format === "f64" ? BigUint64Array : format === "f32" ? Uint32Array : Uint16Array;
    const lane = () => (format === "f64" ? cornerOf(random, format) : Number(cornerOf(random, format)));
    return [format, new Uint8Array(Lanes.from({ length: 8192 }, lane).buffer)];
  }),
);

/** Gives each register corner values of the size that the text names it with. */
function fill(state, text) {
  const { bytes, vectorBytes, za } = state.cpu;
  const formatOf = (size) => ({ s: "f32", d: "f64" })[size] ?? (text.startsWith("bf") ? "bf16" : "f16");
  const draw = (size, at, length) => {
    const from = 8 * (random() % 1024);
    bytes.set(POOLS[formatOf(size)].subarray(from, from + length), at);
  };
  const sizes = Array.from(text.matchAll(/\b(?:[zv](\d+)\.\d*(\w)|([hsd])(\d+))\b/g));
  for (let n = 0; n < 32; n++) {
    const named = sizes.findLast((match) => Number(match[1] ?? match[4]) === n) ?? sizes.at(-1) ?? [];
    draw(named[2] ?? named[3], state.cpu.writeZ(n), vectorBytes);
  }
  if (state.za) {
    state.cpu.writeZa(0);
    draw(/za\d*\.(\w)/.exec(text)?.[1], za, vectorBytes * vectorBytes);
  }
  for (let n = 0; n < 8; n++)
    bytes.fill(random() | random(), state.cpu.writeP(n), state.cpu.writeP(n) + vectorBytes / 8);
  for (const [, n] of text.matchAll(/\b[wx](\d+)/g))
    state.set(`x${n}`, (BigInt(random()) << 32n) >> BigInt(random() % 64));
}

const MNEMONICS = [...new Set(FORMS.map(({ mnemonic }) => mnemonic))];
const explained = new Set();

test.each(MNEMONICS)("every form of %s is explained as it is executed", (mnemonic) => {
  for (const form of FORMS.filter((each) => each.mnemonic === mnemonic)) {
    for (let round = 0; round < ROUNDS; round++) {
      const { machine, word, start, events } = tryForm(form);
      const { fpcr, fpmr } = machine.state.cpu;
      const first = random() % Math.max(events.length - LANES_A_ROUND + 1, 1);
      let lane = null;
      for (const { result, derivation } of events.slice(first, first + LANES_A_ROUND)) {
        lane = explainDerivation(result, derivation, {}, { fpcr, fpmr });
        const skipped = lane.calculations.filter(({ rules }) => rules[0]?.name === "unknown");
        const agrees = bitsOf(lane.result) === bitsOf(result) && flagBits(lane.flags) === raisedBy(derivation);
        if (!agrees || !skipped.every(({ operation }) => NOT_WORKED_THROUGH.test(operation))) {
          expect.fail(`${registry.print(word)} raised ${raisedBy(derivation)}: ${JSON.stringify(lane)}, FPMR ${fpmr}`);
        }
        explained.add(mnemonic);
      }
      if (!lane || round > 0 || random() % 8 > 0) continue;
      machine.state.restore(start);
      const watcher = new LaneWatcher(machine, laneName(lane.executed));
      machine.run([word]);
      watcher.detach();
      expect(watcher.explain(), registry.print(word)).toMatchObject(lane);
    }
  }
  // Comparisons and moves compute no floating-point lane.
  if (!/^f(c?cm(p|pe|eq|ne|g.|l[et]|uo)|ac..|csel|mov|dup|cpy|jcvtzs)$/.test(mnemonic))
    expect(explained).toContain(mnemonic);
});
