import type { Processor } from "@bfsim/processor";
import { formatProfile, Profiler, type ProfilerOptions } from "@bfsim/profile";
import { writeOutput } from "../files/output.js";
import type { Invocation } from "../invocation.js";

export interface ProfileOptions {
  readonly profile?: boolean;
  readonly profileJson?: string;
}

/** Starts to count. Gives a function for after the run, which reports the counts. */
export function startProfile(
  invocation: Invocation,
  processor: Processor,
  { profile: wantsTable, profileJson }: ProfileOptions,
  functionAt: ProfilerOptions["functionAt"],
): () => Promise<void> {
  const profiler = new Profiler(processor, { functionAt });
  return async () => {
    const { profile } = profiler;
    // Standard output is the program's.
    if (wantsTable) invocation.tell(`${formatProfile(profile).join("\n")}\n`);
    if (profileJson === undefined) return;
    const json = JSON.stringify({ note: "These are counts, not times.", ...profile });
    await writeOutput(invocation, profileJson, [Buffer.from(`${json}\n`)]);
  };
}
