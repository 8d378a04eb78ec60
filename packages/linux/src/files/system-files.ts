import type { State } from "@bfsim/state";
import { hex } from "@bfsim/state/internal";
import { cpuInfo, MAIN_ID } from "../cpu-features.js";
import { utf8 } from "../integers.js";
import type { FileHandle, FileStatus } from "./file-system.js";
import { MemoryFiles } from "./memory-files.js";

const DEVICES: readonly string[] = ["null", "zero", "full", "random", "urandom"];

/** What changes as a program runs. */
export interface SystemFacts {
  readonly state: State;
  readonly programPath: string;
  readonly args: readonly string[];
  maps(): string;
  status(): string;
}

/** The little of /dev, /proc and /sys that libraries read. It describes the model, and nothing of the host. */
export class SystemFiles extends MemoryFiles {
  readonly #generated: Readonly<Record<string, () => string>>;

  constructor({ state, programPath, args, maps, status }: SystemFacts) {
    const { features, memory } = state;
    const cpus = "sys/devices/system/cpu";
    const kibibytes = Math.floor(memory.limit / 1024);
    const fixed = (text: string) => () => `${text}\n`;
    const generated: Record<string, () => string> = {
      "proc/cpuinfo": () => cpuInfo(features),
      "proc/meminfo": fixed(["Total", "Free", "Available"].map((name) => `Mem${name}: ${kibibytes} kB`).join("\n")),
      "proc/self/cmdline": () => args.map((arg) => `${arg}\0`).join(""),
      "proc/self/maps": maps,
      "proc/self/status": status,
      ...(features.has("sve") && { "proc/sys/abi/sve_default_vector_length": fixed(`${state.vl / 8}`) }),
      ...(features.has("sme") && { "proc/sys/abi/sme_default_vector_length": fixed(`${state.svl / 8}`) }),
      [`${cpus}/cpu0/regs/identification/midr_el1`]: fixed(hex(MAIN_ID, 16)),
      [`${cpus}/cpu0/cpu_capacity`]: fixed("1024"),
      [`${cpus}/cpu0/topology/thread_siblings`]: fixed("1"),
    };
    for (const name of ["online", "possible", "present", "kernel_max"]) generated[`${cpus}/${name}`] = fixed("0");
    for (const name of ["core_id", "physical_package_id", "core_siblings_list", "thread_siblings_list"]) {
      generated[`${cpus}/cpu0/topology/${name}`] = fixed("0");
    }
    const paths = [...Object.keys(generated), ...DEVICES.map((name) => `dev/${name}`)];
    super(Object.fromEntries(paths.map((path) => [path, ""])), { readOnly: true });
    this.#generated = generated;
    this.makeSymbolicLink("proc/self/exe", programPath);
  }

  override status(path: string): FileStatus | undefined {
    const status = super.status(path);
    if (status?.kind !== "file") return status;
    return path.startsWith("dev/") ? { ...status, kind: "device", mode: 0o666 } : { ...status, mode: 0o444 };
  }

  override open(path: string): FileHandle {
    const contents = new MemoryFiles({ file: utf8(this.#generated[path]()) }).open("file");
    // As in Linux, these files have a size of zero.
    return { ...contents, status: () => this.status(path) as FileStatus };
  }
}
