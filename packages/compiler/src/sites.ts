import { controlsOf, rowsOf, writesZa } from "@bfsim/behaviour/internal";
import type { Entry } from "@bfsim/wasm";
import { generalForm } from "./floats/general-forms.js";
import { kernelFor } from "./kernel/cache.js";
import type { KernelRequest, Variant } from "./kernel/generate.js";
import { Signature } from "./kernel/signature.js";
import { Unsupported } from "./lowering/lowering.js";
import type { Handover, Site } from "./region/frame.js";
import { DONE } from "./workspace-layout.js";

/** The workspace is full, so all compiled code must go before more is made. */
export class NoRoom {}

function unlessUnsupported<Made>(make: () => Made): Made | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

/**
 * An instruction that a region may hand over and then go on. What its quick code gives up on goes to a fallback kernel,
 * which is made once that has happened a few times, and what that gives up on goes to the interpreter.
 */
export class KernelSite implements Site {
  readonly handover: Handover;
  readonly record: number;
  readonly kernel: Entry | undefined;
  misses = 0;
  fallback: Entry | undefined;
  readonly #request: KernelRequest | undefined;

  constructor(
    setting: Omit<KernelRequest, "statements" | "signature">,
    number: number,
    handover: Handover,
    wantsKernel: boolean,
  ) {
    const { cpu, workspace } = setting;
    const { parts, floatOperations, hasConditionalAccess } = handover.traits;
    const statements = parts?.bulk ?? handover.traits.statements;
    this.handover = handover;
    const mayHaveKernel = wantsKernel || hasConditionalAccess || floatOperations.length > 0;
    const signature = mayHaveKernel
      ? unlessUnsupported(() => new Signature(cpu, workspace, statements, parts !== undefined))
      : undefined;
    this.#request = signature && { ...setting, statements, signature };
    const record = workspace.record([0, number, ...(signature?.arguments ?? [])]);
    if (record === undefined) throw new NoRoom();
    this.record = record;
    this.kernel = wantsKernel ? this.#kernelOf("quick") : undefined;
  }

  /** It must be called in a mode that the site was made for. */
  makeFallback(): void {
    if (!this.#request || this.handover.traits.parts) return;
    const { cpu, statements, showsUnusual } = this.#request;
    const { floatOperations, hasConditionalAccess } = this.handover.traits;
    const controls = controlsOf(cpu, writesZa(statements));
    const isGeneral =
      !showsUnusual &&
      floatOperations.length > 0 &&
      floatOperations.every((operation) => generalForm(operation, controls));
    if (isGeneral || hasConditionalAccess) this.fallback = this.#kernelOf(isGeneral ? "general" : "masked");
  }

  /** For a tile: has the interpreter do only the rows that the kernels give up on. */
  finishRows(first: number, runRow: (row: number) => void): void {
    const rows = rowsOf(this.handover.traits.statements);
    const kernel = this.fallback ?? this.kernel;
    for (let row = first; row !== DONE && row < rows; ) {
      runRow(row++);
      if (kernel && row < rows) row = kernel(this.record, row);
    }
  }

  #kernelOf(variant: Variant): Entry | undefined {
    const request = this.#request;
    return request && unlessUnsupported(() => kernelFor(request, variant));
  }
}
