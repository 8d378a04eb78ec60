// Finding the program's memory within the machine's, exactly to the byte.
import { bytesOf, endOfTrue, type Type } from "@bfsim/behaviour";
import type { Access, Load } from "@bfsim/behaviour/internal";
import { either, i32, i64, int, load, loadInt, loadLong, type Node, toI32, toI64, v128 } from "@bfsim/wasm";
import { Field, PAGE_BITS, Translation } from "../workspace-layout.js";
import { assemble, type Byte, bytesOfVector, repeated, zeroFrom } from "./bytes.js";
import { LaneSet, NONE } from "./lane-set.js";
import type { Location, Lowering, Surroundings, Use } from "./lowering.js";
import { allTrue } from "./predicates.js";
import { SPLAT_LOADS } from "./registers.js";

interface Found {
  /** 1 unless all the bytes may be accessed. */
  readonly isMissed: Node;
  readonly address: Node;
}

type Tables = Pick<Surroundings, "field" | "translationCount">;

/** Looks up `size` bytes at an `I64` address. */
export function find(tables: Tables, address: Node, size: number | Node, use: Use, isOnStack = false): Found {
  const low = toI32.wrap(address);
  let { address: entry, offset } = tables.field(isOnStack ? Field.stack : Field.translations);
  if (!isOnStack) {
    const scaled = i32.shiftRight(low, int(PAGE_BITS - Math.log2(Translation.bytes)));
    entry = i32.add(entry, i32.and(scaled, int((tables.translationCount - 1) * Translation.bytes)));
  }
  const distance = i64.sub(address, loadLong.whole(entry, offset + Translation.start));
  const limit = (scale: number): Node => loadLong.word(entry, offset + Translation[use] + 4 * scale);
  const found = i32.add(low, loadInt.word(entry, offset + Translation.shift));
  if (typeof size === "number" && size <= Translation.largestAccess && (size & (size - 1)) === 0) {
    return { isMissed: i64.atLeastUnsigned(distance, limit(Math.log2(size))), address: found };
  }
  const length = limit(0);
  const end = i64.add(distance, toI64.unsigned(typeof size === "number" ? int(size) : size));
  return { isMissed: i32.or(i64.atLeastUnsigned(distance, length), i64.greaterUnsigned(end, length)), address: found };
}

/** Where the bytes are if they are wanted, and otherwise a place that nothing reads. It gives up if they are not there. */
function reach({ surroundings }: Lowering, { isMissed, address }: Found, isWanted: Node | undefined): Location {
  surroundings.giveUpIf(isWanted ? i32.and(isMissed, isWanted) : isMissed);
  if (!isWanted) return { address, offset: 0 };
  const sink = surroundings.field(Field.sink);
  return { address: either(isWanted, address, i32.add(sink.address, int(sink.offset))), offset: 0 };
}

/** The access's condition, unless the instruction gives up where that fails. */
export function conditionOf(lowering: Lowering, { when, count }: Access): Access["when"] {
  if (!when || !lowering.surroundings.expectsAllActive) return when;
  lowering.once(when, `all ${count}`, () => {
    lowering.surroundings.giveUpIf(i32.isZero(allTrue(lowering, when, count)));
    return true;
  });
  return undefined;
}

/**
 * Where an element is. Elements that lie one after another are checked together, up to the last active one. What lies
 * past that may be read, and written back unchanged.
 */
export function locateElement(lowering: Lowering, access: Access, type: Type, use: Use, element: number): Location {
  const { surroundings } = lowering;
  const elementBytes = access.group * bytesOf(type);
  const when = conditionOf(lowering, access);
  if (access.address.varies) {
    return lowering.once(access, `element ${element}`, () => {
      const lane = new LaneSet([element]);
      const found = find(surroundings, lowering.scalar(access.address, lane), elementBytes, use);
      return reach(lowering, found, when && lowering.scalar(when, lane));
    });
  }
  const { address, offset } = lowering.once(access, "start", () => {
    const checked = surroundings.checked(access);
    if (checked) return checked;
    const end = when && lowering.scalar(endOfTrue(when, access.count));
    const size = end ? i32.mul(end, int(elementBytes)) : access.count * elementBytes;
    const found = find(surroundings, lowering.scalar(access.address), size, use, surroundings.isOnStack(access));
    return reach(lowering, found, end && i32.unequal(end, int(0)));
  });
  return { address, offset: offset + element * elementBytes };
}

export function locateLane(lowering: Lowering, access: Access, type: Type, use: Use, lane: number): Location {
  const { address, offset } = locateElement(lowering, access, type, use, Math.floor(lane / access.group));
  return { address, offset: offset + (lane % access.group) * bytesOf(type) };
}

function loadVector({ address, offset }: Location, size: number): Node {
  if (size > 8) return load.whole(address, offset);
  if (size < 3) return load[SPLAT_LOADS[size as 1 | 2]](address, offset);
  const loaded = (size > 4 ? load.low64 : load.low32)(address, offset);
  zeroFrom.set(loaded, size > 4 ? 8 : 4);
  return loaded;
}

export function loadedBytes(lowering: Lowering, access: Load, { lanes }: LaneSet): Byte[] {
  const { type, group, count } = access;
  const size = bytesOf(type);
  const when = conditionOf(lowering, access);
  const total = count * group;
  // A gather is read lane by lane, and anything else 16 bytes at a time.
  const run = access.address.varies ? 1 : 16 / size;
  const vectorFrom = (first: number): Node =>
    lowering.once(access, `vector ${first}`, () => {
      const length = Math.min(run, total - first);
      const loaded = loadVector(locateLane(lowering, access, type, "read", first), length * size);
      if (!when) return loaded;
      const elements = LaneSet.range(first, length).map((lane) => Math.floor(lane / group));
      return v128.and(loaded, lowering.mask(when, elements, size));
    });
  return lanes.flatMap((given): Byte[] => {
    if (given === NONE) return repeated(undefined, size);
    const lane = access.varies ? given : 0;
    return bytesOfVector(vectorFrom(lane - (lane % run)), size, (lane % run) * size);
  });
}

/** A store of some bytes of a vector, in as few pieces as their number allows. */
export function bytesStore(surroundings: Surroundings, to: Location, bytes: readonly Byte[]): [Node, () => void] {
  const [first] = bytes;
  const isLane = first && first.at % bytes.length === 0 && (bytes.length & (bytes.length - 1)) === 0;
  const isInPlace = isLane && bytes.every((byte, at) => byte?.vector === first.vector && byte.at === first.at + at);
  const [value, start] = isInPlace ? [first.vector, first.at] : [assemble(bytes), 0];
  const emit = (): void => {
    for (let done = 0, size = 16; done < bytes.length; size /= 2) {
      if (done + size > bytes.length) continue;
      surroundings.body.store(to.address, to.offset + done, value, size, (start + done) / size);
      done += size;
    }
  };
  return [value, emit];
}
