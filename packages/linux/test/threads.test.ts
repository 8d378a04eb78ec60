import { expect, test } from "vitest";
import { DATA, E, Guest, svc } from "./guest.js";

/** Starts a thread at `child`. X19 points at shared data, and the thread's ID is at X19 + 8 while it lives. */
const START = `
  mov x19, #${DATA}
  mov x0, #0x0f00
  movk x0, #0x39, lsl #16   // VM, FS, FILES, SIGHAND, THREAD, SETTLS, PARENT_SETTID, CHILD_CLEARTID
  add x1, x19, #4096
  add x2, x19, #8
  mov x3, #77
  mov x4, x2
  ${svc("clone")}
  cbz x0, child`;

const JOIN = `
  add x0, x19, #8
  mov x1, #0
  ldr w2, [x0]
  mov x3, #0
  cbz w2, 9f
  ${svc("futex")}
9:`;

test("a spinning thread is interrupted, and a thread that ends wakes the one that joins it", () => {
  const source = `${START}
    1: ldr x0, [x19]
       cbz x0, 1b
       str xzr, [x19]
       ${JOIN}
       ldr x0, [x19, #16]
       ${svc("exit_group")}
    child: str x19, [x19]
    2: ldr x0, [x19]
       cbnz x0, 2b
       mov x0, #42
       str x0, [x19, #16]
       ${svc("exit")}`;
  expect(new Guest({ source }).process.run({ stepLimit: 1e6 })).toEqual({ status: 42 });
});

test("how a run is cut into slices changes nothing", () => {
  // Both threads add to one word without a lock, so the total depends on just where each turn ends.
  const source = `${START}
    child: mov x5, #0x10000
    1: ldr x6, [x19]
       add x6, x6, #1
       str x6, [x19]
       sub x5, x5, #1
       nop
       nop
       cbnz x5, 1b
       ${svc("exit")}`;
  const totals = [1e9, 7919].map((slice) => {
    const guest = new Guest({ source });
    while (guest.process.advance(slice) === "paused");
    return guest.longs(1)[0];
  });
  expect(totals[0]).toBe(totals[1]);
  expect(totals[0]).toBeLessThan(0x20000);
});

test("each thread has its own registers, ZA and vector length", () => {
  const source = `smstart za\n${START}
    1: b 1b
    child: mov x0, #50
       mov x1, #256
       ${svc("prctl")}
    2: b 2b`;
  const { process, state } = new Guest({ source });
  process.advance(250_000);
  const seen = process.threads.map((thread) => {
    process.select(thread);
    return [thread.id, state.vl, state.za, state.get("tpidr_el0")];
  });
  expect(seen).toEqual([
    [1000, 128, true, 0n],
    [1001, 2048, false, 77n],
  ]);
});

test("a deadlock is reported", () => {
  const source = `${START}\nchild: ${JOIN}`;
  const { status, reason } = new Guest({ source }).process.run();
  expect(status).toBe(1);
  expect(reason).toMatch(
    /^deadlock: .*\n {2}thread 1000 waits for the futex at 0x200008, at .*\n {2}thread 1001 waits/,
  );
});

test("a futex refuses a stale value, and times out", () => {
  const guest = new Guest();
  expect([guest.call("futex", DATA, 0, 1), guest.call("futex", DATA + 1, 1, 1)]).toEqual([E.AGAIN, E.INVAL]);
  guest.call("futex", DATA, 128, 0, [1, 0]);
  guest.process.advance(0);
  expect(BigInt.asIntN(64, guest.state.get("x0"))).toBe(BigInt(E.TIMEDOUT));
});
