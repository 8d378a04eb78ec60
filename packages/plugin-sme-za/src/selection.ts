import { copier, type Mask } from "@bfsim/lanes";
import { type Cpu, Fault } from "@bfsim/state";

/** The tile slices or array vectors that a W register selects as an instruction runs. Each is a vector long. */
export interface Selection {
  readonly count: number;
  /** Where a member's contents lie in `cpu.bytes`: in place, or gathered at `cpu.scratch`. */
  read(member: number): number;
  write(member: number, from: number): void;
  /** Tells an observer of the ZA vectors that hold the members, or their active elements. Call before any write. */
  report(access: "read" | "write", mask?: Mask): void;
}

export interface Slices {
  /** The base-2 logarithm of an element's bytes. */
  readonly size: number;
  readonly tile: number;
  readonly vertical: boolean;
  readonly selector: number;
  readonly offset: number;
  readonly count: number;
}

export function reportVector(cpu: Cpu, access: "read" | "write", vector: number): void {
  if (access === "read") cpu.readZa(vector);
  else cpu.writeZa(vector);
}

function wholeVectors(cpu: Cpu, count: number, vectorOf: (member: number) => number): Selection {
  const { za, streamingBytes } = cpu;
  const copy = copier(cpu, streamingBytes);
  const read = (member: number): number => za + vectorOf(member) * streamingBytes;
  return {
    count,
    read,
    write: (member, from) => copy(read(member), from),
    report(access) {
      if (cpu.watcher) for (let member = 0; member < count; member++) reportVector(cpu, access, vectorOf(member));
    },
  };
}

/** `span` consecutive vectors from each of the `groups` equal parts of ZA. */
export function arrayVectors(cpu: Cpu, selector: number, offset: number, groups: number, span = 1): Selection {
  const { words } = cpu;
  const w = cpu.readX(selector);
  const stride = (cpu.streamingBytes / groups) | 0;
  const spanBits = 31 - Math.clz32(span);
  return wholeVectors(
    cpu,
    groups * span,
    (member) => ((words[w] + offset) & (stride - span)) + (member >> spanBits) * stride + (member & (span - 1)),
  );
}

/** Tiles of one size interleave: row r of tile t is vector `(r << size) + t`. */
export function tileSlices(cpu: Cpu, { size, tile, vertical, selector, offset, count }: Slices): Selection {
  const { words, za, scratch, streamingBytes } = cpu;
  const rows = streamingBytes >> size;
  if (count > rows) {
    throw new Fault("undefined", `needs a streaming vector length of at least ${(8 * count) << size} bits`);
  }
  const w = cpu.readX(selector);
  const slice = (member: number): number => (((words[w] & -count) + offset) & (rows - 1)) + member;
  if (!vertical) return wholeVectors(cpu, count, (member) => (slice(member) << size) + tile);

  const top = (member: number): number => za + tile * streamingBytes + (slice(member) << size);
  const copyColumn = elementCopier(cpu, size);
  return {
    count,
    read(member) {
      copyColumn(scratch, 1, top(member), streamingBytes);
      return scratch;
    },
    write: (member, from) => copyColumn(top(member), streamingBytes, from, 1),
    report(access, mask) {
      if (!cpu.watcher) return;
      for (let start = 0; start < streamingBytes; start += 1 << size) {
        if (!mask || (mask.word(start >> 5) >> start) & 1) reportVector(cpu, access, start + tile);
      }
    },
  };
}

/** Gives a function that copies a vector's worth of elements. Each side has an address, and a stride in elements. */
function elementCopier(
  cpu: Cpu,
  size: number,
): (to: number, toStride: number, from: number, fromStride: number) => void {
  const unit = Math.min(size, 2);
  const units = [cpu.bytes, cpu.halves, cpu.words][unit];
  const perElement = 1 << (size - unit);
  const total = cpu.streamingBytes >> unit;
  return (to, toStride, from, fromStride) => {
    for (let part = 0; part < perElement; part++) {
      const target = (to >> unit) + part;
      const source = (from >> unit) + part;
      for (let at = 0; at < total; at += perElement) units[target + at * toStride] = units[source + at * fromStride];
    }
  };
}
