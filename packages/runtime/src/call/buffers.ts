import type { Memory, Region } from "@bfsim/state";
import { freeBufferAddresses } from "../addresses.js";
import { bitsOf, type Pointee } from "./arguments.js";

/** Views that overlap, and so must share a region. */
interface Group {
  readonly members: Pointee[];
  readonly start: number;
  end: number;
}

/** Views that only adjoin stay apart, so that running from one into the next faults. */
function groupOverlapping(pointees: readonly Pointee[]): Group[] {
  const groups: Group[] = [];
  const latest = new Map<ArrayBufferLike, Group>();
  for (const pointee of pointees.toSorted((a, b) => a.bytes.byteOffset - b.bytes.byteOffset)) {
    const { buffer, byteOffset, length } = pointee.bytes;
    let group = latest.get(buffer);
    if (!group || byteOffset >= group.end) {
      group = { members: [], start: byteOffset, end: byteOffset };
      groups.push(group);
      latest.set(buffer, group);
    }
    group.members.push(pointee);
    group.end = Math.max(group.end, byteOffset + length);
  }
  return groups;
}

/** Maps what arguments point to. Gives the function that copies it back and unmaps it. */
export function mapBuffers(memory: Memory, pointees: readonly Pointee[]): () => void {
  const groups = groupOverlapping(pointees);
  const addresses = freeBufferAddresses(memory);
  for (const { members, start } of groups) {
    // Keeping the offset within 8 bytes keeps every view aligned to its elements.
    const base = addresses.next().value + BigInt(start % 8);
    for (const member of members) member.address = base + BigInt(member.bytes.byteOffset - start);
  }
  for (const { bytes, fields = [] } of pointees) {
    for (const [offset, value] of fields)
      bytes.set(new Uint8Array(BigUint64Array.of(bitsOf(value)).buffer, 0, value.size), offset);
  }

  const mapped: (readonly [Region, readonly Pointee[]])[] = [];
  const release = (): void => {
    for (const [region, members] of mapped.toReversed()) {
      if (!memory.regionsIn(region.address - 1n, 2).includes(region)) continue;
      for (const { bytes, address, readOnly } of members) if (!readOnly) bytes.set(memory.read(address, bytes.length));
      memory.unmap(region);
    }
  };
  try {
    for (const { members, start, end } of groups) {
      const [first] = members;
      const names = members.map(({ name }) => name);
      const region = memory.map({
        name: names.length > 3 ? `${names[0]} and ${names.length - 1} more` : names.join(" and "),
        address: first.address,
        contents: new Uint8Array(first.bytes.buffer, start, end - start),
        permissions: members.every(({ readOnly }) => readOnly) ? "r" : "rw",
      });
      mapped.push([region, members]);
      const slack = members.reduce(
        (most, { bytes, slack = 0 }) => Math.max(most, bytes.byteOffset + bytes.length + slack - end),
        0,
      );
      if (slack === 0) continue;
      const address = region.address + BigInt(region.size);
      mapped.push([memory.map({ name: `the slack of ${region.name}`, address, size: slack, permissions: "r" }), []]);
    }
  } catch (error) {
    release();
    throw error;
  }
  return release;
}
