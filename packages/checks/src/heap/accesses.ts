import type { Symbols } from "@bfsim/backtrace";
import type { Process } from "@bfsim/linux";
import { type Fault, isFault, type Region } from "@bfsim/state";
import type { Reporter } from "../reporter.js";
import type { SystemCode } from "../system-code.js";
import { type Block, type Blocks, isInHeap } from "./blocks.js";
import { type BadAccess, badAccess } from "./findings.js";

/** The C library's string routines read up to this far past the last byte that they need. */
const SCAN_BYTES = 64;
/** What they find there is no zero, so a string that lacks its end leads them on, to where they are caught. */
const SCAN_PADDING = /* @__PURE__ */ new Uint8Array(SCAN_BYTES).fill(0xa5);
/** The most that is lent at a time to an instruction that is to go on. */
const PATCH_BYTES = 4096;
/** A gather needs one for each lane. An instruction that needs more has run away, and gets its signal. */
const MOST_PATCHES = 1024;

type Choice = ReturnType<NonNullable<Process["onFault"]>>;

/** Judges each access that misses the live blocks, and lets the instruction complete if the program is to go on. */
export class Accesses {
  constructor(
    private readonly process: Process,
    private readonly symbols: Symbols,
    private readonly system: SystemCode,
    private readonly blocks: Blocks,
    private readonly reporter: Reporter,
    private readonly slack: number,
  ) {}

  /** Gives nothing for a fault that is none of the heap's. */
  onFault(fault: Fault): Choice | undefined {
    const { processor } = this.process;
    const patches: Region[] = [];
    let isJudged = false;
    try {
      for (let bad = this.#accessOf(fault); bad && patches.length < MOST_PATCHES; ) {
        const block = this.blocks.near(bad.address);
        const allowed = this.#allowedPatch(bad, block);
        if (!allowed && !isJudged) {
          isJudged = true;
          this.#report(bad, block);
          if (this.process.exit) return "retry";
        }
        patches.push(allowed ?? this.#patch(bad.address, PATCH_BYTES));
        try {
          return processor.step() === "halted" ? "halt" : "retry";
        } catch (error) {
          if (!isFault(error)) throw error;
          bad = this.#accessOf(error);
        }
      }
      return undefined;
    } finally {
      for (const patch of patches) processor.state.memory.unmap(patch);
    }
  }

  onUnreachable(address: bigint, access: BadAccess["access"]): void {
    if (this.#isMiss(address)) this.#report({ access, address: Number(address) }, this.blocks.near(Number(address)));
  }

  /** A block that the program has made read-only is its own affair. */
  #isMiss(address: bigint): boolean {
    return isInHeap(address) && !this.process.processor.state.memory.regionAt(address);
  }

  #accessOf({ kind, reason, badAddress, site }: Fault): BadAccess | undefined {
    const [, lane, access] = /^(?:lane (\d+) )?cannot (read|write) /.exec(reason) ?? [];
    if (kind !== "memory" || !access || !site || badAddress === undefined || !this.#isMiss(badAddress))
      return undefined;
    return {
      access: access as BadAccess["access"],
      address: Number(badAddress),
      lane: lane === undefined ? undefined : Number(lane),
      instruction: site.text,
      isScan: access === "read" && this.system.isScanner(site.address),
    };
  }

  /** A scan that has passed its padding is reported at the first byte outside the block. */
  #report(bad: BadAccess, block: Block | undefined): void {
    const address =
      bad.isScan && block && bad.address === block.start + block.size + SCAN_BYTES
        ? bad.address - SCAN_BYTES
        : bad.address;
    this.reporter.add(badAccess({ ...bad, address }, block, this.symbols.unwind(this.process.processor.state)));
  }

  /** Maps the bytes after a live block that this access may read, if it may. Blocks start on a page, so no scan starts before one. */
  #allowedPatch({ access, address, isScan }: BadAccess, block: Block | undefined): Region | undefined {
    if (access !== "read" || !block || block.freedAt) return undefined;
    const past = address - block.start - block.size;
    if (past < 0) return undefined;
    if (isScan && past < SCAN_BYTES) return this.#patch(address, SCAN_BYTES - past, SCAN_PADDING);
    return past < this.slack ? this.#patch(address, Math.min(this.slack - past, PATCH_BYTES)) : undefined;
  }

  /** Lends memory for one instruction, as far as the next region. What is stored in it is lost. */
  #patch(start: number, most: number, padding?: Uint8Array): Region {
    const { memory } = this.process.processor.state;
    const address = BigInt(start);
    const [next] = memory.regionsIn(address, most);
    const size = next ? Number(next.address - address) : most;
    return memory.map({ address, size, contents: padding?.subarray(0, size), name: "memory outside a heap block" });
  }
}
