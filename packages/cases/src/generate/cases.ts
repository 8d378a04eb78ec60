import type { Description, Instruction, Registry } from "@bfsim/registry";
import { didYouMean, type FeatureSet, InputError, parseCpu, State } from "@bfsim/state";
import type { Case } from "../case.js";
import { CaseRunner } from "../runner.js";
import { Completer } from "./completer.js";
import { drawControls, drawMode, drawUnobserved } from "./controls.js";
import { Probe } from "./probe.js";
import { Random } from "./random.js";
import { Filler } from "./registers.js";
import { drawRunnableWord } from "./words.js";

export interface GenerateOptions {
  /** Only the forms that can be written with one of these. By default, all. */
  readonly mnemonics?: readonly string[];
  /** Only these forms. */
  readonly instructions?: readonly Instruction[];
  /** Cases for each form. By default 10. */
  readonly count?: number;
  /** By default 1. A form's cases do not depend on which other forms are asked for. */
  readonly seed?: number;
  /** A length in bits, or a list to draw from. By default any, and most often a short one. */
  readonly vl?: number | readonly number[];
  readonly svl?: number | readonly number[];
  /** By default it varies. Bits that the CPU lacks are dropped. */
  readonly fpcr?: number;
  /** By default `max`. The cases of a form that the CPU lacks expect an `undefined` fault. */
  readonly cpu?: string;
  /** Puts every eighth case in a mode where its instruction faults, if there is one. Other cases avoid faults. */
  readonly wrongModes?: boolean;
}

const LENGTHS = [128, 128, 128, 128, 128, 128, 256, 256, 256, 256, 512, 512, 512, 1024, 2048];
const WORD_TRIES = 200;
/** Some forms fault only with certain operands or lengths, and others always. */
const TRIES_TO_AVOID_FAULT = 12;

/** Seeded cases that seek corners, form by form, with bfsim's results. Bad options throw at once; the rest is lazy. */
export function generateCases(registry: Registry, options: GenerateOptions = {}): Generator<Case, void> {
  const { instructions, count = 10, seed = 1, fpcr } = options;
  for (const [name, value] of Object.entries({ count, seed, fpcr: fpcr ?? 0 })) {
    if (!Number.isSafeInteger(value) || value < 0)
      throw new InputError(`${name}: expected a whole number, not ${value}`);
  }
  const mnemonics = (options.mnemonics ?? []).map((mnemonic) => mnemonic.toLowerCase());
  const described = formsOf(registry, mnemonics, instructions);
  const forms = described.filter(({ instruction }) => instructions?.includes(instruction) ?? true);
  const drawer = new CaseDrawer(registry, { ...options, mnemonics });
  const runner = new CaseRunner(registry, { simd: "never" });
  return (function* () {
    for (const form of forms) {
      const random = new Random(seed, form.instruction.encoding);
      const completer = new Completer(runner);
      for (let index = 0; index < count; index++) {
        yield drawer.draw(form, random, completer, options.wrongModes === true && index % 8 === 7);
      }
    }
  })();
}

function formsOf(
  registry: Registry,
  mnemonics: readonly string[],
  instructions?: readonly Instruction[],
): Description[] {
  if (mnemonics.length === 0 && !instructions) return registry.describe();
  // Describing a form compiles its syntax, so only those that may be wanted are asked for.
  const names = mnemonics.length > 0 ? mnemonics : (instructions ?? []).map(({ mnemonic }) => mnemonic);
  const forms = [...new Set(names)].flatMap((mnemonic) => {
    const described = registry.describe(mnemonic);
    if (described.length > 0) return described;
    throw new InputError(`no plugin has an instruction "${mnemonic}"${didYouMean(mnemonic, registry.mnemonics)}`);
  });
  return [...new Map(forms.map((form) => [form.instruction, form])).values()];
}

function lengthsFor(name: "vl" | "svl", given: number | readonly number[] = LENGTHS): number[] {
  const lengths = [given].flat().map((length) => State.lengthsOf({ [name]: length })[name]);
  if (lengths.length === 0) throw new InputError(`${name}: expected at least one length`);
  return lengths;
}

class CaseDrawer {
  readonly #registry: Registry;
  readonly #options: GenerateOptions;
  readonly #features: FeatureSet;
  readonly #lengths: readonly (readonly number[])[];
  readonly #probes = new Map<string, Probe>();

  constructor(registry: Registry, options: GenerateOptions) {
    this.#registry = registry;
    this.#options = options;
    this.#features = parseCpu(options.cpu ?? "max", registry.features);
    this.#lengths = [lengthsFor("vl", options.vl), lengthsFor("svl", options.svl)];
  }

  draw(form: Description, random: Random, completer: Completer, wrongMode: boolean): Case {
    const { mnemonics, fpcr, cpu } = this.#options;
    const { syntax, requires } = form.instruction;
    for (let tries = 0; tries < WORD_TRIES; tries++) {
      const word = drawRunnableWord(this.#registry, form, random, mnemonics);
      const text = this.#registry.print(word);
      const [vl, svl] = this.#lengths.map((lengths) => random.pick(lengths));
      const probe = this.#probeFor(vl, svl);
      const unobserved = drawUnobserved(random, probe.state);
      const mode = drawMode(random, probe.state, requires, wrongMode);
      const controls = { vl, svl, ...mode, ...drawControls(random, probe.state, fpcr), ...unobserved };
      const state = new Filler(probe, random, word, text, controls).fill();
      const testCase =
        state && completer.complete({ form: syntax, text, cpu, code: [word], state }, Object.keys(unobserved));
      // Some words are found unpredictable only when they run, and no CPU has to agree on those.
      if (!testCase || testCase.fault === "unpredictable") continue;
      if (!testCase.fault || wrongMode || tries >= TRIES_TO_AVOID_FAULT) return testCase;
    }
    throw new InputError(`found no state in which "${syntax}" is predictable and stays within the memory of a case`);
  }

  #probeFor(vl: number, svl: number): Probe {
    const key = `${vl} ${svl}`;
    const probe = this.#probes.get(key) ?? new Probe(this.#registry, new State({ vl, svl, cpu: this.#features }));
    this.#probes.set(key, probe);
    return probe;
  }
}
