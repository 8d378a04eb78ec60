import { readFileSync } from "node:fs";
import { Machine } from "@bfsim/core";

export function fixture(name) {
  const bytes = readFileSync(new URL(`fixtures/${name}`, import.meta.url));
  return name.endsWith(".s") ? bytes.toString() : bytes;
}

/** The first file, linked with the others. */
export function load(names, machineOptions?, options?) {
  const [file, ...others] = names.split(" ");
  const link = others.map((other) => ({ file: other, contents: fixture(other) }));
  return new Machine(machineOptions).loadProgram(fixture(file), { file, link, ...options });
}
