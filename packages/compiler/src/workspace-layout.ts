// What compiled code keeps in the machine's memory beside the registers. Offsets are in bytes.

export const Field = {
  /** How many more instructions may run before the host must be asked. */
  budget: 0,
  /** The number of the mode, with any `Signal`. */
  mode: 4,
  /** The number of the exit that a region left by. */
  exit: 8,
  /** A `FlagsKind`, and the two operands that go with it. */
  flagsKind: 12,
  flagsFirst: 16,
  flagsSecond: 24,
  /** A byte for each Z register, which is 0 only if all of it above 128 bits is zero. */
  upperUsed: 32,
  /** A `Translation` for the region that holds SP, which is found without hashing. */
  stack: 64,
  /** Room for a table that lanes are looked up in, and for what inactive lanes load and store. */
  table: 128,
  sink: 128 + 1024,
  /** Set when a branch is taken, by regions that were asked to say so. */
  branched: 4088,
  /** Counts the regions that the dispatcher enters. */
  dispatches: 4092,
  translations: 4096,
} as const;

/** Bits of `Field.mode`. While one is set, no region is entered and no call returns. */
export const Signal = { exited: 1 << 28, tooDeep: 1 << 29, stop: 1 << 30 } as const;

/** How NZCV is held: as itself, or as the operands of the last addition or subtraction that set it. */
export const FlagsKind = { settled: 0, add32: 1, sub32: 2, add64: 3, sub64: 4 } as const;

/**
 * The region that was last found in some page. An access of 2ⁿ bytes is allowed where its distance from `start` is
 * below limit n, and its place in the machine's memory is then the low 32 bits of its address plus `shift`.
 */
export const Translation = { start: 0, shift: 8, read: 12, write: 36, bytes: 64, largestAccess: 32 } as const;

export const PAGE_BITS = 12;

/** Where a region can be entered. An address hashes to two neighbours, and may be in either. */
export const EntryPoint = { address: 0, mode: 8, slot: 12, number: 14, bytes: 16, modeSpread: 1237 } as const;

/** What a kernel is given: the slot of the instruction's fallback kernel, the site's number, then its arguments. */
export const SiteRecord = { fallback: 0, number: 4, arguments: 8 } as const;

/** What a kernel returns when it has done every row. Otherwise it returns the row that it left untouched. */
export const DONE = -1;

/** What the host answers when compiled code has asked it to run an instruction. */
export const Answer = { goOn: 0, leaveRegion: 1, stop: 2 } as const;

/** The weight of a call is its region's locals and some more. At 16 bytes each, this is well within the host's stack. */
export const GREATEST_DEPTH = 24_000;
