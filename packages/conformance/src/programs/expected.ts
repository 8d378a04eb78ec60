import { readFileSync } from "node:fs";
import { Machine } from "@bfsim/core";
import { dataFolder } from "../data.js";

export const programsFolder = new URL("../programs/", dataFolder);

export interface Expected {
  readonly name: string;
  /** Both VL and SVL. */
  readonly bits: number;
  readonly output: string;
}

/** What each program prints under QEMU. */
export function readExpected(): Expected[] {
  const [, ...lines] = readFileSync(new URL("expected.tsv", programsFolder), "utf8").trimEnd().split("\n");
  return lines
    .map((line) => line.split("\t"))
    .map(([name, bits, output]) => ({ name, bits: Number(bits), output: `${output}\n` }));
}

export function runProgram(input: string | Uint8Array, bits: number, file: string): { status: number; output: string } {
  let output = "";
  const write = (bytes: Uint8Array): void => {
    output += Buffer.from(bytes).toString();
  };
  const status = new Machine({ vl: bits, svl: bits }).loadProgram(input, { file, write }).run();
  return { status, output };
}
