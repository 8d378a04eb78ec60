import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { Machine } from "@bfsim/core";
import { guestPath, hostFolder } from "@bfsim/linux/node";
import { expect, test } from "vitest";
import { folder } from "../../cli/test/command.js";
import { CALLS, CWD, DATA, E, Guest, O, seeded } from "./guest.js";

/** A folder that is given, a sysroot, and beside them one that is not. All lie within one of the test's own. */
function setUp(options = {}) {
  const files = { "given/in.txt": "in", "outside/secret.txt": "secret", "root/lib/libx.so": "library" };
  const nest = "1/2/3/4";
  const top = join(
    folder(Object.fromEntries(Object.entries(files).map(([path, text]) => [`${nest}/${path}`, text]))),
    nest,
  );
  const reused = new Machine({ vl: 128, svl: 128 });
  const at = (path) => join(top, path);
  symlinkSync(at("outside"), at("given/absolute"));
  symlinkSync("../outside/secret.txt", at("given/relative"));
  symlinkSync("../outside/new.txt", at("given/dangling"));
  symlinkSync("/lib/libx.so", at("root/lib/liby.so"));
  const start = () =>
    new Guest({
      folders: { [guestPath(at("given"))]: hostFolder(at("given")) },
      sysroot: hostFolder(at("root")),
      reused,
      ...options,
    });
  const describe = (path) => {
    const stats = lstatSync(path);
    const contents = stats.isDirectory() ? readdirSync(path).map((name) => describe(join(path, name))) : [];
    return [path, stats.mode, stats.mtimeMs, stats.nlink, stats.isFile() ? readFileSync(path, "utf8") : contents];
  };
  return { at, start, untouchable: () => [readdirSync(top), describe(at("outside")), describe(at("root"))] };
}

test("neither .. nor a link leads out", () => {
  const { at, start, untouchable } = setUp();
  const [guest, before] = [start(), untouchable()];
  const secret = guestPath(at("outside/secret.txt"));
  for (const path of [secret, "../outside/secret.txt", "absolute/secret.txt", "relative"]) {
    expect([path, guest.readFile(path), guest.refusals.pop()]).toEqual([path, E.ACCES, secret]);
    expect(guest.call("truncate", path, 0)).toBe(E.ACCES);
    expect(guest.call("fchmodat", CWD, path, 0)).toBe(E.ACCES);
    expect(guest.call("linkat", CWD, path, CWD, "hard", 0x400)).toBe(E.ACCES);
  }
  expect(guest.call("openat", CWD, "dangling", O.WRONLY | O.CREAT, 0o644)).toBe(E.ACCES);
  expect(guest.call("mkdirat", CWD, "../made", 0o777)).toBe(E.ACCES);
  expect(guest.call("renameat", CWD, "../given", CWD, "moved")).toBe(E.BUSY);
  expect([guest.list(".."), guest.readFile("../given/in.txt")]).toEqual([E.ACCES, "in"]);
  guest.process.close();
  expect(untouchable()).toEqual(before);
});

// Windows puts a drive before the target of an absolute link as it makes one.
test.skipIf(process.platform === "win32")("an absolute link in the sysroot stays in it", () => {
  expect(setUp().start().readFile("/lib/liby.so")).toBe("library");
});

test("the sysroot and the program can only be read", () => {
  const guest = setUp().start();
  expect([guest.readFile("/lib/libx.so"), guest.readFile("/proc/self/exe").slice(0, 4)]).toEqual([
    "library",
    "\x7fELF",
  ]);
  for (const path of ["/lib/libx.so", "/program"]) {
    expect(guest.call("openat", CWD, path, O.WRONLY | O.CREAT, 0o644)).toBe(E.ROFS);
  }
});

test("a folder that a program replaces by a link is no longer given", () => {
  const top = folder({ "given/a/b/in.txt": "in", "outside/b/in.txt": "secret" });
  const folders = { "/outer": hostFolder(join(top, "given")), "/inner": hostFolder(join(top, "given/a/b")) };
  const guest = new Guest({ folders });
  guest.call("renameat", CWD, "a", CWD, "old");
  expect(guest.call("symlinkat", "../outside", CWD, "a")).toBe(0);
  expect(guest.readFile("/inner/in.txt")).toBe(E.NOENT);
});

test("a process that is given nothing reaches nothing", () => {
  const { at } = setUp();
  expect(new Guest().readFile(guestPath(at("given/in.txt")))).toBeLessThan(0);
});

test("system calls with random arguments throw nothing and touch nothing outside", () => {
  const { at, start, untouchable } = setUp({ memoryLimit: 1 << 25 });
  const before = untouchable();
  const random = seeded(15);
  const pick = (list) => list[random(list.length)];
  const names = [
    "..",
    ".",
    "a",
    "b",
    "in.txt",
    "absolute",
    "relative",
    "dangling",
    "outside",
    "given",
    "secret.txt",
    "",
  ];
  const path = () =>
    pick(["", "", "", `${guestPath(at(""))}/`]) + Array.from({ length: 1 + random(3) }, () => pick(names)).join("/");
  const number = () =>
    pick([
      0,
      0,
      1,
      2,
      3,
      4,
      8,
      random(70),
      CWD,
      -1,
      4096,
      0o102,
      0o1102,
      0x22,
      0x32,
      0x10900,
      DATA,
      DATA + 0xffff8,
      2n ** 31n,
      2n ** 47n,
      2n ** 63n - 1n,
      2n ** 63n,
      0xffff_f7ff_f000n,
    ]);
  const argument = () => pick([number, number, number, path, () => Array.from({ length: 6 }, number)])();
  const results = new Set();
  let guest = start();
  for (let round = 0; round < 6000; round++) {
    const call = random(2) ? random(300) : pick(Object.values(CALLS));
    const args = random(4)
      ? Array.from({ length: 6 }, argument)
      : [
          CWD,
          path(),
          ...pick([
            [number(), number()],
            [CWD, path()],
          ]),
        ];
    if (call === CALLS.symlinkat && random(2)) args.splice(0, 3, path(), CWD, path());
    // A file of terabytes is allowed, but is no kindness to the host.
    if ([45, 46, 47, 62, 68, 70].includes(call) && args.includes(2n ** 31n)) continue;
    results.add(guest.call(call, ...args));
    const isUsable =
      guest.memory.regionAt(BigInt(DATA))?.size === 0x10_0000 &&
      guest.memory.regionAt(BigInt(DATA)).permissions === "rw";
    if (!guest.process.exit && isUsable) continue;
    guest.process.close();
    guest = start();
  }
  guest.process.close();
  expect(untouchable()).toEqual(before);
  expect([...results]).toEqual(expect.arrayContaining([0, E.ACCES, E.FAULT, E.INVAL, E.NOMEM, E.EXIST, E.NOSYS]));
});
