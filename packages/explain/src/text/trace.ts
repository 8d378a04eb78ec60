import type { Stop } from "../stops.js";
import type { TraceStep } from "../tracer.js";
import { laneName, renderExplanation } from "./explanations.js";
import { registerLines } from "./registers.js";
import { paints, type RenderOptions } from "./style.js";

const CONDITION_TITLES = { nan: "a NaN", infinity: "an infinity", overflow: "an overflow", flush: "a flush to zero" };

/** An instruction, its flags, and under them what it changed. Its stop is left to `renderStop`. */
export function renderStep(step: TraceStep, options: RenderOptions = {}): string {
  const { faint, instruction, flag } = paints(options);
  const flags = step.flags.length > 0 ? `  ${flag(step.flags.join(" "))}` : "";
  const written = step.memory.map(({ address, bytes }) => ({ register: `mem[${address}]`, after: bytes }));
  return [
    `${faint(`${String(step.step).padStart(4)}  ${step.address}`)}  ${instruction(step.text)}${flags}`,
    ...registerLines([...step.changes, ...written], { ...options, formats: step.formats }).map(
      (line) => `        ${line}`,
    ),
  ].join("\n");
}

/** Where a run stopped, with the explanation of the lane. */
export function renderStop({ condition, instruction, operation, lane }: Stop, options: RenderOptions = {}): string {
  const heading = paints(options).alert(`Stopped at ${CONDITION_TITLES[condition]} in step ${instruction.step}`);
  if (!lane) return `${heading}, going by the flags of ${instruction.text} at ${instruction.address}.`;
  return `${heading}, in ${laneName(lane.executed, options)} (${operation}).\n\n${renderExplanation(lane, options)}`;
}
