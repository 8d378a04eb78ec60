import type { Permissions } from "@bfsim/state";
import { ADDRESS_LIMIT, LOWEST_ADDRESS } from "../address-space.js";
import { type ErrorCode, fail } from "../errno.js";
import { RegularFile } from "../files/open-file.js";
import { int, PAGE_BYTES, pageDown, pageUp } from "../integers.js";
import type { Kernel } from "../kernel.js";
import { checkFlags, type SystemCall, type SystemCalls } from "./call.js";

const Protection = { read: 1, write: 2, execute: 4, semaphore: 8, growsDown: 0x100_0000 };
const MapFlag = {
  shared: 1,
  private: 2,
  kind: 0xf,
  fixed: 0x10,
  anonymous: 0x20,
  hugePages: 0x4_0000,
  noReplace: 0x10_0000,
};
const Remap = { mayMove: 1, fixed: 2 };
const Advice = { dontNeed: 4, unknown: [5, 6, 7], last: 25 };

/** As on most CPUs, what can be written or executed can be read. */
function permissionsOf(protection: number): Permissions {
  if (!(protection & (Protection.read | Protection.write | Protection.execute))) return "none";
  return `r${protection & Protection.write ? "w" : ""}${protection & Protection.execute ? "x" : ""}`;
}

/** The size of a range in whole pages. It refuses one that is misaligned or lies past the last address. */
function checkedSize(address: bigint, length: bigint, pastTheEnd: ErrorCode): number {
  if (address !== pageDown(address)) fail("EINVAL");
  return address + pageUp(length) > ADDRESS_LIMIT ? fail(pastTheEnd) : Number(pageUp(length));
}

function mappedSize({ space }: Kernel, address: bigint, length: bigint): number {
  const size = checkedSize(address, length, "ENOMEM");
  return space.isMapped(address, size) ? size : fail("ENOMEM");
}

/** Gives nothing for /dev/zero, which maps as anonymous memory. */
function fileToMap({ descriptors }: Kernel, descriptor: number, isWrittenBack: boolean): RegularFile | undefined {
  const file = descriptors.get(descriptor);
  if (!file.isReadable || (isWrittenBack && !file.isWritable)) fail("EACCES");
  return file instanceof RegularFile ? file : file.path === "/dev/zero" ? undefined : fail("ENODEV");
}

function addressFor({ space }: Kernel, hint: bigint, size: number, flags: number): bigint {
  if (!(flags & (MapFlag.fixed | MapFlag.noReplace))) {
    return space.isFree(pageUp(hint), size) ? pageUp(hint) : space.findFree(size);
  }
  checkedSize(hint, BigInt(size), "ENOMEM");
  if (hint < LOWEST_ADDRESS) fail("EPERM");
  if (flags & MapFlag.noReplace && !space.isFree(hint, size)) fail("EEXIST");
  space.unmap(hint, size);
  return hint;
}

/** Nothing is ever paged out, so locking pages changes nothing. */
const lock: SystemCall = (kernel, address, length) => {
  mappedSize(kernel, pageDown(address), length + address - pageDown(address));
  return 0;
};

export const memoryCalls: SystemCalls = {
  brk: ({ space }, end) => space.setHeapEnd(end),
  mlock: lock,
  mlock2: lock,
  munlock: lock,
  mlockall: () => 0,
  munlockall: () => 0,

  mmap(kernel, hint, length, protection, flagBits, descriptor, offset) {
    const [flags, permissions] = [int(flagBits), permissionsOf(int(protection))];
    const kind = flags & MapFlag.kind;
    if (length === 0n || offset !== pageDown(offset) || kind === 0 || kind > 3) fail("EINVAL");
    const size = checkedSize(0n, length, "ENOMEM");
    if (flags & MapFlag.hugePages) fail("ENOMEM");
    const isShared = kind !== MapFlag.private;
    const isWrittenBack = isShared && permissions.includes("w");
    const file = flags & MapFlag.anonymous ? undefined : fileToMap(kernel, int(descriptor), isWrittenBack);
    if (file && offset > 2n ** 52n) fail("EOVERFLOW");
    const start = addressFor(kernel, hint, size, flags);
    if (!file) kernel.space.map(start, size, permissions);
    else
      kernel.space.mapFile({ start, end: start + BigInt(size), file, offset: Number(offset), isShared }, permissions);
    return start;
  },

  munmap({ space }, address, length) {
    space.unmap(address, checkedSize(address, length, "EINVAL") || fail("EINVAL"));
    return 0;
  },

  mprotect(kernel, address, length, protection) {
    checkFlags(
      int(protection),
      Object.values(Protection).reduce((all, flag) => all | flag),
    );
    const size = mappedSize(kernel, address, length);
    const below = int(protection) & Protection.growsDown ? kernel.state.memory.regionAt(address) : undefined;
    const start = below?.address ?? address;
    kernel.space.protect(start, size + Number(address - start), permissionsOf(int(protection)));
    return 0;
  },

  mremap({ space }, address, oldLength, newLength, flagBits, wanted) {
    const flags = int(flagBits);
    checkFlags(flags, Remap.mayMove | Remap.fixed);
    const [oldSize, size] = [checkedSize(address, oldLength, "EINVAL"), checkedSize(0n, newLength, "ENOMEM")];
    if (flags === Remap.fixed || oldSize === 0 || size === 0) fail("EINVAL");
    if (!space.isMapped(address, oldSize)) fail("EFAULT");
    const added = size - oldSize;
    let to = address;
    if (flags & Remap.fixed) {
      checkedSize(wanted, newLength, "EINVAL");
      if (wanted < LOWEST_ADDRESS || (wanted < address + BigInt(oldSize) && address < wanted + BigInt(size)))
        fail("EINVAL");
      to = wanted;
      space.unmap(to, size);
    } else if (added > 0 && !space.isFree(address + BigInt(oldSize), added)) {
      to = flags & Remap.mayMove ? space.findFree(size) : fail("ENOMEM");
    }
    if (added < 0) space.unmap(address + BigInt(size), -added);
    if (to !== address) space.move(address, Math.min(oldSize, size), to);
    try {
      if (added > 0) space.extend(to + BigInt(oldSize), added);
    } catch (error) {
      if (to !== address) space.move(to, oldSize, address);
      throw error;
    }
    return to;
  },

  madvise(kernel, address, length, advice) {
    if (int(advice) >>> 0 > Advice.last || Advice.unknown.includes(int(advice))) fail("EINVAL");
    const size = mappedSize(kernel, address, length);
    if (int(advice) === Advice.dontNeed) kernel.space.discard(address, size);
    return 0;
  },

  msync(kernel, address, length, flags) {
    checkFlags(int(flags), 7);
    kernel.space.synchronize(address, mappedSize(kernel, address, length));
    return 0;
  },

  mincore(kernel, address, length, vector) {
    const pages = mappedSize(kernel, address, length) / PAGE_BYTES;
    kernel.user.check("w", vector, pages);
    kernel.user.write(vector, new Uint8Array(pages).fill(1));
    return 0;
  },
};
