import { figure } from "./table.js";

const [LABEL_WIDTH, PLOT_WIDTH, ROW_HEIGHT, TOP] = [170, 480, 22, 44];

/** A bar chart of ratios to QEMU, as SVG. Its greys read on a light page and on a dark one. */
export function chart(bars: readonly (readonly [label: string, ratio: number])[]): string {
  const scale = PLOT_WIDTH / Math.max(...bars.map(([, ratio]) => ratio));
  const rows = bars.map(([label, ratio], index) => {
    const y = TOP + index * ROW_HEIGHT;
    const width = Math.round(ratio * scale);
    return [
      `<text x="${LABEL_WIDTH - 8}" y="${y + 13}" text-anchor="end">${label}</text>`,
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="17" rx="2" fill="${/^[A-Z]/.test(label) ? "#3b82c4" : "#d9822b"}"/>`,
      `<text x="${LABEL_WIDTH + width + 6}" y="${y + 13}">${figure(ratio, "×")}</text>`,
    ].join("");
  });
  const title = "How many times as fast as QEMU, at 512 bits: instructions (blue) and programs (orange)";
  const size = `${LABEL_WIDTH + PLOT_WIDTH + 60} ${TOP + bars.length * ROW_HEIGHT + 8}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${size}" font-family="sans-serif" font-size="13" fill="#7d8590">`,
    `<title>${title}</title><text x="8" y="22" font-weight="bold">${title}</text>`,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
