import type { LoadedPlugins } from "@bfsim/core/node";
import type { Registry } from "@bfsim/registry";
import type { Host } from "./host.js";
import { Printer } from "./terminal/printer.js";
import { Progress } from "./terminal/progress.js";

/** The options that every command takes. */
export interface GlobalOptions {
  readonly plugin?: readonly string[];
  readonly discover?: boolean;
  readonly color?: boolean;
}

/** One use of the command: where it writes, which plugins it has, and how it will exit. */
export class Invocation {
  readonly host: Host;
  readonly out: Printer;
  readonly progress: Progress;
  options: GlobalOptions = {};
  /** To be set before the output that explains it, which a closed pipe may cut short. */
  status = 0;

  constructor(host: Host) {
    this.host = host;
    this.progress = new Progress(host.stderr);
    this.out = new Printer((data) => {
      if (host.stdout.columns !== undefined) this.progress.clear();
      host.stdout.write(data);
    });
  }

  /** Whether standard output is to be coloured. See https://no-color.org. */
  get color(): boolean {
    const { env, stdout } = this.host;
    if (this.options.color !== undefined) return this.options.color;
    if (env.NO_COLOR) return false;
    if (env.FORCE_COLOR) return env.FORCE_COLOR !== "0";
    return stdout.columns !== undefined && env.TERM !== "dumb";
  }

  async loadPlugins(): Promise<LoadedPlugins & { readonly registry: Registry }> {
    const [{ loadPlugins }, { registryOf }] = await Promise.all([import("@bfsim/core/node"), import("@bfsim/core")]);
    const { plugin: add, discover } = this.options;
    const loaded = await loadPlugins({ directory: this.host.directory, discover, add });
    return { ...loaded, registry: registryOf(loaded.plugins) };
  }

  /** Writes to standard error, after whatever was printed before. */
  tell(data: string | Uint8Array): void {
    try {
      this.out.flush();
    } finally {
      this.progress.clear();
      this.host.stderr.write(data);
    }
  }

  note(message: string): void {
    this.tell(`bfsim: note: ${message}\n`);
  }

  fail(message: string, status = 1): void {
    this.status = status;
    this.tell(`${message.replace(/^/gm, "bfsim: error: ")}\n`);
  }
}
