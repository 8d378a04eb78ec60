import { expect, test, vi } from "vitest";
import { MEMORY_LIMIT, State } from "../src/index.js";

function stateWithBuffers() {
  const state = new State();
  state.memory.map({ address: 0x1000n, contents: Uint8Array.of(1, 2, 3, 4), name: "input", permissions: "r" });
  state.memory.map({ address: 0x1004n, contents: Uint8Array.of(5, 6), name: "output" });
  return state;
}

function faultOf(access) {
  try {
    access();
  } catch (fault) {
    return fault;
  }
}

test("an access may span two regions", () => {
  const { cpu, memory } = stateWithBuffers();
  memory.port("read").read(0x1002, 0, 4, cpu.scratch);
  expect([...cpu.bytes.subarray(cpu.scratch, cpu.scratch + 4)]).toEqual([3, 4, 5, 6]);
});

test("one byte past the end faults at that byte, names the lane and the buffer, and writes nothing", () => {
  const { cpu, memory } = stateWithBuffers();
  expect(faultOf(() => memory.port("write").write(0x1005, 0, 2, cpu.scratch, 7))).toMatchObject({
    kind: "memory",
    badAddress: 0x1006n,
    message: "lane 7 cannot write 0x1006: it is 1 byte past the end of output (2 bytes at 0x1004)",
  });
  expect([...memory.read(0x1004n, 2)]).toEqual([5, 6]);
});

test("permissions hold for the guest but not for the host", () => {
  const { memory } = stateWithBuffers();
  expect(() => memory.port("write").check(0x1000, 0, 1)).toThrow("in input (4 bytes at 0x1000), which is read-only");
  memory.write(0x1000n, Uint8Array.of(9));
  expect([...memory.read(0x1000n, 1)]).toEqual([9]);
});

test("a port forgets an unmapped region, and tells addresses apart by their high halves", () => {
  const { memory } = stateWithBuffers();
  const port = memory.port("read");
  expect(port.find(0x1004, 0, 2)).toBeGreaterThan(0);
  expect(port.find(0x1004, 1, 2)).toBe(-1);
  memory.unmap(memory.regions[1]);
  expect(port.find(0x1004, 0, 2)).toBe(-1);
});

test("a region may straddle a multiple of 2³²", () => {
  const { cpu, memory } = new State();
  memory.map({ address: 0xffff_fffen, contents: Uint8Array.of(1, 2, 3, 4) });
  const port = memory.port("read");
  port.read(-1, 0, 2, cpu.scratch);
  expect([cpu.bytes[cpu.scratch], cpu.bytes[cpu.scratch + 1], cpu.bytes[port.find(1, 1, 1)]]).toEqual([2, 3, 4]);
  expect(port.find(-1, 1, 1)).toBe(-1);
});

test("registers and regions survive the move that a large region needs", () => {
  const state = stateWithBuffers().assign({ x1: 7, "z2.h": 3 });
  const { moves } = state.cpu;
  state.memory.map({ address: 1n << 40n, size: 8 << 20 });
  expect(state.cpu.moves).toBe(moves + 1);
  expect([state.get("x1"), state.lanes("z2.h")[31], ...state.memory.read(0x1000n, 6)]).toEqual([
    7n,
    3,
    1,
    2,
    3,
    4,
    5,
    6,
  ]);
});

test("a new region is zero, also where an unmapped one was", () => {
  const { memory } = new State();
  memory.unmap(memory.map({ address: 0n, contents: Uint8Array.of(1, 2) }));
  memory.map({ address: 0n, size: 2 });
  expect([...memory.read(0n, 2)]).toEqual([0, 0]);
});

test("what was unmapped stays out of regions of any size that follow it", () => {
  const { memory } = new State();
  memory.unmap(memory.map({ address: 0n, contents: new Uint8Array(256).fill(1) }));
  memory.unmap(memory.map({ address: 0n, size: 64 }));
  memory.map({ address: 0n, size: 128 });
  memory.map({ address: 128n, size: 256 });
  expect([...memory.read(0n, 128), ...memory.read(128n, 256)]).toEqual(Array(384).fill(0));
});

test("a request past the limit is refused", () => {
  expect(() => stateWithBuffers().memory.map({ address: 1n << 40n, size: MEMORY_LIMIT, name: "big" })).toThrow(
    "cannot map big: its 1073741824 bytes would take memory past the limit of 1 GiB",
  );
});

const layoutOf = (memory) =>
  memory.regions.map(({ address, size, permissions }) => `${address} ${size} ${permissions}`);

test("a change of permissions cuts a region, and changing them back joins it again", () => {
  const { memory } = new State();
  memory.map({ address: 100n, contents: Uint8Array.of(1, 2, 3, 4, 5) });
  memory.protect(101n, 2, "none");
  expect(layoutOf(memory)).toEqual(["100 1 rw", "101 2 none", "103 2 rw"]);
  expect(() => memory.port("read").check(100, 0, 2)).toThrow("(2 bytes at 0x65), which allows no access");
  memory.protect(101n, 2, "rw");
  expect([layoutOf(memory), [...memory.read(100n, 5)]]).toEqual([["100 5 rw"], [1, 2, 3, 4, 5]]);
  expect(() => memory.protect(104n, 2, "r")).toThrow("nothing is mapped at 0x69");
  expect(layoutOf(memory)).toEqual(["100 5 rw"]);
});

test("a reservation costs nothing, and a heap that grows within it stays one region", () => {
  const state = new State();
  const { memory, cpu } = state;
  memory.map({ address: 0n, size: 2 ** 40, permissions: "none" });
  state.restore(state.snapshot());
  for (let page = 0; page < 2000; page++) {
    memory.protect(BigInt(page * 4096), 4096, "rw");
    memory.write(BigInt(page * 4096), Uint16Array.of(page));
    memory.map({ address: BigInt(2 ** 41 + page * 4096), size: 1 });
  }
  expect(layoutOf(memory).slice(0, 2)).toEqual(["0 8192000 rw", `8192000 ${2 ** 40 - 8192000} none`]);
  expect([...memory.read(BigInt(258 * 4096), 3)]).toEqual([2, 1, 0]);
  expect(cpu.moves).toBeLessThan(8);
  expect(() => memory.protect(0n, 2 ** 31, "rw")).toThrow("past the limit of 1 GiB");
});

test("with a higher limit, storage passes 2³¹", () => {
  const { memory, cpu } = new State();
  expect(() => (memory.limit = 2 ** 32)).toThrow("up to 3 GiB");
  memory.limit = 3 * 2 ** 30;
  memory.map({ address: 0n, size: 3 * 2 ** 30 });
  memory.write(0xbfff_ffffn, Uint8Array.of(7));
  const port = memory.port("read");
  expect([1, 2].map(() => cpu.bytes[port.find(0xbfff_ffff | 0, 0, 1)])).toEqual([7, 7]);
  expect(port.find(0xbfff_ffff | 0, 0, 2)).toBe(-1);
  expect(() => memory.map({ address: 1n << 40n, size: 1 })).toThrow("past the limit of 3 GiB");
});

test("the storage of many small regions is used again", () => {
  const { memory, cpu } = new State();
  const mapAll = () =>
    Array.from({ length: 5000 }, (_, n) => memory.map({ address: BigInt(-n & 0xfffff) << 12n, size: 24 }));
  const regions = mapAll();
  memory.map({ address: 1n << 40n, size: 1 });
  const { moves } = cpu;
  for (const odd of [0, 1]) for (const region of regions.filter((_, n) => n % 2 === odd)) memory.unmap(region);
  mapAll();
  expect([memory.regions.length, cpu.moves]).toEqual([5001, moves]);
});

test("the processor is told what outdates its translations, and has a workspace", () => {
  const { memory, cpu } = new State();
  const changes = [];
  memory.onChange = (...change) => changes.push(change.join());
  memory.map({ address: 0n, size: 64 });
  memory.write(0n, Uint8Array.of(1));
  memory.protect(8n, 8, "rx");
  memory.write(6n, Uint32Array.of(1));
  memory.unmapRange(32n, 8);
  memory.moveRange(40n, 8, 100n);
  memory.unmap(memory.map({ address: 200n, size: 4 }));
  expect(changes).toEqual([
    "8,16,true,false",
    "8,10,true,false",
    "32,40,false,false",
    "40,48,false,false",
    "200,204,false,true",
  ]);
  memory.limit = 0;
  const first = memory.workspace(1 << 20);
  cpu.bytes[first] = 1;
  expect([memory.workspace(1 << 20), cpu.bytes[first]]).toEqual([first, 0]);
});

test("random changes leave what a map of single bytes holds", () => {
  const { memory } = new State();
  const model = new Map();
  let seed = 1;
  const random = (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 8) % below;
  };
  const range = (start, size) => Array.from({ length: size }, (_, at) => start + at);
  const isFree = (start, size) => range(start, size).every((at) => !model.has(at));
  for (let round = 0; round < 1500; round++) {
    const [start, size, to] = [random(2000), 1 + random(150), random(2000)];
    const [address, bytes] = [BigInt(start), range(start, size)];
    const permissions = ["none", "r", "rw"][random(3)];
    const region = memory.regionAt(address);
    const action = random(6);
    if (action < 2) {
      memory.unmapRange(address, size);
      for (const at of bytes) model.delete(at);
      if (action === 0) memory.map({ address, size, permissions, name: "same" });
      if (action === 0) for (const at of bytes) model.set(at, { permissions, value: 0 });
    } else if (action === 2 && bytes.every((at) => model.has(at))) {
      memory.protect(address, size, permissions);
      for (const at of bytes) model.get(at).permissions = permissions;
    } else if (action === 3 && isFree(to, size)) {
      memory.moveRange(address, size, BigInt(to));
      const moved = bytes.filter((at) => model.has(at)).map((at) => [at, model.get(at)]);
      for (const [at] of moved) model.delete(at);
      for (const [at, byte] of moved) model.set(at - start + to, byte);
    } else if (action === 4 && region) {
      const first = Number(region.address);
      if (size > region.size && !isFree(first + region.size, size - region.size)) continue;
      memory.resize(region, size);
      for (let at = size; at < region.size; at++) model.delete(first + at);
      for (let at = region.size; at < size; at++) model.set(first + at, { permissions: region.permissions, value: 0 });
    } else {
      for (const at of bytes.filter((at) => model.get(at)?.permissions === "rw")) {
        model.get(at).value = 1 + random(255);
        memory.write(BigInt(at), Uint8Array.of(model.get(at).value));
      }
    }
    if (round % 50 > 0) continue;
    const held = memory.regions.flatMap(({ address, size, permissions }) =>
      Array.from(memory.read(address, size), (value, at) => `${Number(address) + at} ${permissions} ${value}`),
    );
    const expected = [...model]
      .sort(([a], [b]) => a - b)
      .map(([at, byte]) => `${at} ${byte.permissions} ${byte.value}`);
    expect(held.join()).toBe(expected.join());
  }
});

test("a change of the vector lengths keeps memory and the scalar registers", () => {
  const state = stateWithBuffers().assign({ x1: 7, "z2.h": 3 });
  state.setLengths({ vl: 2048, svl: 2048 });
  expect([state.vl, state.get("x1"), state.lanes("z2.h")]).toEqual([2048, 7n, Array(128).fill(0)]);
  expect([...state.memory.read(0x1000n, 6)]).toEqual([1, 2, 3, 4, 5, 6]);
});

test("where WebAssembly gets no memory, a plain buffer serves", () => {
  const { cpu, memory } = stateWithBuffers();
  const refusal = vi.spyOn(WebAssembly, "Memory").mockImplementation(function refuse() {
    throw new RangeError("could not allocate memory");
  });
  for (const size of [1 << 20, 8 << 20]) memory.map({ address: BigInt(size), size });
  refusal.mockRestore();
  expect([cpu.wasmMemory, ...memory.read(0x1000n, 2)]).toEqual([undefined, 1, 2]);
});
