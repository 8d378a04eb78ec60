import type { Processor } from "@bfsim/processor";
import { RETURN_ADDRESS, STACK_TOP } from "./addresses.js";
import type { Image } from "./load/image.js";
import type { Task } from "./run.js";

const STACK_BYTES = 2 ** 20;
const STACK_BOTTOM = STACK_TOP - BigInt(STACK_BYTES);
/** Beyond this many instructions, mapping a stack costs less than finding out whether it is needed. */
const MOST_INSPECTED = 1000;

/** What a snippet left on the stack, for the next one. Between snippets it is unmapped, so it shows as no change. */
const leftOnStack = new WeakMap<Processor, Uint8Array>();

function namesSp({ registry }: Processor, image: Image): boolean {
  let count = 0;
  for (const [, word] of image.instructions()) {
    if (++count > MOST_INSPECTED || /\bw?sp\b/.test(registry.print(word))) return true;
  }
  return false;
}

/** In code with no return instruction, a jump that happens to go where X30 points is not a return. */
function hasReturn({ registry }: Processor, image: Image): boolean {
  for (const [, word] of image.instructions()) if (/^(?:ret|br x30)/.test(registry.print(word))) return true;
  return false;
}

/** Runs from the first instruction to the end or a `ret`. A stack and a link register are lent, and then taken back. */
export function snippetTask(processor: Processor, image: Image): Task<number> {
  const { state } = processor;
  const { memory } = state;
  const { entry = 0n, end } = image;
  const [pc, sp, x30] = ["pc", "sp", "x30"].map((name) => state.get(name));
  const isOnStack = (address: bigint): boolean => address >= STACK_BOTTOM && address <= STACK_TOP;

  const lendsStack = (sp === 0n || isOnStack(sp)) && namesSp(processor, image);
  const contents = leftOnStack.get(processor);
  const stack =
    lendsStack && !memory.regionAt(STACK_TOP - 1n)
      ? memory.map({ name: "the stack", address: STACK_BOTTOM, size: STACK_BYTES, contents })
      : undefined;
  if (lendsStack && sp === 0n) state.set("sp", STACK_TOP);
  // An earlier snippet's BL may have left an address that is now in this one's code.
  const link = x30 >= entry && x30 < (end ?? 0n) ? RETURN_ADDRESS : x30;
  state.set("x30", link);

  const hasReturned = (address: bigint): boolean =>
    address === link &&
    state.get("x30") === link &&
    processor.wordAt(link) === undefined &&
    hasReturn(processor, image);

  return {
    entry,
    endsAt: (address) => address === end || hasReturned(address),
    result: (status) => status ?? 0,
    release(finished) {
      if (stack) {
        const isInUse = isOnStack(state.get("sp")) && state.get("sp") !== STACK_TOP;
        if (isInUse) leftOnStack.set(processor, memory.read(STACK_BOTTOM, STACK_BYTES));
        else leftOnStack.delete(processor);
        memory.unmap(stack);
      }
      if (sp === 0n && state.get("sp") === STACK_TOP) state.set("sp", 0n);
      if (state.get("x30") === link) state.set("x30", x30);
      if (finished) state.set("pc", pc);
    },
  };
}

/** A snippet's sections, with the literal pool after its last instruction split off and made not executable. */
export function withPoolApart({ sections, end = 0n }: Image): Image["sections"] {
  return sections.flatMap((section) => {
    const { address, size, contents } = section;
    const split = Number(end - address);
    if (split <= 0 || split >= size) return [section];
    return [
      { ...section, size: split, contents: contents.subarray(0, split) },
      {
        name: "the literal pool",
        address: end,
        size: size - split,
        contents: contents.subarray(split),
        permissions: "r",
      },
    ];
  });
}
