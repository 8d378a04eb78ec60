import { expect, test } from "vitest";
import { withLane } from "../src/model/example.js";
import { BLANK, GALLERY } from "../src/model/gallery.js";
import { Session } from "../src/model/session.js";
import { cellText } from "../src/view/cells.js";

async function open(scene) {
  const session = new Session(scene);
  await session.open(scene);
  return session;
}

function run(source, registers = {}, outlook = {}) {
  const example = { source, cpu: "max", vl: 128, svl: 128, fpcr: 0, streaming: false, registers };
  return open({ example, outlook: { za: "tiles.s", notation: "decimal", ...outlook } });
}

test.each(GALLERY.filter((scene) => scene !== BLANK).map((scene) => [scene.title, scene]))(
  "%s runs, and explains its lane",
  async (_, scene) => {
    const { diagnostics, timeline, explanation, atEnd } = await open(scene);
    expect([diagnostics, atEnd, timeline.end.fault]).toEqual([[], true, undefined]);
    expect(explanation.result.bits).toBe(explanation.executed.bits);
  },
);

test("the matrix product is the product of its matrices", async () => {
  const { state } = (await open(GALLERY[0])).frame;
  const [a, b] = [0, 2].map((first) => [...state.lanes(`z${first}.h`), ...state.lanes(`z${first + 1}.h`)]);
  for (let row = 0; row < 8; row++) {
    const c = [0, 1].flatMap((half) => state.lanes(`za${2 * (row >> 2) + half}.s[${row % 4}]`));
    for (const [column, value] of c.entries()) {
      expect(value).toBeCloseTo(a[2 * row] * b[2 * column] + a[2 * row + 1] * b[2 * column + 1], 5);
    }
  }
});

test("going back restores registers and memory, however far", async () => {
  const session = await run("sub sp, sp, #16\n1: ldr x1, [sp]\nadd x1, x1, #1\nstr x1, [sp]\ncmp x1, #1000\nb.ne 1b");
  expect(session.step).toBe(5001);
  // More stops than there are checkpoints.
  for (let turn = 990; turn > 0; turn -= 15) {
    await session.goTo(1 + 5 * turn);
    expect(session.frame.state.get("x1")).toBe(BigInt(turn));
  }
});

test("an endless loop yields, pauses and steps back", async () => {
  const session = await run("nop");
  const running = session.edit({ ...session.example, source: "1: add x0, x0, #1\nb 1b" });
  await expect.poll(() => session.step).toBeGreaterThan(100);
  await Promise.all([session.pause(), running]);
  const step = session.step - 1;
  await session.goTo(step);
  expect([session.running, session.frame.state.get("x0")]).toEqual([false, BigInt(Math.ceil(step / 2))]);
});

test("a lane's explanation is that of the step shown", async () => {
  const selection = { register: "z0", size: "h", lane: 0 };
  const session = await run(".rept 3\nbfadd z0.h, z0.h, z1.h\n.endr", { "z1.h": "1" }, { selection });
  expect(session.explanation.calculations[0].formula).toBe("2 + 1");
  await session.goTo(2);
  expect(session.explanation.calculations[0].formula).toBe("1 + 1");
  await session.edit(withLane(session.example, "z1.h", 0, "5"));
  expect(session.frame.state.lanes("z0.h").slice(0, 2)).toEqual([10, 2]);
});

test.each([
  ["nop\nret\nbrk #0", { step: 2, fault: undefined }],
  ["nop\nldr x0, [x1]", { step: 1, fault: expect.stringContaining("0x0") }],
  ["mov x1, #64\nbr x1", { step: 2, fault: "there is no code at 0x40" }],
  ["", { step: 0, fault: undefined }],
])("%j ends as it should, also when run again", async (source, end) => {
  const session = await run(source);
  expect(session.timeline.end).toEqual(end);
  await session.run();
  expect([session.timeline.end, session.atEnd]).toEqual([end, true]);
});

test("a program's output is wound back with it", async () => {
  const session = await run(
    '_start: mov x0, #1; adr x1, text; mov x2, #2; mov x8, #64; svc #0; mov x8, #93; svc #0\ntext: .ascii "hi"',
  );
  expect([session.frame.moment.output, session.timeline.end]).toEqual(["hi", { step: 7 }]);
  await session.goTo(4);
  expect(session.frame.moment.output).toBe("");
});

test("a source that is wrong or too large is reported, and a bad value changes nothing", async () => {
  expect((await run("nop\nb nowhere")).diagnostics).toMatchObject([{ line: 2 }]);
  const session = await run(".bss\n.zero 100000000");
  expect(session.diagnostics[0].message).toContain("at most 1 MiB");
  expect(() => session.edit({ ...session.example, registers: { "z0.h": "1, x" } })).toThrow("z0.h lane 1");
  expect(session.example.registers).toEqual({});
});

test.each([
  ["st2h { z0.h, z1.h }, p0, [x0]", 3, { register: "z1", size: "h", lane: 1 }],
  ["st1h z1.s, p0, [x0]", 2, { register: "z1", size: "h", lane: 4 }],
  ["index z2.s, #3, #-1; st1h z1.s, p0, [x0, z2.s, uxtw #1]", 0, { register: "z1", size: "h", lane: 6 }],
  ["smstart; ptrue p0.h; st1h { za1v.h[w12, 2] }, p0, [x0]", 3, { register: "za[7]", size: "h", lane: 2 }],
  ["str x1, [x0]", 1, undefined],
])("after %s, element %i leads to its lane", async (source, index, lane) => {
  const session = await run(source);
  const buffers = [{ name: "out", format: "bf16", count: 16, values: "9" }];
  await session.edit({ ...session.example, buffers, registers: { x0: "out", "p0.h": "1", "z1.h": "1" } });
  const [{ address }] = session.frame.moment.areas;
  await session.select(undefined, { address: `0x${(address + BigInt(2 * index)).toString(16)}`, format: "bf16" });
  expect([session.store.register, session.store.lane]).toEqual([lane?.register ?? "x1", lane]);
});

test.each([
  [{ values: "1, x" }, {}, 'a[1]: expected a number, inf, nan or 0x bits, not "x"'],
  [{ count: 1e6 }, {}, "at most 256 KiB"],
  [{ name: "1a" }, {}, "cannot be the name of a buffer"],
  [{}, { x0: "b" }, 'x0: no buffer is named "b"'],
])("a buffer with %j and %j is refused", async (change, registers, message) => {
  const session = await run("nop");
  const buffers = [{ name: "a", format: "f32", count: 4, values: "", ...change }];
  expect(() => session.edit({ ...session.example, buffers, registers })).toThrow(message);
});

test("a number that does not fit its cell is marked", () => {
  expect(cellText(0xc16f_ffe1, "f32", "decimal", 8)).toBe("-14.999…");
  expect(cellText(0x4974, "bf16", "decimal", 5)).toBe("≈1e6");
  expect(cellText(0xc16f_ffe1, "f32", "decimal", 4)).toBe("≈-15");
  expect(cellText(0x3728, "bf16", "decimal", 4)).toBe("1e-5");
});
