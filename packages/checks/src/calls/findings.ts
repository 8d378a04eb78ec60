import type { ChangedRegister } from "@bfsim/processor";
import { hex } from "@bfsim/state/internal";
import { counted, listed } from "../phrases.js";
import type { Finding } from "../reporter.js";
import { CHANGES_MODE, type Instruction } from "./culprit.js";

/** `d8 to d15` for a run of three or more. */
function abbreviated(names: readonly string[]): string[] {
  const follows = (index: number): boolean =>
    names[index - 1]?.replace(/\d+/, (number) => `${Number(number) + 1}`) === names[index];
  return names.flatMap((name, index) => {
    if (follows(index)) return [];
    let end = index + 1;
    while (end < names.length && follows(end)) end++;
    return end - index > 2 ? `${name} to ${names[end - 1]}` : names.slice(index, end);
  });
}

function summaryOf(changes: readonly ChangedRegister[]): string {
  const registers = changes.map(({ name }) => name).filter((name) => name !== "sm" && name !== "za");
  const modes = changes.flatMap(({ name, after }) =>
    name === "sm" ? `streaming mode left ${after ? "on" : "off"}` : name === "za" ? "ZA left on" : [],
  );
  return listed([...(registers.length > 0 ? [`${listed(abbreviated(registers))} not preserved`] : []), ...modes]);
}

function describe({ name, before, after }: ChangedRegister): string {
  const mode = { sm: "Streaming mode", za: "ZA" }[name];
  if (mode) return `${mode} was ${before ? "on" : "off"} at the call, and is ${after ? "on" : "off"} at the return.`;
  const distance = counted(Math.abs(Number(after - before)), "byte");
  if (name === "sp") return `SP is ${distance} ${after < before ? "lower" : "higher"} at the return than at the call.`;
  return `${name} was ${hex(before)} at the call, and is ${hex(after)} at the return.`;
}

function adviceOn({ name, after }: ChangedRegister, writer: Instruction | undefined): string {
  if (name === "sm") return `run ${after ? "SMSTOP" : "SMSTART"} on every path to the return.`;
  if (name === "za") return "run SMSTOP, or SMSTOP ZA, on every path to the return.";
  if (name === "sp") return "undo each change of SP on every path to the return.";
  if (name === "fpcr") return "put FPCR back before returning. Only the functions of fenv.h may leave it changed.";
  if (name === "x18")
    return "use another register. Apple's systems keep x18, and may clear it at any time. Give a compiler -ffixed-x18.";
  if (writer && CHANGES_MODE.test(writer.text))
    return "SMSTART and SMSTOP clear the vector registers. Save d8 to d15 before the first, and restore them after the last.";
  return name.startsWith("d")
    ? "save and restore d8 to d15, the low 64 bits of v8 to v15 and z8 to z15, or use other registers. In inline assembly, list them as clobbered."
    : "save and restore x19 to x29, or use x0 to x17. In inline assembly, list them as clobbered.";
}

/** `writers` are those of the first register that changed, with the likeliest first. */
export function notPreserved(
  callee: string,
  changes: readonly ChangedRegister[],
  writers: readonly Instruction[],
  stack: readonly number[],
): Finding {
  const [[first], [writer]] = [changes, writers];
  const subject = { sm: "the mode", za: "ZA" }[first.name] ?? first.name;
  const culprit = !writer
    ? `No instruction of its own changes ${subject}, so look at the code that it calls or jumps to.`
    : writers.length === 1
      ? `The instruction that changes ${subject} is \`${writer.text}\` at ${hex(writer.address)}.`
      : `Of the ${writers.length} instructions that change ${subject}, the likeliest cause is \`${writer.text}\` at ${hex(writer.address)}.`;
  return {
    kind: first.name === "x18" ? "x18" : "not-preserved",
    what: summaryOf(changes),
    stack,
    explain: () => ({
      details: [
        `${callee} returned with something changed that its caller relies on.`,
        ...changes.filter(({ name }, index) => name[0] !== changes[index - 1]?.name[0] || name === "sm").map(describe),
        culprit,
      ],
      advice: adviceOn(first, writer),
    }),
  };
}

export function misalignedSp(instruction: string, sp: bigint, stack: readonly number[]): Finding {
  return {
    kind: "misaligned-sp",
    what: "misaligned SP used as a base",
    stack,
    explain: () => ({
      details: [
        `\`${instruction}\` uses SP, which is ${hex(sp)} and no multiple of 16. On hardware, that is a bus error.`,
      ],
      advice: "move SP only by multiples of 16 bytes.",
    }),
  };
}
