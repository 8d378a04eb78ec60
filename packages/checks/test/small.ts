import { readFileSync } from "node:fs";
import { Machine } from "@bfsim/core";
import { Process } from "@bfsim/linux";

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

/** The line of small.c that ends with this comment. */
export const lineOf = (mark) =>
  `${fixture("small.c")}`.split("\n").findIndex((line) => line.endsWith(`// ${mark}`)) + 1;

export function start(mistake, { bytes = fixture("small.elf"), ...options } = {}) {
  return new Process(new Machine(options), bytes, { path: "small", args: [mistake] });
}
