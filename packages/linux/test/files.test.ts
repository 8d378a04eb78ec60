import { MemoryFiles } from "@bfsim/linux";
import { hostFolder } from "@bfsim/linux/node";
import { describe, expect, test } from "vitest";
import { folder } from "../../cli/test/command.js";
import { CWD, DATA, E, Guest, O } from "./guest.js";

const FILES = { "a.txt": "alpha", "sub/b.txt": "beta" };

describe.each([
  ["in memory", () => new MemoryFiles(FILES)],
  ["of the host", () => hostFolder(folder(FILES))],
])("files %s", (_, make) => {
  const guestWithFiles = () => new Guest({ folders: { "/work": make() } });

  test("reading, writing, seeking and appending", () => {
    const guest = guestWithFiles();
    const file = guest.call("openat", CWD, "new", O.RDWR | O.CREAT, 0o666);
    expect([file, guest.call("write", file, "hello", 5), guest.call("lseek", file, -2, 1)]).toEqual([3, 5, 3]);
    expect(guest.call("writev", file, [guest.pointerTo("p"), 1, guest.pointerTo("ful"), 3], 2)).toBe(4);
    guest.call("write", guest.call("openat", CWD, "sub/../new", O.WRONLY | O.APPEND), "!", 1);
    expect(guest.readFile("/work/new")).toBe("helpful!");
    expect([guest.call("pread64", file, DATA, 100, 4), guest.text(4), guest.call("lseek", file, 0, 1)]).toEqual([
      4,
      "ful!",
      7,
    ]);
    guest.call("ftruncate", file, 2);
    guest.call("ftruncate", file, 3);
    guest.call("fstat", file, DATA);
    const [, , mode, , , , size] = guest.longs(7);
    expect([mode & 0o170700, size, guest.readFile("new")]).toEqual([0o100600, 3, "he\0"]);
    guest.process.close();
  });

  test("errors are those of the manual", () => {
    const guest = guestWithFiles();
    const open = (path, flags) => guest.call("openat", CWD, path, flags, 0o644);
    const readOnly = open("a.txt", O.RDONLY);
    expect(open("none", O.RDONLY)).toBe(E.NOENT);
    expect(open("none/x", O.CREAT)).toBe(E.NOENT);
    expect(open("", O.RDONLY)).toBe(E.NOENT);
    expect(open("a.txt/x", O.RDONLY)).toBe(E.NOTDIR);
    expect(open("a.txt/", O.RDONLY)).toBe(E.NOTDIR);
    expect(open("sub", O.WRONLY)).toBe(E.ISDIR);
    expect(open("a.txt", O.CREAT | O.EXCL)).toBe(E.EXIST);
    expect(guest.call("write", readOnly, DATA, 1)).toBe(E.BADF);
    expect(guest.call("read", readOnly, 0x10000, 1)).toBe(E.FAULT);
    expect(guest.call("lseek", readOnly, -1, 0)).toBe(E.INVAL);
    expect(guest.call("lseek", 1, 0, 0)).toBe(E.SPIPE);
    expect(guest.call("ioctl", 1, 0x5401, DATA)).toBe(E.NOTTY);
    expect(guest.call("close", 9)).toBe(E.BADF);
    expect(guest.call("unlinkat", CWD, "sub", 0)).toBe(E.ISDIR);
    expect(guest.call("unlinkat", CWD, "sub", 0x200)).toBe(E.NOTEMPTY);
    expect(guest.call("renameat", CWD, "a.txt", CWD, "/tmp/a")).toBe(E.XDEV);
    expect(guest.call("renameat", CWD, "sub", CWD, "sub/in")).toBe(E.INVAL);
    guest.process.close();
  });

  test("folders and links", () => {
    const guest = guestWithFiles();
    guest.call("mkdirat", CWD, "made", 0o777);
    guest.call("renameat", CWD, "a.txt", CWD, "made/c");
    guest.call("symlinkat", "../made", CWD, "sub/link");
    guest.call("symlinkat", "loop", CWD, "loop");
    expect(guest.list(".")).toEqual([".", "..", "loop", "made", "sub"]);
    expect([guest.readFile("sub/link/c"), guest.readFile("loop")]).toEqual(["alpha", E.LOOP]);
    expect(guest.text(guest.call("readlinkat", CWD, "sub/link", DATA, 99))).toBe("../made");
    guest.call("chdir", "sub/link");
    expect(guest.text(guest.call("getcwd", DATA, 99))).toBe("/work/made\0");
    guest.process.close();
  });

  test("a private mapping is a copy, and a shared one is the file", () => {
    const guest = guestWithFiles();
    const file = guest.call("openat", CWD, "a.txt", O.RDWR);
    const [own, shared] = [2, 1].map((kind) => guest.call("mmap", 0, 5, 3, kind, file, 0));
    guest.memory.write(BigInt(own), Buffer.from("X"));
    guest.memory.write(BigInt(shared), Buffer.from("A"));
    expect(guest.readFile("a.txt")).toBe("Alpha");
    guest.call("write", file, "AL", 2);
    expect([guest.text(6, own), guest.text(6, shared)]).toEqual(["Xlpha\0", "ALpha\0"]);
    guest.call("close", file);
    guest.call("madvise", own, 4096, 4);
    expect(guest.text(5, own)).toBe("ALpha");
    guest.process.close();
  });
});

test("the standard streams, and descriptors that share them", () => {
  const guest = new Guest({ input: Buffer.from("abc") });
  expect([2, 2, 2].map((size) => guest.call("read", 0, DATA, size))).toEqual([2, 1, 0]);
  const saved = guest.call("dup", 1);
  guest.call("dup3", guest.call("openat", CWD, "/tmp/captured", O.WRONLY | O.CREAT, 0o600), 1, 0);
  guest.call("write", 1, "in", 2);
  guest.call("dup3", saved, 1, 0);
  guest.call("write", guest.call("openat", CWD, "/dev/stdout", O.WRONLY), "out", 3);
  expect([guest.output, guest.readFile("/tmp/captured"), guest.readFile("/dev/null")]).toEqual(["out", "in", ""]);
});

test("a pipe carries bytes, and one with no reader raises SIGPIPE", () => {
  const guest = new Guest();
  guest.call("pipe2", DATA, 0o4000);
  expect(guest.call("read", 3, DATA, 9)).toBe(E.AGAIN);
  guest.call("write", 4, "hi", 2);
  expect(guest.text(guest.call("read", 3, DATA, 9))).toBe("hi");
  guest.call("close", 3);
  guest.call("write", 4, "hi", 2);
  expect(guest.process.exit).toMatchObject({ status: 141, signal: 13 });
});

test("what a program writes leaves the bytes that its files were made from", () => {
  const bytes = Buffer.from("old");
  const files = new MemoryFiles({ file: bytes });
  const guest = new Guest({ folders: { "/": files } });
  guest.call("write", guest.call("openat", CWD, "/file", O.WRONLY), "n", 1);
  expect([`${bytes}`, `${Buffer.from(files.contents("file"))}`]).toEqual(["old", "nld"]);
});

test("moving a folder into itself gives the EINVAL of rename(2), whatever the host would say", () => {
  const files = new MemoryFiles(FILES);
  files.rename = () => {
    throw Object.assign(new Error("operation not permitted"), { code: "EPERM" });
  };
  expect(new Guest({ folders: { "/work": files } }).call("renameat", CWD, "sub", CWD, "sub/in")).toBe(E.INVAL);
});
