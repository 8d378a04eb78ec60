import { Fault } from "@bfsim/state";
import type { Guest } from "../guest.js";
import type { CLibrary, Routine, Routines } from "./routine.js";

const ENOMEM = 12;
const EINVAL = 22;
const PAGE_BYTES = 4096n;

const isPowerOfTwo = (value: bigint): boolean => value > 0n && (value & (value - 1n)) === 0n;
const int32 = (value: number): Uint8Array => new Uint8Array(Int32Array.of(value).buffer);

function allocate(guest: Guest, { heap, errno }: CLibrary, size: bigint, alignment = 16n): bigint {
  const address = isPowerOfTwo(alignment) ? heap.allocate(size, alignment) : 0n;
  if (address === 0n) guest.write(errno, int32(isPowerOfTwo(alignment) ? ENOMEM : EINVAL));
  else guest.work += Number(size);
  return address;
}

/** It always moves the block, so that a pointer to the old one faults. */
function reallocate(guest: Guest, library: CLibrary, old: bigint, size: bigint): bigint {
  if (old === 0n) return allocate(guest, library, size);
  const oldSize = library.heap.sizeOf(old);
  const address = allocate(guest, library, size);
  if (address === 0n) return 0n;
  guest.write(address, guest.read(old, size < oldSize ? size : oldSize));
  library.heap.free(old);
  return address;
}

const giving =
  (result: (guest: Guest, library: CLibrary) => bigint): Routine =>
  (guest, library) =>
    guest.setX(0, result(guest, library));

const malloc = giving((guest, library) => allocate(guest, library, guest.x(0)));
const memalign = giving((guest, library) => allocate(guest, library, guest.x(1), guest.x(0)));
const alignedNew = giving((guest, library) => allocate(guest, library, guest.x(0), guest.x(1)));

const posixMemalign = giving((guest, { heap }) => {
  if (!isPowerOfTwo(guest.x(1)) || guest.x(1) < 8n) return BigInt(EINVAL);
  guest.check("write", guest.x(0), 8n);
  const address = heap.allocate(guest.x(2), guest.x(1));
  if (address === 0n) return BigInt(ENOMEM);
  guest.store(guest.x(0), address);
  return 0n;
});

const free: Routine = (guest, { heap }) => {
  if (guest.x(0) !== 0n) heap.free(guest.x(0));
};

/** There is no C++ library to throw `std::bad_alloc`. */
const orFault = (alignmentOf: (guest: Guest) => bigint): Routine =>
  giving((guest, library) => {
    const address = allocate(guest, library, guest.x(0), alignmentOf(guest));
    if (address === 0n) throw new Fault("memory", `there is no room for ${guest.x(0)} bytes more`);
    return address;
  });

/** C++'s operators for objects and for arrays, as they are mangled. */
function operators([create, destroy]: readonly string[]): [string, Routine][] {
  const [aligned, noThrow] = ["St11align_val_t", "RKSt9nothrow_t"];
  return [
    [`${create}m`, orFault(() => 16n)],
    [`${create}m${aligned}`, orFault((guest) => guest.x(1))],
    [`${create}m${noThrow}`, malloc],
    [`${create}m${aligned}${noThrow}`, alignedNew],
    ...["", "m", aligned, `m${aligned}`, noThrow, aligned + noThrow].map((rest): [string, Routine] => [
      `${destroy}Pv${rest}`,
      free,
    ]),
  ];
}

export const ALLOCATION_ROUTINES: Routines = {
  malloc,
  free,
  calloc: giving((guest, library) => allocate(guest, library, guest.x(0) * guest.x(1))),
  realloc: giving((guest, library) => reallocate(guest, library, guest.x(0), guest.x(1))),
  reallocarray: giving((guest, library) => reallocate(guest, library, guest.x(0), guest.x(1) * guest.x(2))),
  aligned_alloc: memalign,
  memalign,
  posix_memalign: posixMemalign,
  valloc: giving((guest, library) => allocate(guest, library, guest.x(0), PAGE_BYTES)),
  malloc_usable_size: giving((guest, { heap }) => guest.x(0) && heap.sizeOf(guest.x(0))),
  ...Object.fromEntries(
    [
      ["_Znw", "_Zdl"],
      ["_Zna", "_Zda"],
    ].flatMap(operators),
  ),
};
