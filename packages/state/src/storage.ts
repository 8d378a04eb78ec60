import { allocationSize, arenaFor } from "./arena.js";
import type { Backing } from "./backing.js";
import { InputError } from "./errors.js";
import { Interruption } from "./interruption.js";
import type { Layout } from "./layout.js";
import type { MappingList } from "./mapping-list.js";
import { type Mapping, storedSize } from "./region.js";

function withRoomToSpare(size: number): number {
  return allocationSize(size + Math.min(size, 2 ** 28));
}

/** Finds room in an arena for all that one state holds, and moves the state when there is none. */
export class Storage {
  readonly #backing: Backing;
  readonly #mappings: MappingList;
  readonly #onMove: () => void;
  #workspace: { readonly address: number; readonly size: number } | undefined;

  constructor(backing: Backing, mappings: MappingList, onMove: () => void) {
    this.#backing = backing;
    this.#mappings = mappings;
    this.#onMove = onMove;
  }

  workspace(size: number): number {
    if (this.#workspace) this.#backing.arena.release(this.#workspace.address, this.#workspace.size);
    this.#workspace = undefined;
    const address = this.allocate(allocationSize(size));
    this.#workspace = { address, size: allocationSize(size) };
    return address;
  }

  /** Gives the registers a block of another layout, which keeps all that lies before the P registers. */
  replaceRegisters(layout: Layout): void {
    const backing = this.#backing;
    const base = this.allocate(layout.size);
    backing.arena.copyIn(base, backing.arena, backing.base, layout.p);
    backing.arena.release(backing.base, backing.layout.size);
    backing.base = base;
    backing.layout = layout;
    this.#moved();
  }

  /** Raises a mapping's capacity, and tells whether its bytes moved. If so it has room to spare, so that they seldom do. */
  makeRoom(mapping: Mapping, size: number): boolean {
    const backing = this.#backing;
    const missing = allocationSize(size) - mapping.capacity;
    if (size <= mapping.capacity) return false;
    if (mapping.capacity > 0 && backing.arena.extend(mapping.storage + mapping.capacity, missing)) {
      mapping.capacity += missing;
      return false;
    }
    const capacity = withRoomToSpare(size);
    if (this.#findRoom(capacity)) {
      const storage = backing.arena.allocate(capacity);
      backing.arena.copyIn(storage, backing.arena, mapping.storage, mapping.region.size);
      backing.arena.release(mapping.storage, mapping.capacity);
      Object.assign(mapping, { storage, capacity });
    } else this.#move(0, { mapping, capacity });
    return true;
  }

  /** Gives the capacity that is left to a mapping that shrinks. It keeps some, since a heap soon grows again. */
  trim({ region, storage, capacity }: Mapping, size: number): number {
    const { arena } = this.#backing;
    const kept = Math.min(capacity, withRoomToSpare(size));
    if (kept > size) arena.zero(storage + size, storage + Math.min(region.size, kept));
    arena.release(storage + kept, capacity - kept);
    return kept;
  }

  allocate(size: number): number {
    if (!this.#findRoom(size)) this.#move(size);
    return this.#backing.arena.allocate(size);
  }

  #findRoom(size: number): boolean {
    const { arena } = this.#backing;
    if (size === 0 || arena.fits(size)) return true;
    if (!arena.grow(size)) return false;
    this.#moved();
    return true;
  }

  /** Registers and regions must share an arena for a kernel to copy between them, so they all move together. */
  #move(room: number, growing?: { readonly mapping: Mapping; readonly capacity: number }): void {
    const backing = this.#backing;
    const mappings = this.#mappings.all();
    const capacityOf = (mapping: Mapping): number =>
      mapping === growing?.mapping ? growing.capacity : allocationSize(storedSize(mapping));
    const total = mappings.reduce((sum, mapping) => sum + capacityOf(mapping), backing.layout.size + room);
    const arena = arenaFor(total);
    if (!arena.fits(total)) throw new InputError(`${total} bytes, with their padding, do not fit in one machine`);
    const moved = (from: number, size: number, capacity: number): number => {
      const to = arena.allocate(capacity);
      arena.copyIn(to, backing.arena, from, size);
      return to;
    };
    backing.base = moved(backing.base, backing.layout.size, backing.layout.size);
    for (const mapping of mappings) {
      mapping.storage = moved(mapping.storage, storedSize(mapping), capacityOf(mapping));
      mapping.capacity = capacityOf(mapping);
    }
    backing.arena = arena;
    this.#workspace = undefined;
    this.#moved();
  }

  #moved(): void {
    this.#onMove();
    this.#backing.moves++;
    this.#backing.interruption |= Interruption.reconfigured;
  }
}
