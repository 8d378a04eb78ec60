// The one module of a machine that has the table of regions. An engine keeps a copy of a table for each instance that imports it,
// so regions reach each other only through the functions here.

import type { Cpu } from "@bfsim/state";
import { controlOf } from "@bfsim/state/internal";
import {
  type Body,
  I32,
  I64,
  i32,
  i64,
  int,
  loadInt,
  loadLong,
  long,
  ModuleBuilder,
  type Node,
  splat,
  toI32,
} from "@bfsim/wasm";
import { settled } from "./lowering/flags.js";
import type { Workspace } from "./workspace.js";
import { Answer, EntryPoint, Field, FlagsKind, GREATEST_DEPTH, Signal, SiteRecord } from "./workspace-layout.js";

export interface DispatcherHost {
  /** Takes over at the PC or at an exit, and leaves the PC where compiled code is to go on. Gives an `Answer`. */
  takeOver(returnLow: number): number;
  /** Runs the instruction of a site, from a row on. Gives an `Answer`. */
  runSite(number: number, row: number): number;
}

export interface Dispatcher {
  /** Runs from the PC until the host answers that it must stop. */
  start(): number;
  /** For regions: runs from an address until it comes to a return address in a mode. It gives 0 if it must stop instead. */
  readonly run: unknown;
  /** For regions: runs a site's instruction by its fallback kernel or else by the host, and gives an `Answer`. */
  readonly fallBack: unknown;
  /** For regions: works out NZCV, and gives it. */
  readonly settle: unknown;
}

export const RUN = [I64, I64, I32, I32] as const;
export const REGION = [I32, I32] as const;
export const KERNEL = [I32, I32] as const;

const ORIGIN = int(0);

export function createDispatcher(
  cpu: Cpu,
  workspace: Workspace,
  table: WebAssembly.Table,
  host: DispatcherHost,
): Dispatcher {
  const module = new ModuleBuilder();
  const field = (offset: number): number => workspace.address + offset;
  const [pc, nzcv] = [4 * controlOf(cpu).pcIndex, 4 * cpu.nzcvIndex];
  const takeOver = module.import("takeOver", [I32], I32);
  const runSite = module.import("runSite", [I32, I32], I32);
  module.importTable();
  const callRegion = module.indirect(REGION, I64);
  const callKernel = module.indirect(KERNEL, I32);
  const mode = (): Node => loadInt.word(ORIGIN, field(Field.mode));

  const settle = module.define(
    [I32],
    I32,
    (body) => {
      const kind = body.variable(loadInt.word(ORIGIN, field(Field.flagsKind)));
      for (const [name, number] of Object.entries(FlagsKind)) {
        if (number === FlagsKind.settled) continue;
        const load = name.endsWith("64") ? loadLong.whole : loadInt.word;
        const [first, second] = [load(ORIGIN, field(Field.flagsFirst)), load(ORIGIN, field(Field.flagsSecond))];
        body.when(i32.equal(kind, int(number)), () => {
          body.store(ORIGIN, nzcv, settled({ isSubtraction: name.startsWith("sub"), first, second }));
          body.store(ORIGIN, field(Field.flagsKind), int(FlagsKind.settled));
        });
      }
      body.return(loadInt.word(ORIGIN, nzcv));
    },
    "settle",
  );

  /** The host sees NZCV itself, and may write any part of any Z register. */
  const ask = (body: Body, question: Node): Node => {
    body.evaluate(settle(ORIGIN));
    body.evaluate(question);
    for (const start of [0, 16]) body.store(ORIGIN, field(Field.upperUsed + start), splat(-1));
    body.when(i32.equal(question, int(Answer.stop)), () => body.store(ORIGIN, field(Field.mode), int(Signal.stop)));
    return question;
  };

  const run = module.define(
    RUN,
    I32,
    (body) => {
      const [address, returnAddress, returnMode, depth] = body.parameters;
      body.when(i32.greater(depth, int(GREATEST_DEPTH)), () =>
        body.store(ORIGIN, field(Field.mode), i32.or(mode(), int(Signal.tooDeep))),
      );
      const current = body.variable(mode());
      body.repeatable((again) => {
        body.block((arrived) => {
          const hash = i32.add(
            i32.shiftRight(toI32.wrap(address), int(1)),
            i32.mul(current, int(EntryPoint.modeSpread)),
          );
          const pair = i32.mul(i32.and(hash, int(workspace.entryPointCount - 2)), int(EntryPoint.bytes));
          body.evaluate(pair);
          for (const way of [0, EntryPoint.bytes]) {
            const at = (offset: number): [Node, number] => [pair, workspace.entryPoints + way + offset];
            body.block((missed) => {
              body.branch(missed, i64.unequal(address, loadLong.whole(...at(EntryPoint.address))));
              body.branch(missed, i32.unequal(current, loadInt.word(...at(EntryPoint.mode))));
              body.store(
                ORIGIN,
                field(Field.dispatches),
                i32.add(loadInt.word(ORIGIN, field(Field.dispatches)), int(1)),
              );
              const [number, slot] = [EntryPoint.number, EntryPoint.slot].map((offset) =>
                loadInt.halfword(...at(offset)),
              );
              body.assign(address, callRegion(number, depth, slot));
              body.branch(arrived);
            });
          }
          body.when(i32.and(current, int(Signal.stop)), () => body.return(int(0)));
          body.store(ORIGIN, pc, address);
          body.when(i32.equal(ask(body, takeOver(toI32.wrap(returnAddress))), int(Answer.stop)), () =>
            body.return(int(0)),
          );
          body.assign(address, loadLong.whole(ORIGIN, pc));
        });
        body.assign(current, mode());
        body.branch(again, i64.unequal(address, returnAddress));
        body.branch(again, i32.unequal(current, returnMode));
      });
      body.return(int(1));
    },
    "run",
  );

  module.define(
    KERNEL,
    I32,
    (body) => {
      const [record, row] = body.parameters;
      const slot = loadInt.word(record, SiteRecord.fallback);
      body.when(slot, () => {
        body.assign(row, callKernel(record, row, slot));
        body.when(i32.less(row, int(0)), () => body.return(int(Answer.goOn)));
      });
      body.return(ask(body, runSite(loadInt.word(record, SiteRecord.number), row)));
    },
    "fallBack",
  );

  module.define(
    [],
    I32,
    (body) => {
      for (const start of [0, 16]) body.store(ORIGIN, field(Field.upperUsed + start), splat(-1));
      // No mode is −1, so no address ends this call.
      body.return(run(loadLong.whole(ORIGIN, pc), long(1), int(-1), int(0)));
    },
    "start",
  );

  const imports = { memory: workspace.memory, table, takeOver: host.takeOver, runSite: host.runSite };
  return new WebAssembly.Instance(module.compile(), { host: imports }).exports as unknown as Dispatcher;
}
