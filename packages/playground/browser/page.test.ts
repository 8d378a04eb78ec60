import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { PAGE } from "./chromium.js";
import { chooseExample, lane, lanesMarked, linkTo, page, press, textOf, visit } from "./visitor.js";

async function clickTile(tile, row, column, lanes) {
  const canvas = page.getByLabel(`${tile}.`);
  const { width, height } = await canvas.boundingBox();
  await canvas.click({ position: { x: ((column + 0.5) * width) / lanes, y: ((row + 0.5) * height) / lanes } });
}

/** Playwright's `fill` selects in the DOM, and a redraw of the editor can undo that before the text arrives. */
async function retype(source) {
  await page.getByLabel("Assembly source").press("ControlOrMeta+a");
  await page.keyboard.insertText(source);
}

test("load an example, step and step back", async () => {
  await visit();
  await chooseExample("A sum that stops growing");
  await textOf("#status").toBe("Finished after 3,001 steps");
  await textOf(lane("z0.h[0]")).toBe("256");
  await press("Reset");
  await press("Step");
  await press("Step");
  await textOf(lane("z0.h[1]")).toBe("0.5");
  await textOf(".cm-next").toContain("subs");
  await lanesMarked("changed").toHaveLength(8);
  await press("Back");
  await textOf(lane("z0.h[1]")).toBe("0");
  await textOf('[data-register="x0"]').toBe("x01000");
});

test("change the vector length and FPCR", async () => {
  await visit();
  await chooseExample("BFADD: a tie goes to even");
  await page.getByLabel("Vector length").selectOption("2048");
  await textOf(lane("z0.h[120]")).toBe("256");
  await page.getByLabel("FPCR rounding").selectOption({ label: "Toward +∞" });
  await textOf(lane("z0.h[120]")).toBe("258");
});

test("select a ZA lane, read its explanation, and follow a source", async () => {
  await visit();
  await clickTile("za2.s", 0, 1, 4);
  await textOf("#inspector .title code").toBe("za2.s[0][1]");
  await textOf("#inspector .value").toBe("-2");
  await textOf("#inspector .calculations").toMatch(/2 × 3.*-4 × 2.*6 \+ -8/);
  await lanesMarked("source").toEqual(["z1.h[0]", "z1.h[1]", "z2.h[2]", "z2.h[3]"]);
  await page.locator(".sources button").first().click();
  await textOf("#status").toContain("Paused after 3 steps");
  await textOf("#inspector .instruction").toBe("zero {za}");
});

test("edit Z and P, by pointer and by keyboard", async () => {
  await visit();
  await chooseExample("BFADD, predicated");
  await page.click(lane("p0.h[1]"));
  await textOf(lane("z0.h[1]")).toBe("2.09375");
  await page.locator(".lanes").focus();
  for (const key of ["ArrowDown", "ArrowLeft", "Enter", "9", "Enter"]) await page.keyboard.press(key);
  await textOf(lane("z0.h[1]")).toBe("11");
  await page.keyboard.press("Control+,");
  await textOf(lane("z0.h[1]")).toBe("2");
  await page.getByLabel("Starting value of z1.h").fill("1, two");
  await page.keyboard.press("Enter");
  await textOf("#start .error:visible").toContain('z1.h lane 1: expected a number, inf, nan or 0x bits, not "two"');
});

test("errors and faults appear under their line", async () => {
  await visit();
  await retype("nop\nbfadd z0.h, z1.s, z2.h");
  await textOf(".cm-line:nth-child(2) + .cm-problem").toContain('expected ".h"');
  await retype("bfadd z0.h, z1.h, z2.h");
  await textOf("#status").toBe("Finished after 1 step");
  await page.getByLabel("CPU").selectOption("neoverse-v1");
  await textOf(".cm-problem").toContain("FEAT_SVE_B16B16");
});

test("reopen a shared link", async () => {
  await visit();
  await page.getByLabel("Streaming length").selectOption("256");
  await press("Back");
  await clickTile("za0.s", 5, 6, 8);
  const shown = () =>
    Promise.all(["#status", "#inspector", "#registers", ".cm-content"].map((part) => page.textContent(part)));
  await textOf("#inspector .title code").toBe("za0.s[5][6]");
  const before = await shown();
  await page.locator(".share").click();
  await textOf(".share").not.toBe("Copy link");
  await visit(await page.evaluate(() => location.href));
  await expect.poll(shown).toEqual(before);
});

test("the stored link of version 1 opens", async () => {
  await visit(PAGE + readFileSync(new URL("../test/link-v1.txt", import.meta.url), "utf8").trim());
  await textOf("#inspector .title").toBe("z3.h[2]BFloat16 0x3f81");
});

test("choosing an example loses no work, since Back returns to it", async () => {
  await visit();
  await retype("// mine");
  await textOf("#status").toBe("No instructions to run");

  await chooseExample("Which NaN wins?");

  await page.goBack();
  await textOf(".cm-content").toBe("// mine");
});

test("a broken link gives a message and a page that works", async () => {
  await visit(linkTo({ source: "nop" }).slice(0, -6));
  await textOf("#notice").toContain("This link cannot be opened: it is damaged, or was cut short");
  await textOf("#status").toBe("Finished after 5 steps");
});

test("text from a link or a source is only ever text", async () => {
  const markup = "<img id=intruder>";
  await visit(linkTo({ source: `// ${markup}\n.error "${markup}"` }));
  await textOf(".cm-problem").toContain(markup);
  expect(await page.locator("#intruder").count()).toBe(0);
  await visit(linkTo({ source: "", cpu: markup }));
  await textOf("#notice").toContain(markup);
  expect(await page.locator("#intruder").count()).toBe(0);
});

test("an endless loop at 2048 bits can be paused, stepped back and explained", async () => {
  const source = "1: bfmopa za0.s, p0/m, p0/m, z0.h, z0.h\nb 1b";
  await visit(linkTo({ source, svl: 2048, streaming: true, registers: { "z0.h": "1", "p0.h": "1" } }));
  await textOf("#status").toMatch(/Running: [\d,]{3,} steps/);
  await press("Pause");
  await textOf("#status").toContain("Paused");
  const steps = Number(/[\d,]+/.exec(await page.textContent("#status"))[0].replaceAll(",", "")) - 1;
  await press("Back");
  await textOf("#status").toContain(`Paused after ${steps.toLocaleString("en")} steps`);
  await clickTile("za0.s", 40, 50, 64);
  await textOf("#inspector .value").toBe(`${2 * Math.ceil(steps / 2)}`);
  await textOf("#inspector .instruction").toContain("bfmopa");
});

test("a narrow, dark screen has no sideways scrolling, and shows the lane that is picked", async () => {
  await visit(PAGE, { viewport: { width: 360, height: 740 }, colorScheme: "dark" });
  expect(await page.getAttribute("html", "data-theme")).toBe("dark");
  await chooseExample("All of ZA at 2048 bits");
  await page.click(lane("z0.h[16]"));
  await textOf("#inspector .value").toBe("1");
  expect((await page.locator("#inspector .value").boundingBox()).y).toBeLessThan(740);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
