import type { Command } from "commander";

/**
 * If the command is `exec`, gives its arguments as Commander needs them: with QEMU's `-cpu` as a long option, and
 * with `--` before the program, so that the rest go to the program.
 */
export function execArguments(bfsim: Command, args: readonly string[]): string[] | undefined {
  const exec = bfsim.commands.find((command) => command.name() === "exec") as Command;
  const takesValue = (arg: string): boolean =>
    [...bfsim.options, ...exec.options].some(
      ({ short, long, required }) => required && (arg === short || arg === long),
    );
  const ours: string[] = [];
  for (let isInExec = false; ours.length < args.length; ) {
    const arg = isInExec ? args[ours.length].replace(/^-cpu(?==|$)/, "--qemu-cpu") : args[ours.length];
    if (arg === "--" || arg === "-" || !arg.startsWith("-")) {
      if (isInExec) return [...ours, ...(arg === "--" ? [] : ["--"]), ...args.slice(ours.length)];
      if (arg !== "exec") return undefined;
      isInExec = true;
    }
    ours.push(arg, ...(takesValue(arg) ? args.slice(ours.length + 1, ours.length + 2) : []));
  }
  return ours;
}
