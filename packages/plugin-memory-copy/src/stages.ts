// How a prologue, a main instruction and an epilogue share their work, which the manual leaves open. Here the prologue goes
// to the first edge of a page, the main instruction takes a multiple of a page's size, and the epilogue the rest.
//
// Between them the registers are as the manual's option A has it. Going forward they hold the ends of the ranges and the
// negated number of bytes left. Going backward they hold the starts of the ranges and the number itself.

import { Fault } from "@bfsim/state";

const PAGE = 4096n;

/** A set has one address, and a copy has two: that of the destination, and that of the source. */
export interface Progress {
  readonly addresses: readonly bigint[];
  readonly count: bigint;
}

/** Does the work for `size` bytes from these addresses up. */
export type Work = (addresses: readonly bigint[], size: number) => void;

/** Works on the next `size` bytes. */
function advance({ addresses, count }: Progress, size: bigint, work: Work): Progress {
  const left = count < 0n ? count + size : count - size;
  const lowest = count < 0n ? count : left;
  work(
    addresses.map((address) => BigInt.asUintN(64, address + lowest)),
    Number(size),
  );
  return { addresses, count: left };
}

function bytesLeft({ count }: Progress): bigint {
  return count < 0n ? -count : count;
}

export function prologue(starts: readonly bigint[], size: bigint, isForward: boolean, work: Work): Progress {
  const ends = starts.map((start) => BigInt.asUintN(64, start + size));
  const distances = isForward ? starts.map((start) => PAGE - (start % PAGE)) : ends.map((end) => end % PAGE || PAGE);
  const share = distances.reduce((least, distance) => (distance < least ? distance : least), size);
  return advance(isForward ? { addresses: ends, count: -size } : { addresses: starts, count: size }, share, work);
}

export function main(progress: Progress, work: Work): Progress {
  return advance(progress, bytesLeft(progress) & -PAGE, work);
}

export function epilogue(progress: Progress, work: Work): Progress {
  const size = bytesLeft(progress);
  if (size >= PAGE) throw new Fault("unpredictable", `${size} bytes are left: the main instruction must come first`);
  return advance(progress, size, work);
}
