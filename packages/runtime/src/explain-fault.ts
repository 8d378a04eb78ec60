import { Fault, type State } from "@bfsim/state";
import type { Gaps } from "./load/gaps.js";
import type { Image } from "./load/image.js";
import type { Names } from "./names.js";
import type { Heap } from "./supplied/heap.js";
import type { Imports } from "./supplied/imports.js";

/** What a program knows of its addresses. */
export interface Knowledge {
  readonly file: string;
  readonly kind: Image["kind"];
  readonly imports: Imports;
  readonly names: Names;
  readonly gaps: Gaps;
  readonly heap: Heap;
  locate(address: bigint): string | undefined;
}

/** The libraries that define what kernels most often lack. */
const USUAL_HOMES: readonly (readonly [names: RegExp, library: string])[] = [
  [
    /^(?:exp(?:2|10|m1)?|log(?:2|10|1p)?|pow|sqrt|cbrt|hypot|a?(?:sin|cos|tan)h?|atan2|sincos|erfc?|fmod|ldexp|frexp)[fl]?$|^fe(?:get|set|test|clear)/,
    "libm.a",
  ],
  [/^__(?:aarch64_|\w+[bdstx][fi][23]$)/, "libgcc.a"],
  [/^(?:v?(?:f|sn?)?printf|f?puts|putchar|fwrite|qsort|s?rand|str[a-z]+|std(?:out|err))$/, "libc.a and libgcc.a"],
];

function undefinedReason(name: string, { file, names }: Knowledge): string {
  const home = USUAL_HOMES.find(([pattern]) => pattern.test(name))?.[1];
  return `the symbol "${names.shown(name)}" is not defined in ${file}; link its definition in${home ? `, as from ${home}` : ""}`;
}

function reasonFor({ kind, reason, badAddress, site }: Fault, knowledge: Knowledge): string {
  const { imports, gaps, heap, locate } = knowledge;
  const gap = gaps.at(badAddress);
  if (gap && (gap.isUndefined || imports.undefinedNames.includes(gap.symbol)))
    return undefinedReason(gap.symbol, knowledge);
  if (gap) return `this needs a relocation of ${gap.file} that could not be done: ${gap.reason}`;
  const missing = badAddress === undefined ? undefined : imports.undefinedAt(badAddress);
  if (missing) return undefinedReason(missing, knowledge);
  const freed = kind === "memory" && heap.describeFreed(badAddress);
  if (freed) return reason.replace(/: it is .*/, `: it is in ${freed}`);
  const hasRunOff =
    knowledge.kind === "executable" &&
    site &&
    site.word === undefined &&
    (site.address === 0n || locate(site.address - 4n));
  return hasRunOff ? `${reason}; a program with _start must end with the exit system call (x8 = 93)` : reason;
}

/** Says more about a fault, and names the caller if the fault is in a supplied routine or an undefined symbol. */
export function explainFault(fault: Fault, state: State, knowledge: Knowledge): Fault {
  const { kind, badAddress, site } = fault;
  if (!site) return fault;
  const { imports, locate } = knowledge;
  const isOutside = imports.routineAt(site.address) ?? imports.undefinedAt(site.address);
  const caller = isOutside && locate(state.get("x30") - 4n);
  const place = caller ? `${site.place}, called from ${caller}` : site.place;
  return new Fault(kind, reasonFor(fault, knowledge), badAddress).at({ ...site, place });
}
