import { type Counts, KINDS, type Profile, sumOf } from "./counts.js";

/**
 * The table shows this many of the functions that ran most, and this many of those that use vectors. In a short run,
 * start-up code would otherwise crowd out the kernels.
 */
const FUNCTIONS_SHOWN = 12;
const NOTHING = "-";

const whole = (count: number): string => (count > 0 ? `${count}` : NOTHING);

/** Rounded down, so that 100% means all. */
function activeShare({ lanes, activeLanes }: Counts): string {
  return lanes > 0 ? `${(Math.floor((1000 * activeLanes) / lanes) / 10).toFixed(1)}%` : NOTHING;
}

function productsForEachByte({ multiplyAdds, bytesLoaded }: Counts): string {
  return multiplyAdds > 0 && bytesLoaded > 0 ? (multiplyAdds / bytesLoaded).toFixed(2) : NOTHING;
}

type Column = readonly [above: string, heading: string, cell: (counts: Counts) => string];

/** The lines of a table with the functions that ran most. The names come last, since those of C++ are long. */
export function formatProfile({ total, functions }: Profile): string[] {
  const kernels = functions.filter(({ lanes, modeChanges }) => lanes + modeChanges > 0).slice(0, FUNCTIONS_SHOWN);
  const rest = functions.slice(FUNCTIONS_SHOWN).filter((each) => !kernels.includes(each));
  const shown = [
    ...functions.filter((each) => !rest.includes(each)),
    ...(rest.length > 0 ? [{ name: `(${rest.length} more)`, ...sumOf(rest) }] : []),
    { name: "(total)", ...total },
  ];
  const kinds = KINDS.filter((kind) => total.kinds[kind] > 0);
  const columns: Column[] = [
    ["", "all", ({ instructions }) => whole(instructions)],
    ...kinds.map((kind): Column => ["", kind, (counts) => whole(counts.kinds[kind])]),
    ["lanes", "active", activeShare],
    ["multiply-", "adds", ({ multiplyAdds }) => whole(multiplyAdds)],
    ["bytes", "loaded", ({ bytesLoaded }) => whole(bytesLoaded)],
    ["for each", "byte", productsForEachByte],
    ["mode", "changes", ({ modeChanges }) => whole(modeChanges)],
  ];
  const cells = columns.map(([above, heading, cell]) => {
    const texts = [above, heading, ...shown.map(cell)];
    const width = Math.max(...texts.map(({ length }) => length));
    return texts.map((text) => text.padStart(width));
  });
  const names = ["", "function", ...shown.map(({ name }) => name)];
  return [
    "The instructions that each function ran, by kind. These are counts, not times.",
    ...names.map((name, row) => [...cells.map((column) => column[row]), name].join("  ").trimEnd()),
  ];
}
