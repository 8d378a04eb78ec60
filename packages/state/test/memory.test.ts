import { expect, test } from "vitest";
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
