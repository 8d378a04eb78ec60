import type { Region } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { counted } from "../phrases.js";
import type { Explanation, Finding } from "../reporter.js";
import { type Block, isInHeap } from "./blocks.js";

/** The first byte that an instruction or a system call could not reach. */
export interface BadAccess {
  readonly access: "read" | "write";
  readonly address: number;
  readonly lane?: number;
  /** The instruction's text, unless a system call did it. */
  readonly instruction?: string;
  /** Whether it was looking for the end of a string. */
  readonly isScan?: boolean;
}

const FORGOTTEN = "a block that was freed long ago";
const AFTER_FREE = "free the block after its last use. After realloc, use only the pointer that it gave.";

function storyOf(block: Block | undefined): Explanation["otherStacks"] {
  if (!block) return [];
  const allocation = ["The block was allocated here:", block.allocatedAt] as const;
  return block.freedAt ? [["The block was freed here:", block.freedAt], allocation] : [allocation];
}

function positionIn({ start, size, freedAt }: Block, address: number): string {
  const block = `a ${freedAt ? "freed " : ""}block of ${counted(size, "byte")} at ${hex(start)}`;
  if (address < start) return `${counted(start - address, "byte")} before the start of ${block}`;
  if (address < start + size) return `at offset ${address - start} in ${block}`;
  return `${counted(address - start - size + 1, "byte")} past the end of ${block}`;
}

function adviceOnBounds({ lane, instruction, isScan }: BadAccess, isBefore: boolean): string {
  if (isScan && !isBefore) return "check that the string ends with a zero byte, and that the block has room for it.";
  if (isBefore) return "look for a negative index or offset, or a pointer that is moved back too far.";
  if (lane !== undefined)
    return "this lane is active. Check the predicate, such as the bound of its WHILELT, and the size that was allocated.";
  return /\b[qvz]\d/.test(instruction ?? "")
    ? "compare the length that is used with the size that was allocated. A last, partial vector needs code of its own."
    : "compare the index or length that is used with the size that was allocated.";
}

export function badAccess(bad: BadAccess, block: Block | undefined, stack: readonly number[]): Finding {
  const { access, address, lane, instruction } = bad;
  const kind = !block || block.freedAt ? "after-free" : address < block.start ? "before-start" : "past-end";
  const where = {
    "after-free": access === "read" ? "of a freed" : "to a freed",
    "before-start": "before the start of a",
    "past-end": "past the end of a",
  };
  const who = !instruction ? "A system call" : `${lane === undefined ? "" : `Lane ${lane} of `}\`${instruction}\``;
  return {
    kind,
    what: `${access} ${where[kind]} heap block`,
    stack,
    explain: () => ({
      details: [
        `${who} ${access}s ${hex(address)},`,
        `which is ${block ? positionIn(block, address) : `in ${FORGOTTEN}, or far outside any block`}.`,
      ],
      otherStacks: storyOf(block),
      advice: kind === "after-free" ? AFTER_FREE : adviceOnBounds(bad, kind === "before-start"),
    }),
  };
}

/** For an address that was given to `free` or `realloc`, and is not the start of a live block. */
export function badFree(
  address: bigint,
  block: Block | undefined,
  region: Region | undefined,
  stack: readonly number[],
): Finding {
  const otherStacks = storyOf(block);
  if (block ? block.start === Number(address) : isInHeap(address)) {
    const which = block
      ? `The block of ${counted(block.size, "byte")} at ${hex(address)}`
      : `The block at ${hex(address)}`;
    const details = [`${which} has already been freed.`];
    const advice = "give the block one owner, or set the pointer to null once it is freed.";
    const what = "second free of a heap block";
    return { kind: "second-free", what, stack, explain: () => ({ details, otherStacks, advice }) };
  }
  const place = block ? positionIn(block, Number(address)) : region ? `in ${region.name}` : "not mapped";
  const details = [`The pointer is ${hex(address)}, which is ${place}.`];
  const advice = "free the very pointer that the allocation gave. What came from new[] needs delete[].";
  const what = "free of a pointer that is not the start of a heap block";
  return { kind: "bad-free", what, stack, explain: () => ({ details, otherStacks, advice }) };
}
