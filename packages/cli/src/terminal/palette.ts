import type { Palette } from "@bfsim/explain";

export async function paletteFor(color: boolean): Promise<Palette | undefined> {
  if (!color) return undefined;
  const { bold, cyan, green, red, yellow, dim } = (await import("picocolors")).default.createColors(true);
  return { instruction: bold, register: cyan, changed: green, alert: red, flag: yellow, faint: dim };
}
