import type { Statement } from "@bfsim/behaviour";
import { rowsOf } from "@bfsim/behaviour/internal";
import type { Cpu } from "@bfsim/state";
import { I32, i32, int, loadInt, loadLong, ModuleBuilder, type Node } from "@bfsim/wasm";
import { KERNEL } from "../dispatcher.js";
import { type Location, type Surroundings, Unsupported } from "../lowering/lowering.js";
import { LoweredStatements } from "../lowering/statements.js";
import type { Workspace } from "../workspace.js";
import { DONE, SiteRecord } from "../workspace-layout.js";
import type { Signature } from "./signature.js";

/** `quick` gives up on what is unusual. The others take any predicate, and `general` any floating-point operands too. */
export type Variant = "quick" | "masked" | "general";

export interface KernelRequest {
  readonly cpu: Cpu;
  readonly workspace: Workspace;
  readonly statements: readonly Statement[];
  readonly signature: Signature;
  readonly showsUnusual: boolean;
}

/** A kernel takes a `SiteRecord` and the first row to do. Its chunks are unrolled. */
export function generateKernel(
  { cpu, workspace, statements, signature, showsUnusual }: KernelRequest,
  variant: Variant,
): WebAssembly.Module {
  const module = new ModuleBuilder();
  module.define(KERNEL, I32, (body) => {
    const [record, firstRow] = body.parameters;
    const rows = rowsOf(statements);
    const row = rows > 1 ? body.variable(firstRow) : int(0);
    const addresses = new Map<number, Node>();
    const argumentAt = (place: number): number => SiteRecord.arguments + 4 * place;
    const locate = (address: number): Location => {
      const found = signature.locate(address);
      if (!found) throw new Unsupported("a register that is no argument");
      const loaded = addresses.get(found.place) ?? loadInt.word(record, argumentAt(found.place));
      addresses.set(found.place, loaded);
      return { address: loaded, offset: found.offset };
    };
    const surroundings: Surroundings = {
      cpu,
      module,
      body,
      row,
      isGeneral: variant === "general",
      showsUnusual,
      expectsAllActive: variant === "quick",
      translationCount: workspace.translationCount,
      locate,
      field: (offset) => ({ address: locate(workspace.address).address, offset }),
      giveUpIf: (condition) => body.when(condition, () => body.return(row)),
      assumeInexact: () => false,
      mustCheck: () => true,
      mirror: () => undefined,
      argumentFor(constant) {
        const place = signature.placeOf(constant);
        return place === undefined ? undefined : loadLong.whole(record, argumentAt(place));
      },
      checked: () => undefined,
      isOnStack: () => false,
      flags() {
        throw new Unsupported("reading the flags in a kernel");
      },
      deferFlags: () => undefined,
      clearUpper: (_, zero) => zero(),
    };
    const start = body.length;
    const lowered = new LoweredStatements(surroundings, statements);
    if (rows === 1) lowered.emit();
    else {
      if (body.length > start) throw new Unsupported("memory or a table in each row");
      for (const address of addresses.values()) body.evaluate(address);
      for (const value of lowered.values) body.hoist(value);
      const next = i32.add(row, int(1));
      body.loop(row, next, i32.less(next, int(rows)), () => lowered.emit());
    }
    body.return(int(DONE));
  });
  return module.compile();
}
