// Runs one instruction compiled and interpreted on the same seeded states. Machines are kept and their registers written
// in place, since making a machine or compiling an instruction costs as much as hundreds of runs.
import { isFloat } from "@bfsim/behaviour";
import { forEachExpression, lanesRead } from "@bfsim/behaviour/internal";
import { Machine, registryOf } from "@bfsim/core";
import { Engine } from "../../src/engine.js";
import { fillLanes, populationNames, randomSource } from "./populations.js";

const registry = registryOf();
const machines = new Map();
const TRIALS = [...populationNames, ...Array(4).fill("band"), "nearTies"];
const [FIZ, AH, NEP, EBF, FZ16, FZ, DN, AHP] = [0, 1, 2, 13, 19, 24, 25, 26].map((bit) => 1 << bit);
const INEXACT = 0x10;

function machineFor(form, length, simd) {
  const sm = form.requires.mode.nonStreaming === false;
  const key = `${length} ${sm} ${simd}`;
  if (!machines.has(key)) machines.set(key, new Machine({ simd, state: { vl: length, svl: length, sm, za: sm } }));
  return machines.get(key);
}

function wordOf(form, random, overlapping) {
  for (let tries = 0; tries < 100; tries++) {
    // Keeping few of the free bits makes most register numbers 0, and so the same.
    const free = overlapping && tries < 10 ? random(2 ** 32) & random(2 ** 32) & random(2 ** 32) : random(2 ** 32);
    const word = (form.value | (free & ~form.mask)) >>> 0;
    if (registry.decode(word)?.instruction === form) return word;
  }
  throw new Error(`found no word for ${form.syntax}`);
}

function statementsOf(word, cpu) {
  const { instruction, operands } = registry.decode(word);
  return instruction.bind(operands, cpu, { address: 0n }).statements ?? [];
}

/** The forms that compute with floating-point values or integer dot products, and touch no memory. */
export function floatForms() {
  const random = randomSource(1);
  return registry
    .describe()
    .map(({ instruction }) => instruction)
    .filter((form) => {
      if (!/^b?f|cvtf|dot$|mmla$|mop4?[as]$/.test(form.mnemonic)) return false;
      let computes = false;
      forEachExpression(statementsOf(wordOf(form, random, false), machineFor(form, 256, "never").state.cpu), (each) => {
        if (each.kind !== "computation" || each.operation.name === "reinterpret") return;
        computes ||= each.operation.name === "dotadd-integer" || [each.type, ...each.operation.operands].some(isFloat);
      });
      return computes;
    });
}

function randomFpcr(random) {
  if (random(3) === 0) return 0;
  const controls = [FIZ, AH, NEP, EBF, FZ16, FZ, DN, AHP].filter(() => random(3) === 0);
  return controls.reduce((all, bit) => all | bit, random(2) ? random(4) << 22 : 0);
}

function randomFpmr(random) {
  const formats = random(16) ? random(2) | (random(2) << 3) | (random(2) << 6) : random(512);
  const scale = (limit) => [0, random(4), random(limit)][random(3)];
  const low = formats | (random(4) << 14) | (scale(128) << 16) | (scale(256) << 24);
  return BigInt(low >>> 0) | (BigInt(scale(64)) << 32n);
}

/** Fills what the instruction reads, each register in the type that it is read as. */
function fill(cpu, uses, trial) {
  const { random } = trial;
  const { vectorBytes, view } = cpu;
  for (const [register, [name, type]] of [...uses].entries()) {
    const lanes = type === "fp8" ? ((cpu.fpmr >> BigInt(3 * random(2))) & 1n ? "e4m3" : "e5m2") : type;
    const number = Number(name.slice(1));
    const write = (address, length) => fillLanes(view, address, length, lanes, { ...trial, register });
    if (name === "za") for (let vector = 0; vector < vectorBytes; vector++) write(cpu.writeZa(vector), vectorBytes);
    else if (name[0] === "z") write(cpu.writeZ(number), vectorBytes);
    else if (name[0] === "x") write(4 * cpu.writeX(number), 8);
    else {
      const isFull = random(2);
      for (let at = 0; at < vectorBytes / 8; at++) view.setUint8(cpu.writeP(number) + at, isFull ? 255 : random(256));
    }
  }
}

/** Loads a word of the form, and gives the type of each register that it reads. */
function prepare(machine, word, fpcr, fpmr) {
  const { cpu } = machine.state;
  Object.assign(cpu, { fpcr, fpmr });
  cpu.jump(0, 0);
  machine.load([word]);
  const statements = statementsOf(word, cpu);
  const uses = new Map();
  for (const { register, type } of lanesRead(statements))
    if (!isFloat(uses.get(register) ?? "u8")) uses.set(register, type);
  forEachExpression(statements, ({ kind, name, type }) => {
    if (kind === "register" && typeof name === "number" && name < 31) uses.set(`x${name}`, type);
  });
  return uses;
}

/** A view of every register: they lie together, from X0 to the end of ZA. */
function registersOf({ state: { cpu } }) {
  const start = 4 * cpu.readX(0);
  return Buffer.from(cpu.bytes.buffer, start, cpu.za + cpu.streamingBytes ** 2 - start);
}

function seedOf({ syntax, value }, run) {
  return value + syntax.length + 7919 * run;
}

/** Describes the first difference between the two paths, if there is one. */
export function compareForm(form, run) {
  const random = randomSource(seedOf(form, run));
  const word = wordOf(form, random, random(4) === 0);
  const length = /^fmmla.*\.d/.test(form.syntax) || random(4) === 0 ? 256 : 128;
  const [fpcr, fpmr] = [randomFpcr(random), randomFpmr(random)];
  const [compiled, interpreted] = ["always", "never"].map((simd) => machineFor(form, length, simd));
  const [uses] = [compiled, interpreted].map((machine) => prepare(machine, word, fpcr, fpmr));
  const isMostlyInexact = random(2) === 0;
  for (const population of TRIALS) {
    const { cpu } = compiled.state;
    fill(cpu, uses, { random, population, band: random(1000) / 1000 });
    // Code that is compiled while the inexact flag is set is other code, so each form keeps mostly to one or the other.
    cpu.fpsr = isMostlyInexact === (population === TRIALS[0] || random(4) > 0) ? INEXACT : 0;
    cpu.jump(0, 0);
    const before = Buffer.from(registersOf(compiled));
    before.copy(registersOf(interpreted));
    for (const machine of [compiled, interpreted]) machine.resume();
    if (registersOf(compiled).equals(registersOf(interpreted))) continue;
    const [actual, expected] = [compiled, interpreted].map(({ state }) => state.toJSON());
    before.copy(registersOf(interpreted));
    const start = interpreted.state.toJSON();
    const differing = Object.keys({ ...actual, ...expected }).filter((key) => actual[key] !== expected[key]);
    return {
      trial: `${registry.print(word)} at ${length} bits, FPCR ${fpcr.toString(16)}, FPMR ${fpmr.toString(16)}, ${population}`,
      operands: [...uses.keys(), ...differing].map((name) => `${name} ${start[name]}`),
      differences: differing.map((name) => `${name} ${actual[name]}, not ${expected[name]}`),
    };
  }
  return undefined;
}

/** The lanes of the first register that a form reads, as a trial fills them. */
export function sampleOperand(form, population) {
  const random = randomSource(1);
  const machine = machineFor(form, 256, "never");
  const uses = prepare(machine, wordOf(form, random, false), 0, 0n);
  machine.state.setBytes([...uses.keys()][0], new Uint8Array(32));
  fill(machine.state.cpu, uses, { random, population, band: 0 });
  return machine.state.bytes([...uses.keys()][0]);
}

export function isInterpretedOnOrdinaryValues(form) {
  const random = randomSource(seedOf(form, 0));
  const machine = machineFor(form, 256, "always");
  const uses = prepare(machine, wordOf(form, random, false), 0, 0n);
  const { interpretOne } = Engine.prototype;
  let interpreted = 0;
  Engine.prototype.interpretOne = function (...given) {
    interpreted++;
    return interpretOne.apply(this, given);
  };
  // The first run is interpreted where only a general kernel is to be had, and some values are hard by chance.
  const runs = 12;
  try {
    for (let run = 0; run < runs; run++) {
      fill(machine.state.cpu, uses, { random, population: "ordinary", band: 0 });
      machine.state.cpu.jump(0, 0);
      machine.resume();
    }
  } finally {
    Engine.prototype.interpretOne = interpretOne;
  }
  return interpreted >= runs;
}
