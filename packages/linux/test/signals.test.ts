import { expect, test } from "vitest";
import { DATA, E, Guest, svc } from "./guest.js";

const [SIGILL, SIGTRAP, SIGBUS, SIGUSR1, SIGSEGV, SIGALRM] = [4, 5, 7, 10, 11, 14];
const [ON_STACK, RESTART] = [0x800_0000, 0x1000_0000];
const [LOAD, HANDLER] = [0x10004, 0x10008];
const source = "svc #0\nldr x0, [x9]\nret";

function guestWithHandler(signal, flags = 0, machine = {}) {
  const guest = new Guest({ source, machine });
  guest.call("rt_sigaction", signal, [HANDLER, flags, 0, 0], 0, 8);
  return guest;
}

/** The magics and sizes of a frame's records, by the layout in asm/sigcontext.h. */
function recordsOf(guest) {
  const records = [];
  for (let at = Number(guest.state.get("x2")) + 464; ; ) {
    const head = Buffer.from(guest.memory.read(BigInt(at), 16));
    const [magic, size] = [head.readUInt32LE(0), head.readUInt32LE(4)];
    if (magic === 0) return records;
    records.push(`${magic.toString(16)} ${size}`);
    at = magic === 0x45585401 ? Number(head.readBigUInt64LE(8)) : at + size;
  }
}

test.each([
  ["ldr x0, [x0]", SIGSEGV, "SIGSEGV: ldr x0, [x0] at 0x10000 (program+0x10000): cannot read 0x0"],
  [".inst 0", SIGILL, "SIGILL: "],
  ["brk #1", SIGTRAP, "SIGTRAP: brk #0x1"],
  ["mov x0, #2\nbr x0", SIGBUS, "SIGBUS: "],
  [`mov x1, #6\n${svc("kill")}`, 6, "SIGABRT at 0x1000c"],
])("%s is fatal without a handler", (source, signal, reason) => {
  const exit = new Guest({ source }).process.run();
  expect(exit).toMatchObject({ status: 128 + signal, signal, reason: expect.stringContaining(reason) });
});

test("a fault's frame has Linux's records, and the return restores every register", () => {
  const guest = guestWithHandler(SIGSEGV, 0, { svl: 512 });
  const { state, process } = guest;
  state.assign({
    sm: true,
    za: true,
    x9: 8,
    "z3.h": [1, 2, 3],
    "p2.h": [1, 0],
    "za[63].h": 7,
    tpidr2_el0: 9,
    fpcr: 1 << 22,
    nzcv: 1 << 29,
  });
  state.setBytes("zt0", new Uint8Array(64).fill(4));
  const before = state.snapshot({ memory: false });
  process.advance(1);
  expect([state.get("pc"), state.get("x0"), state.sm, state.za]).toEqual([BigInt(HANDLER), 11n, false, false]);
  // si_signo, SEGV_MAPERR and si_addr; then the PC in the context.
  expect([...guest.longs(3, state.get("x1")), ...guest.longs(1, state.get("x2") + 440n)]).toEqual([11, 1, 8, LOAD]);
  expect(recordsOf(guest)).toEqual([
    "46508001 528",
    "45535201 16",
    "53564501 2208",
    "54504902 16",
    "46504d52 16",
    "45585401 32",
    "54366345 4112",
    "5a544e01 80",
  ]);
  process.advance(3);
  expect(state.changesSince(before)).toEqual({});
});

test("a blocked signal waits, and runs on the signal stack", () => {
  const guest = guestWithHandler(SIGUSR1, ON_STACK);
  guest.call("sigaltstack", [DATA, 0, 0x4000]);
  guest.call("rt_sigprocmask", 0, [1 << (SIGUSR1 - 1)], 0, 8);
  guest.call("kill", 0, SIGUSR1);
  expect(guest.state.get("pc")).toBe(BigInt(LOAD));
  guest.call("rt_sigprocmask", 2, [0], 0, 8);
  expect([guest.state.get("pc"), guest.state.get("sp") >> 14n]).toEqual([BigInt(HANDLER), BigInt(DATA >> 14)]);
});

test.each([
  [0, LOAD, E.INTR],
  [RESTART, 0x10000, DATA],
])("an alarm interrupts a wait, with flags %i", (flags, pc, x0) => {
  const guest = guestWithHandler(SIGALRM, flags);
  guest.call("setitimer", 0, [0, 0, 1, 0]);
  guest.call("futex", DATA, 0, 0);
  guest.process.advance(3);
  expect([guest.state.get("pc"), BigInt.asIntN(64, guest.state.get("x0"))]).toEqual([BigInt(pc), BigInt(x0)]);
});

test("an interrupted pselect6 leaves its sets unmodified, as select(2) says", () => {
  const PSELECT6 = 72;
  const guest = guestWithHandler(SIGALRM);
  guest.call("pipe2", DATA, 0);
  const readers = guest.pointerTo([1 << 3]);
  guest.call("setitimer", 0, [0, 0, 1, 0]);
  guest.call(PSELECT6, 4, readers);
  guest.process.advance(3);
  expect([BigInt.asIntN(64, guest.state.get("x0")), guest.longs(1, readers)]).toEqual([BigInt(E.INTR), [1 << 3]]);
});

test("a handler with no stack to run on, or a damaged frame, ends the process", () => {
  const guest = guestWithHandler(SIGSEGV);
  guest.state.set("sp", 64);
  expect(guest.process.run().signal).toBe(SIGSEGV);
  const other = new Guest();
  other.state.set("sp", DATA);
  other.call("rt_sigreturn");
  expect(other.process.exit.reason).toContain("damaged frame");
});

test("a fault can be seen, and mended, before it becomes a signal", () => {
  const { process, state } = new Guest({ source: `ldr x0, [x9]\n${svc("exit")}` });
  process.onFault = () => "halt";
  expect([process.advance(9), state.get("pc")]).toEqual(["halted", 0x10000n]);
  process.onFault = () => {
    state.set("x9", DATA);
    return "retry";
  };
  expect(process.run()).toEqual({ status: 0 });
});
