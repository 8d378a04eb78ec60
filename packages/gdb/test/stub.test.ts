import { expect, test } from "vitest";
import { DATA, svc } from "../../linux/test/guest.js";
import { at, Client, framed, long } from "./client.js";

const data = DATA.toString(16);
const COUNTING = `mov x0, #0\n1: add x0, x0, #1\ncmp x0, #2000\nb.ne 1b\nmov x0, #7\n${svc("exit")}`;

test("packets may come in pieces, and a damaged one is asked for again", () => {
  const client = new Client("nop");
  for (const character of `+${framed("qC")}`) client.write(character);
  expect(client.received).toBe("+$QC3e8#64");
  client.received = "";
  client.write("$qC#00-");
  expect(client.received).toBe("-$QC3e8#64");
  client.take();
  expect(client.ask("QStartNoAckMode")).toBe("OK");
  client.write(framed("vMustReplyEmpty"));
  expect(client.received).toBe("$#00");
});

test.each(["pfff", "mzz,4", "m8,4", `M${data},4:00`, "M8,1:00", "G00", "Hg77", "P0=xyz", "vCont;q", "Z0,x,4", "C07"])(
  "%s is refused, and the session goes on",
  (packet) => {
    const client = new Client(COUNTING);
    expect(client.ask(packet)).toBe("E01");
    expect(client.ask("c")).toBe("W07");
  },
);

test("a breakpoint stops code that is already compiled, and leaves memory as it is", () => {
  const client = new Client(COUNTING);
  const code = client.ask("m10000,18");
  client.write(framed("c"));
  client.stub.advance(1 + 3 * 1500);
  client.write("\x03");
  expect(client.take()).toMatch(/^T02thread:3e8;/);
  expect(client.ask(`Z0,${at(2)},4`)).toBe("OK");
  expect(client.ask("m10000,18")).toBe(code);
  for (const count of [1501, 1502]) {
    expect(client.ask("vCont;c")).toMatch(/^T05thread:3e8;swbreak:;/);
    expect([client.pc, client.read("x0")]).toEqual([at(2), long(count)]);
  }
  client.ask(`z0,${at(2)},4`);
  expect(client.ask("s")).toMatch(/^T05/);
  expect([client.pc, client.read("cpsr")]).toEqual([at(3), "00000080"]);
  expect(client.ask("c")).toBe("W07");
  expect(client.stub.status).toBe("closed");
});

test("memory is written in hex or in binary, and read as far as it is mapped", () => {
  const client = new Client("nop");
  expect(client.ask(`M${data},2:0102`)).toBe("OK");
  expect(client.ask(`X${(DATA + 2).toString(16)},4:}\x03}]\xff\x03`)).toBe("OK");
  expect(client.ask(`m${data},6`)).toBe("0102237dff03");
  expect(client.ask(`m${(DATA + 0xf_fffe).toString(16)},8`)).toBe("0000");
});

test("GDB sees Z and P at the longer length, and LLDB at the current one", () => {
  const source = "index z3.b, #0, #1\nptrue p2.h\nsmstart\nptrue p0.b\ndup z0.b, #9\nmov za0h.b[w12, 1], p0/m, z0.b";
  const client = new Client(source, { vl: 128, svl: 256 });
  const lanes = "000102030405060708090a0b0c0d0e0f";
  for (const _ of [1, 2]) client.ask("s");
  expect(["z3", "p2", "vg", "svg"].map((name) => client.read(name))).toEqual([
    lanes.padEnd(64, "0"),
    "55550000",
    long(2),
    long(4),
  ]);
  client.ask("QListThreadsInStopReply");
  expect(client.read("z3")).toBe(lanes);
  expect(client.set("vg", long(4))).toBe("E01");
  for (const _ of [1, 2, 3, 4]) client.ask("s");
  expect([client.read("svcr"), client.read("vg")]).toEqual([long(3), long(4)]);
  expect(client.read("za")).toBe("00".repeat(32) + "09".repeat(32) + "00".repeat(30 * 32));
  expect(client.set("za", "00".repeat(31 * 32) + "05".repeat(32))).toBe("OK");
  expect(client.set("z1", "803f".repeat(16))).toBe("OK");
  expect(client.guest.state.bits("za[31].b")).toEqual(Array(32).fill(5));
  expect(client.guest.state.lanes("z1.h")).toEqual(Array(16).fill(1));
});

test("a CPU without SME has no ZA", () => {
  expect(new Client("nop", { cpu: "neoverse-v1" }).names.slice(-3)).toEqual(["ffr", "vg", "tpidr"]);
});

test("a fault stops before its signal, which can be passed on or mended", () => {
  const source = `ldr x0, [x1]\n${svc("exit")}`;
  const [passing, mending] = [new Client(source), new Client(source)];
  for (const client of [passing, mending]) expect(client.ask("c")).toMatch(/^T0b/);
  expect(passing.console).toContain("ldr x0, [x1]");
  expect(passing.ask("C0b")).toBe("X0b");
  expect(passing.guest.process.exit.fault.kind).toBe("memory");
  mending.ask(`M${data},1:2a`);
  mending.set("x1", long(DATA));
  expect(mending.ask("c")).toBe("W2a");
});

test("signals have the protocol's numbers, and may be dropped, passed or sent", () => {
  const source = `mov x0, #1000\nmov x1, #10\n${svc("kill")}\nmov x0, #3\n${svc("exit")}`;
  const [dropping, passing, sending] = [1, 2, 3].map(() => new Client(source));
  // SIGUSR1 is 10 in Linux and 30 in the protocol. SIGBUS is 7 and 10.
  expect(dropping.ask("c")).toMatch(/^T1e/);
  expect(dropping.ask("c")).toBe("W03");
  passing.ask("QPassSignals:0e;1e;");
  expect(passing.ask("c")).toBe("X1e");
  expect(sending.ask("C0a")).toBe("X0a");
  expect(sending.guest.process.exit.status).toBe(128 + 7);
});

test("a watchpoint sees only its own kind of access and its own bytes", () => {
  const client = new Client(`mov x1, #${DATA}\nldr x0, [x1, #8]\nstr x1, [x1]\nstr x1, [x1, #8]\nnop\n${svc("exit")}`);
  const watched = (DATA + 10).toString(16);
  client.ask(`Z2,${watched},1`);
  expect(client.ask("c")).toContain(`;watch:${watched};`);
  client.ask(`z2,${watched},1`);
  client.ask("s");
  expect([client.pc, client.ask(`m${watched},1`)]).toEqual([at(4), "20"]);
  expect(client.ask("c")).toBe("W00");
});

/** The first thread starts a second, at instruction 13, and waits for ever. */
const TWO_THREADS = `
  mov x19, #${DATA}
  mov x0, #0x0f00
  movk x0, #1, lsl #16
  add x1, x19, #4096
  ${svc("clone")}
  cbz x0, 1f
  mov x5, #11
2: mov x0, x19
  mov x1, #0
  ${svc("futex")}
  nop
1: mov x5, #22
  b 2b`;

test("each thread has its registers, a step runs only its own thread, and a deadlock can be looked at", () => {
  const client = new Client(TWO_THREADS);
  client.ask(`Z0,${at(7)},4`);
  client.ask("c");
  client.ask(`z0,${at(7)},4`);
  expect(client.ask("qfThreadInfo")).toBe("m3e8,3e9");
  for (const _ of [1, 2]) expect(client.ask("vCont;s:3e9")).toMatch(/^T05thread:3e9;/);
  expect([client.pc, client.read("x5")]).toEqual([at(14), long(22)]);
  client.ask("Hg3e8");
  expect([client.pc, client.read("x5")]).toEqual([at(7), long(0)]);
  expect(client.ask("c")).toMatch(/^T06/);
  expect(client.console).toContain("deadlock");
  expect(client.ask("qXfer:threads:read::0,fff")).toMatch(/id="3e9"[^>]*>waits for the futex at 0x200000</);
  expect(client.ask("c")).toBe("W01");
});

test("after a detach the program runs on without its breakpoints, and after a kill it does not", () => {
  const [detached, killed] = [new Client(COUNTING), new Client(COUNTING)];
  detached.ask(`Z0,${at(2)},4`);
  detached.ask("c");
  expect([detached.ask("D"), killed.ask("vKill;1")]).toEqual(["OK", "OK"]);
  expect([detached, killed].map(({ guest }) => guest.process.run().status)).toEqual([7, 137]);
});

test("the debugger can read the auxiliary vector and the program's file, and no other", () => {
  const client = new Client("nop");
  const open = (path, flags = 0) => client.ask(`vFile:open:${Buffer.from(path).toString("hex")},${flags},0`);
  const auxiliary = Buffer.from(client.ask("qXfer:auxv:read::0,1000").slice(1), "latin1").toString("hex");
  expect(auxiliary).toContain(long(9) + long(0x10000));
  expect(auxiliary.slice(-32)).toBe("0".repeat(32));
  expect([open("/proc/cpuinfo"), open("/program", 1), open("/program")]).toEqual(["F-1,2", "F-1,1e", "F1"]);
  expect(client.ask("vFile:pread:1,4,0")).toBe("F4;\x7fELF");
});
