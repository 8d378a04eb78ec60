import { assemble, Machine, registryOf } from "@bfsim/core";
import { Process } from "@bfsim/linux";
import { executable } from "../../cli/test/executable.js";

/** From asm-generic/unistd.h. */
export const CALLS = {
  getcwd: 17,
  dup: 23,
  dup3: 24,
  fcntl: 25,
  ioctl: 29,
  mkdirat: 34,
  unlinkat: 35,
  symlinkat: 36,
  linkat: 37,
  renameat: 38,
  truncate: 45,
  ftruncate: 46,
  faccessat: 48,
  chdir: 49,
  fchmodat: 53,
  openat: 56,
  close: 57,
  pipe2: 59,
  getdents64: 61,
  lseek: 62,
  read: 63,
  write: 64,
  writev: 66,
  pread64: 67,
  readlinkat: 78,
  newfstatat: 79,
  fstat: 80,
  utimensat: 88,
  exit: 93,
  exit_group: 94,
  futex: 98,
  nanosleep: 101,
  setitimer: 103,
  clock_gettime: 113,
  kill: 129,
  sigaltstack: 132,
  rt_sigaction: 134,
  rt_sigprocmask: 135,
  rt_sigreturn: 139,
  prctl: 167,
  getpid: 172,
  socket: 198,
  brk: 214,
  munmap: 215,
  mremap: 216,
  clone: 220,
  mmap: 222,
  mprotect: 226,
  msync: 227,
  madvise: 233,
};

/** From asm-generic/errno-base.h and errno.h, as system calls give them. */
export const E = {
  PERM: -1,
  NOENT: -2,
  INTR: -4,
  BADF: -9,
  AGAIN: -11,
  NOMEM: -12,
  ACCES: -13,
  FAULT: -14,
  BUSY: -16,
  EXIST: -17,
  XDEV: -18,
  NOTDIR: -20,
  ISDIR: -21,
  INVAL: -22,
  NOTTY: -25,
  SPIPE: -29,
  ROFS: -30,
  PIPE: -32,
  NOSYS: -38,
  NOTEMPTY: -39,
  LOOP: -40,
  TIMEDOUT: -110,
};

export const CWD = -100;
export const O = {
  RDONLY: 0,
  WRONLY: 1,
  RDWR: 2,
  CREAT: 0o100,
  EXCL: 0o200,
  TRUNC: 0o1000,
  APPEND: 0o2000,
  NOFOLLOW: 0o100000,
};
/** A megabyte that every guest has for its data. */
export const DATA = 0x20_0000;

/** Assembly for a system call with its arguments in place. */
export const svc = (name) => `mov x8, #${CALLS[name]}\nsvc #0`;

export function executableOf(source) {
  return executable([...assemble(source, registryOf()).words].map((word) => word >>> 0));
}

/** A process of some assembly, at 0x10000. By default it only makes the system calls that `call` asks for. */
export class Guest {
  output = "";
  notes = [];
  refusals = [];
  #next = DATA + 0x8_0000;

  constructor({ source = "svc #0", machine, reused, ...options } = {}) {
    reused?.state.reset();
    this.machine = reused ?? new Machine({ vl: 128, svl: 128, ...machine });
    this.state = this.machine.state;
    this.memory = this.state.memory;
    this.process = new Process(this.machine, executableOf(source), {
      write: (bytes) => {
        this.output += Buffer.from(bytes);
      },
      note: (message) => this.notes.push(message),
      onRefusal: (path) => this.refusals.push(path),
      ...options,
    });
    this.memory.map({ address: BigInt(DATA), size: 0x10_0000 });
  }

  /** Text goes as a pointer to a string, and an array as one to 64-bit values. */
  pointerTo(value) {
    const bytes = typeof value === "string" ? Buffer.from(`${value}\0`) : BigInt64Array.from(value, BigInt);
    if (this.#next > DATA + 0xf_0000) this.#next = DATA + 0x8_0000;
    const address = this.#next;
    this.memory.write(BigInt(address), bytes);
    this.#next += 16 * Math.ceil(bytes.byteLength / 16);
    return address;
  }

  call(name, ...args) {
    for (let n = 0; n < 6; n++) {
      const arg = args[n] ?? 0;
      const value = typeof arg === "string" || Array.isArray(arg) ? this.pointerTo(arg) : arg;
      this.state.set(`x${n}`, BigInt.asUintN(64, BigInt(value)));
    }
    this.state.set("x8", CALLS[name] ?? name);
    this.state.set("pc", 0x10000);
    this.process.advance(1);
    return Number(BigInt.asIntN(64, this.state.get("x0")));
  }

  text(size, address = DATA) {
    return Buffer.from(this.memory.read(BigInt(address), size)).toString();
  }

  longs(count, address = DATA) {
    return Array.from(new BigInt64Array(this.memory.read(BigInt(address), 8 * count).buffer), Number);
  }

  /** A file's text, or the error of opening it. */
  readFile(path) {
    const descriptor = this.call("openat", CWD, path, O.RDONLY);
    if (descriptor < 0) return descriptor;
    const size = this.call("read", descriptor, DATA, 4096);
    this.call("close", descriptor);
    return size < 0 ? size : this.text(size);
  }

  list(path) {
    const size = this.call("getdents64", this.call("openat", CWD, path, O.RDONLY), DATA, 4096);
    if (size < 0) return size;
    const bytes = Buffer.from(this.memory.read(BigInt(DATA), size));
    const names = [];
    for (let at = 0; at < size; at += bytes.readUInt16LE(at + 16))
      names.push(bytes.toString("utf8", at + 19, bytes.indexOf(0, at + 19)));
    return names;
  }
}

export function seeded(seed) {
  let state = seed;
  return (below) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 8) % below;
  };
}
