/** A region with `none` only reserves its addresses. It has no storage until it is first given other permissions. */
export type Permissions = "none" | "r" | "rw" | "rx" | "rwx";

export interface Region {
  readonly address: bigint;
  readonly size: number;
  readonly permissions: Permissions;
  /** What faults call it. */
  readonly name: string;
}

export interface RegionOptions {
  readonly address: bigint;
  /** Copied in. Read results back with `read`. */
  readonly contents?: ArrayBufferView;
  /** By default, that of the contents. Bytes past them are zero. */
  readonly size?: number;
  /** By default `rw`. */
  readonly permissions?: Permissions;
  readonly name?: string;
}

/** A region, and where in the arena its bytes are. */
export interface Mapping {
  readonly region: Region;
  readonly end: bigint;
  /** An index in `cpu.bytes`, which may pass 2³¹. */
  storage: number;
  /** How many bytes it owns there: none if it is only reserved, else its size and then zeros to grow into. */
  capacity: number;
  /** Set once its region has been unmapped, or another has taken its place. */
  isGone: boolean;
}

export function mappingOf({ address, size, permissions, name }: Region, storage: number, capacity: number): Mapping {
  const region = Object.freeze({ address, size, permissions, name });
  return { region, end: address + BigInt(size), storage, capacity, isGone: false };
}

/** The bytes that a mapping has in the arena, which are what counts toward the limit. */
export function storedSize({ region, capacity }: Mapping): number {
  return Math.min(region.size, capacity);
}
