/** A titled table, for the terminal and for docs/performance.md alike. */
export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** A figure that the project has set itself. `measured` is absent where the peer could not run. */
export interface Target {
  readonly work: string;
  readonly bound: "at least" | "at most";
  readonly limit: number;
  readonly unit: string;
  readonly measured: number | undefined;
}

export function atLeast(work: string, limit: number, measured: number | undefined): Target {
  return { work, bound: "at least", limit, unit: "×", measured };
}

export interface Findings {
  readonly tables: readonly Table[];
  readonly targets: readonly Target[];
  /** Ratios to QEMU, for the chart. */
  readonly bars?: readonly (readonly [label: string, ratio: number | undefined])[];
}

export function figure(value: number | undefined, unit = ""): string {
  if (value === undefined || Number.isNaN(value)) return "–";
  const digits = value >= 99.5 || value === 0 ? 0 : value >= 2 ? 1 : 2;
  return value.toLocaleString("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits }) + unit;
}

export function ratio(over: number | undefined, under: number | undefined): number | undefined {
  return over === undefined || under === undefined ? undefined : over / under;
}

/** Sums up figures only if there are all of them: a mean of some rows would say nothing of the target. */
export function summary(
  values: readonly (number | undefined)[],
  of: (...values: number[]) => number,
): number | undefined {
  return values.includes(undefined) ? undefined : of(...(values as number[]));
}

export function geometricMean(...values: number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function targetTable(targets: readonly Target[]): Table {
  const rows = targets.map(({ work, bound, limit, unit, measured }) => {
    const isMet = measured !== undefined && (bound === "at least" ? measured >= limit : measured <= limit);
    const verdict = measured === undefined ? "not measured" : isMet ? "met" : "**missed**";
    return [work, `${bound} ${limit.toLocaleString("en-US")}${unit}`, figure(measured, unit), verdict];
  });
  return { title: "Targets", header: ["Work", "Target", "Measured", ""], rows };
}

/** For work that has no table of its own. */
export function withTable(title: string, targets: readonly Target[]): Findings {
  const rows = targets.map(({ work, measured, unit }) => [work, figure(measured, unit)]);
  return { tables: [{ title, header: ["Work", "Measured"], rows }], targets };
}

export function joined(first: Findings, second: Findings): Findings {
  return { ...first, tables: [...first.tables, ...second.tables], targets: [...first.targets, ...second.targets] };
}

export function markdown({ title, header, rows }: Table): string {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join(" | ")} |`;
  const rule = widths.map((width, column) => (column === 0 ? "-".repeat(width) : `${"-".repeat(width - 1)}:`));
  return [`### ${title}`, "", line(header), line(rule), ...rows.map(line), ""].join("\n");
}

export function median(values: readonly number[]): number | undefined {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The ratios of samples that were taken side by side. */
export function ratios(over: readonly number[], under: readonly number[]): number[] {
  return under.length > 0 ? over.map((sample, round) => sample / under[round]) : [];
}

/** A median ratio, and then the least and the greatest. */
export function withSpread(values: readonly number[]): string {
  if (values.length === 0) return "–";
  return `${figure(median(values), "×")} (${figure(Math.min(...values))} to ${figure(Math.max(...values))})`;
}
