import { InputError, Machine } from "@bfsim/core";
import { hwcaps, MemoryFiles, Process } from "@bfsim/linux";
import { parseCpu } from "@bfsim/state";
import { expect, test } from "vitest";
import { CWD, DATA, E, executableOf, Guest, seeded, svc } from "./guest.js";

const [READ_WRITE, ANONYMOUS, FIXED] = [3, 0x22, 0x10];

test("the stack holds the arguments, the environment and the auxiliary vector", () => {
  const guest = new Guest({ path: "./test", args: ["-v", ""], env: { A: "é" }, machine: { cpu: "neoverse-v1" } });
  const sp = guest.state.get("sp");
  const [count, ...rest] = guest.longs(50, sp);
  const string = (address) => address && guest.text(8, address).split("\0")[0];
  expect([sp % 16n, count, ...rest.slice(0, 6).map(string)]).toEqual([0n, 3, "./test", "-v", "", 0, "A=é", 0]);
  const auxiliary = new Map(rest.slice(6).flatMap((key, at, all) => (at % 2 ? [] : [[key, all[at + 1]]])));
  // AT_PAGESZ, AT_ENTRY, and in AT_HWCAP2 SVEI8MM, SVEBF16, I8MM and BF16.
  expect([6, 9, 26].map((key) => auxiliary.get(key))).toEqual([4096, 0x10000, 0x7200]);
  expect(string(auxiliary.get(15))).toBe("aarch64");
});

test("capabilities and the CPU's files follow from the CPU", () => {
  const [SVE, SME, SME2] = [1n << 22n, 1n << 23n, 1n << 37n];
  const { hwcap, hwcap2 } = hwcaps(parseCpu("apple-m4"));
  expect([hwcap & SVE, hwcap2 & (SME | SME2)]).toEqual([0n, SME | SME2]);
  const guest = new Guest({ machine: { cpu: "apple-m4", svl: 512 } });
  expect(guest.readFile("/proc/cpuinfo")).toMatch(/^Features\t: fp asimd (?!.* sve).* sme2 /m);
  expect(guest.readFile("/proc/sys/abi/sme_default_vector_length")).toBe("64\n");
  expect([guest.call("prctl", 51), guest.call("prctl", 64)]).toEqual([E.INVAL, 64]);
});

test("prctl changes a vector length, and keeps the V registers and ZA", () => {
  const guest = new Guest({ vectorLengths: { svl: [128, 512] } });
  guest.state.assign({ za: true, "z1.h": 3, "za[0].h": 5 });
  expect([guest.call("prctl", 50, 48), guest.call("prctl", 50, 17), guest.state.vl]).toEqual([32, E.INVAL, 256]);
  expect([guest.state.lanes("z1.h").join(""), guest.state.lanes("za[0].h")[7]]).toEqual(["3333333300000000", 5]);
  expect([guest.call("prctl", 63, 256), guest.state.svl, guest.state.za]).toEqual([64, 512, false]);
});

test("a system call leaves streaming mode and keeps ZA", () => {
  const guest = new Guest();
  guest.state.assign({ sm: true, za: true, "za[1].h": 2 });
  expect([guest.call("getpid"), guest.state.sm, guest.state.lanes("za[1].h")[0]]).toEqual([1000, false, 2]);
});

test("an unknown call gives ENOSYS and one note", () => {
  const guest = new Guest();
  expect([guest.call("socket"), guest.call("socket"), guest.call("clone", 17)]).toEqual([E.NOSYS, E.NOSYS, E.NOSYS]);
  expect(guest.notes).toEqual([
    "system call socket (198) is not supported, and gives ENOSYS",
    expect.stringContaining("fork"),
  ]);
});

test("the heap grows and shrinks as one region, up to the limit", () => {
  const guest = new Guest({ memoryLimit: 1 << 24 });
  const start = guest.call("brk", 0);
  expect([100, 50_000, 1 << 24, 9000].map((size) => guest.call("brk", start + size) - start)).toEqual([
    100, 50_000, 50_000, 9000,
  ]);
  expect(guest.memory.regionAt(BigInt(start))).toMatchObject({ name: "the heap", size: 12_288 });
});

test("mappings are reserved, protected, moved and given back", () => {
  const guest = new Guest();
  const reserved = guest.call("mmap", 0, 2 ** 40, 0, ANONYMOUS, -1);
  expect(guest.call("mmap", 0, 3 * 2 ** 30, READ_WRITE, ANONYMOUS, -1)).toBe(E.NOMEM);
  expect(guest.call("mprotect", reserved, 2 ** 32, READ_WRITE)).toBe(E.NOMEM);
  expect([guest.call("getcwd", reserved, 99), guest.call("mprotect", reserved, 1, READ_WRITE)]).toEqual([E.FAULT, 0]);
  guest.call("getcwd", reserved, 99);
  expect(guest.call("mremap", reserved, 4096, 8192, 0)).toBe(E.NOMEM);
  const moved = guest.call("mremap", reserved, 4096, 8192, 1);
  expect([guest.text(4, moved), guest.text(1, moved + 8191), guest.call("mprotect", reserved, 1, 1)]).toEqual([
    "/tmp",
    "\0",
    E.NOMEM,
  ]);
  expect(guest.call("mmap", moved, 1, READ_WRITE, ANONYMOUS | 0x10_0000, -1)).toBe(E.EXIST);
  expect([guest.call("mmap", moved, 1, READ_WRITE, ANONYMOUS | FIXED, -1), guest.text(1, moved)]).toEqual([
    moved,
    "\0",
  ]);
  expect([guest.call("munmap", moved + 1, 1), guest.call("mmap", 0, 0, 0, ANONYMOUS, -1)]).toEqual([E.INVAL, E.INVAL]);
});

test("a library that the program maps as code becomes an image", () => {
  const library = executableOf("ret");
  const guest = new Guest({ folders: { "/lib": new MemoryFiles({ "liba.so": library }) } });
  const seen = [];
  guest.process.onImage = ({ path }) => seen.push(path);
  const address = guest.call("mmap", 0, 4096, 5, 2, guest.call("openat", CWD, "liba.so", 0), 0);
  expect([seen, guest.process.images[1].bias]).toEqual([["/lib/liba.so"], BigInt(address - 0x10000)]);
  guest.call("munmap", address, 4096);
  expect(guest.process.images.map(({ path }) => path)).toEqual(["/program"]);
});

test("a sleep passes the counted clock, or waits on the host's", () => {
  let now = 5_000_000_000n;
  const clock = { now: () => now, sleep: (span) => (now += span) };
  for (const [guest, date] of [
    [new Guest(), 1_735_689_600],
    [new Guest({ clock }), 5],
  ]) {
    guest.call("nanosleep", [60, 0]);
    guest.call("clock_gettime", 0, DATA);
    expect(guest.longs(1)).toEqual([date + 60]);
  }
});

test("it ends with its status, or at the step limit", () => {
  expect(new Guest({ source: `mov x0, #259\n${svc("exit_group")}` }).process.run()).toEqual({ status: 3 });
  expect(() => new Guest({ source: "1: b 1b" }).process.run({ stepLimit: 50 })).toThrow(
    "(program+0x10000): still running after 50 steps",
  );
});

test("a missing loader is named, with the remedy", () => {
  const file = Buffer.concat([executableOf("nop\n".repeat(14)), Buffer.from("/lib/ld-x.so\0")]);
  file.fill(0, 120, 176).writeUInt16LE(2, 56);
  for (const [offset, value] of [
    [120, 3],
    [128, 176],
    [152, 13],
  ])
    file.writeUInt32LE(value, offset);
  expect(() => new Process(new Machine(), file, { path: "a.out" })).toThrow(
    /^a.out needs the loader \/lib\/ld-x.so, .*-L/,
  );
});

test("a damaged executable runs or gets an InputError", () => {
  const random = seeded(5);
  const whole = executableOf(svc("exit"));
  const machine = new Machine({ vl: 128, svl: 128 });
  let refused = 0;
  for (let round = 0; round < 300; round++) {
    const file = Buffer.from(whole.subarray(0, round % 10 ? undefined : random(whole.length)));
    for (let count = 1 + random(3); count > 0; count--)
      file[16 + random(104)] = [0, 1, 3, 0x80, 0xff, random(256)][random(6)];
    try {
      machine.state.reset();
      new Process(machine, file, { memoryLimit: 1 << 24 }).advance(10);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(50);
});
