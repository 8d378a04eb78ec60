import type { ProcessOptions } from "@bfsim/linux";
import { UsageError } from "../errors.js";
import { VECTOR_LENGTHS } from "../vector-lengths.js";

/** QEMU's CPUs that bfsim has, as `--cpu` names them, with the lengths that SVE may have. */
const MODELS: Readonly<Record<string, readonly [cpu: string, lengths: readonly number[]]>> = {
  max: ["max+sme-fa64", VECTOR_LENGTHS],
  "neoverse-v1": ["neoverse-v1", [128, 256]],
  "neoverse-n2": ["neoverse-v2", [128]],
  "neoverse-v2": ["neoverse-v2", [128]],
};
/** The lengths in bits at which QEMU starts a program. */
const FIRST_LENGTHS = { sve: 512, sme: 256 };
/** Properties that choose among things that a process on bfsim never sees. */
const WITHOUT_EFFECT = /^(pauth(-\w+)?|pmu|lpa2|aarch64|cntfrq|x-rme)$/;
const SWITCHES: Readonly<Record<string, string>> = { sve: "sve", sme: "sme", sme_fa64: "sme-fa64" };

export interface ChosenCpu {
  readonly cpu: string;
  readonly vl: number;
  readonly svl: number;
  readonly vectorLengths: ProcessOptions["vectorLengths"];
}

function refuse(why: string): never {
  throw new UsageError(`-cpu: ${why}`);
}

function isOn(name: string, value: string): boolean {
  if (!/^(on|yes|true|y|off|no|false|n)$/.test(value)) refuse(`${name} is on or off, not "${value}"`);
  return /^(on|yes|true|y)$/.test(value);
}

function wholeNumber(name: string, value: string, least: number, most: number, step: number): number {
  const number = /^(\d+|0x[\da-f]+)$/i.test(value) ? Number(value) : Number.NaN;
  if (number >= least && number <= most && number % step === 0) return number;
  return refuse(
    `${name} is ${step > 1 ? `in bytes, a multiple of ${step} ` : ""}from ${least} to ${most}, not "${value}"`,
  );
}

/**
 * Turning a length of SVE on also turns on the shorter ones, and turning one off also turns off the longer ones. Each
 * length of SME is turned on or off by itself.
 */
function supportedLengths(
  extension: string,
  all: readonly number[],
  properties: ReadonlyMap<string, string>,
): number[] {
  const named = (state: boolean): number[] =>
    VECTOR_LENGTHS.filter((bits) => {
      const value = properties.get(extension + bits);
      return value !== undefined && isOn(extension + bits, value) === state;
    });
  const [on, off] = [named(true), named(false)];
  if (extension === "sme") return on.length > 0 ? on : all.filter((bits) => !off.includes(bits));
  const quadwords = wholeNumber("sve-max-vq", properties.get("sve-max-vq") ?? "16", 1, 16, 1);
  const longest = Math.min(128 * quadwords, on.length > 0 ? Math.max(...on) : 2048);
  return all.filter((bits) => bits <= longest && bits < Math.min(...off));
}

/** What QEMU's `-cpu` means by a text such as `max,sve-default-vector-length=32`. */
export function parseQemuCpu(text: string): ChosenCpu {
  const [model, ...settings] = text.split(",");
  if (!Object.hasOwn(MODELS, model))
    refuse(`"${model}" is not modelled; choose from ${Object.keys(MODELS).join(", ")}, or use --cpu`);
  const properties = new Map(settings.map((setting) => [setting.split("=")[0], setting.split("=")[1] ?? "on"]));
  let [cpu, sveLengths] = MODELS[model];
  for (const [name, value] of properties) {
    if (Object.hasOwn(SWITCHES, name)) cpu += isOn(name, value) ? "" : `+no${SWITCHES[name]}`;
    else if (/^s[vm]e\d+$/.test(name)) {
      if (!VECTOR_LENGTHS.includes(Number(name.slice(3))) && isOn(name, value))
        refuse(`${name}: a length is a power of two from 128 to 2048`);
    } else if (!/^(s[vm]e-default-vector-length|sve-max-vq)$/.test(name) && !WITHOUT_EFFECT.test(name)) {
      refuse(`unknown property "${name}"`);
    }
  }
  const [vl, svl] = (["sve", "sme"] as const).map((extension) => {
    const lengths = supportedLengths(extension, extension === "sve" ? sveLengths : VECTOR_LENGTHS, properties);
    if (lengths.length === 0) refuse(`it leaves ${extension.toUpperCase()} no vector length; write ${extension}=off`);
    const name = `${extension}-default-vector-length`;
    const value = properties.get(name) ?? `${FIRST_LENGTHS[extension] / 8}`;
    const wanted = value === "-1" ? 2048 : 8 * wholeNumber(name, value, 16, 8192, 16);
    return { lengths, first: lengths.findLast((bits) => bits <= wanted) ?? lengths[0] };
  });
  return { cpu, vl: vl.first, svl: svl.first, vectorLengths: { vl: vl.lengths, svl: svl.lengths } };
}
