import { expect, test } from "vitest";
import { State } from "../src/index.js";

const zt0 = "0123456789abcdef".repeat(8);

test("FFR, ZT0 and TPIDR_EL0 are stored, and left out where they are zero", () => {
  const json = { vl: 128, svl: 256, tpidr_el0: "0x123456789", p15: "0102", ffr: "ff01", zt0 };
  expect(State.fromJSON(json).toJSON()).toEqual(json);
  expect(new State().toJSON()).toEqual({ vl: 512, svl: 512 });
  expect(State.fromJSON({ vl: 128, "FFR.h": 1, "zt0.s": "0x1" }).toJSON()).toMatchObject({
    ffr: "5555",
    zt0: "01000000".repeat(16),
  });
  expect(() => State.fromJSON({ zt0: "00" })).toThrow("zt0: it has 64 bytes, not 1");
});

test("a change of mode clears FFR, and turning ZA on clears ZT0", () => {
  const state = State.fromJSON({ vl: 128, svl: 128, ffr: "ffff", zt0 });
  const before = state.snapshot();
  state.sm = true;
  expect(state.changesSince(before)).toEqual({ sm: true, fpsr: "0x800009f", ffr: "0000" });
  state.za = true;
  expect(state.changesSince(before).zt0).toBe("00".repeat(64));
  state.restore(before);
  expect(state.toJSON()).toMatchObject({ ffr: "ffff", zt0 });
});

test("the exclusive monitor is no part of a stored state", () => {
  const state = new State();
  state.cpu.words[state.cpu.exclusiveAddressIndex] = 4096;
  state.cpu.words[state.cpu.exclusiveSizeIndex] = 8;
  expect(state.toJSON()).toEqual({ vl: 512, svl: 512 });
});
