import { copier } from "@bfsim/lanes";
import type { Step } from "@bfsim/registry";
import { type Cpu, Fault } from "@bfsim/state";
import type { Producer } from "./elements.js";
import type { Order } from "./orders.js";

/** The numbers of a list of Z registers. */
export function consecutive(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, r) => (first + r) % 32);
}

/** Writes `vectors` vectors that lie end to end. They must be apart from the sources, which are Z registers. */
function gather(cpu: Cpu, vectors: number, sources: readonly number[], size: number, order: Order): Producer {
  const { vectorBytes } = cpu;
  const addresses = sources.map((number) => cpu.readZ(number));
  const unit = Math.min(size, 2);
  const units = [cpu.bytes, cpu.halves, cpu.words][unit];
  const table = new Int32Array((vectors * vectorBytes) >> unit).map((_, index) => {
    const byte = (order((index << unit) >> size, vectorBytes >> size) << size) + ((index << unit) % (1 << size));
    return (addresses[Math.floor(byte / vectorBytes)] + (byte % vectorBytes)) >> unit;
  });
  const count = table.length;
  return (to) => {
    for (let index = 0; index < count; index++) units[(to >> unit) + index] = units[table[index]];
  };
}

/** Runs a producer of several vectors in scratch, and then copies them to Z registers. */
export function throughScratch(cpu: Cpu, targets: readonly number[], produce: Producer): Step {
  const { scratch, vectorBytes } = cpu;
  const copy = copier(cpu, vectorBytes);
  const addresses = targets.map((number) => cpu.writeZ(number));
  return () => {
    produce(scratch);
    for (let r = 0; r < addresses.length; r++) copy(addresses[r], scratch + r * vectorBytes);
  };
}

/** A permute whose order is known when it is bound. */
export function rearrange(
  cpu: Cpu,
  targets: readonly number[],
  sources: readonly number[],
  size: number,
  order: Order,
): Step {
  return throughScratch(cpu, targets, gather(cpu, targets.length, sources, size, order));
}

/** A permute among several registers is undefined unless each holds an element for every one of them. */
export function requireElements(cpu: Cpu, count: number, size: number): void {
  if (count << size > cpu.vectorBytes)
    throw new Fault("undefined", `needs a vector length of at least ${(8 * count) << size} bits`);
}
