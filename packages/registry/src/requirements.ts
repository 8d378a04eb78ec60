import { type Cpu, Fault } from "@bfsim/state";

/** Where an instruction may run. A feature name means "only on a CPU with this feature". */
export interface Mode {
  readonly nonStreaming: boolean | string;
  /** FEAT_SME_FA64 allows everything in streaming mode, whatever this says. */
  readonly streaming: boolean | string;
  /** Whether PSTATE.ZA must be set. */
  readonly za: boolean;
}

function mode(nonStreaming: boolean | string, streaming: boolean | string, za = false): Mode {
  return Object.freeze({ nonStreaming, streaming, za });
}

export const modes = Object.freeze({
  any: mode(true, true),
  /** Advanced SIMD vector forms, and the SVE forms that streaming mode leaves out. */
  nonStreaming: mode(true, false),
  sve: mode("sve", true),
  /** SVE forms that came to streaming mode with SME2. */
  sveStreamingWithSme2: mode("sve", "sme2"),
  /** SME2 forms that came to non-streaming mode with SVE2.1. */
  sve2p1OrStreaming: mode("sve2p1", true),
  streaming: mode(false, true),
  streamingWithZa: mode(false, true, true),
  anyWithZa: mode(true, true, true),
});

export interface Requirements {
  /** The CPU must have each. `"sve|sme"` is met by either. */
  readonly features: readonly string[];
  readonly mode: Mode;
}

/** The fault that an instruction raises on this CPU in its present mode, if any. */
export function unmetRequirement(
  { features, mode }: Requirements,
  cpu: Pick<Cpu, "features" | "streaming" | "zaEnabled">,
): Fault | undefined {
  if (features.length === 0 && mode === modes.any) return undefined;
  const { has, title, cpu: name } = cpu.features;
  const allows = (rule: boolean | string): boolean => (typeof rule === "string" ? has(rule) : rule);

  if (!features.every(has)) {
    const missing = features.filter((need) => !has(need));
    const remedy = [name, ...missing.map((need) => need.split("|")[0])].join("+");
    const isUndeclared = name === "max" && missing.some((need) => title(need) === need);
    const advice = isUndeclared ? "its plugin must list that under `features`" : `choose a CPU such as ${remedy}`;
    return new Fault("undefined", `needs ${missing.map(title).join(" and ")}, which ${name} lacks; ${advice}`);
  }
  if (!cpu.streaming && !allows(mode.nonStreaming)) {
    let why = "runs only in streaming mode";
    if (mode.nonStreaming !== false) {
      why = has("sve")
        ? `without ${title(`${mode.nonStreaming}`)}, ${name} runs this only in streaming mode`
        : `${name} has SME but no SVE outside streaming mode`;
    }
    const remedy = mode.za ? 'run "smstart" first, or set sm and za' : 'run "smstart sm" first, or set sm';
    return new Fault("not-streaming", `${why}, and streaming mode is off; ${remedy} to true in the state`);
  }
  if (cpu.streaming && !allows(mode.streaming) && !has("sme-fa64")) {
    const needs = title(mode.streaming ? `${mode.streaming}|sme-fa64` : "sme-fa64");
    return new Fault("illegal-in-streaming", `is illegal in streaming mode without ${needs}; run "smstop sm" first`);
  }
  if (mode.za && !cpu.zaEnabled) {
    return new Fault("za-disabled", 'uses ZA, which is off; run "smstart za" first, or set za to true in the state');
  }
  return undefined;
}
