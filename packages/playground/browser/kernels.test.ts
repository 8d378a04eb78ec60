import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { chooseExample, lane, lanesMarked, linkTo, page, photograph, press, textOf, visit } from "./visitor.js";

const value = (name) => `[data-element="${name}"]`;
const type = (label, text) => page.getByLabel(label, { exact: true }).fill(text);

const KERNELS = `
        .globl  nothing, twice
nothing: cbz x0, 1f
1:      ret
twice:  whilelo p0.s, xzr, x1
        ld1w    z0.s, p0/z, [x0]
        fadd    z0.s, z0.s, z0.s
        st1w    z0.s, p0, [x0]
        ret`;

async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
}

async function paste(text) {
  await page.click(".cm-content");
  await page.keyboard.press("ControlOrMeta+a");
  await page.locator(".cm-content").evaluate((content, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

test("a kernel runs on a buffer, and a stored value leads to its lane", async () => {
  await visit();
  await photograph("first");
  await chooseExample("Squaring an array");
  await textOf(value("values[2]")).toBe("288");
  await photograph("buffer");
  await page.click(value("values[1]"));
  await textOf("#inspector").toMatch(/values\[1\].*Stored in step 4.*z0\.h\[1\].*3 × 3/);
  await lanesMarked("source").toEqual(["z0.h[1]"]);
  await page.locator(".sources button").first().click();
  await textOf("#inspector .title code").toBe("z0.h[1]");
  await type("Starting value of x1", "4");
  await textOf(".cm-problem").toContain("values");
});

test("an object file is dropped, a function chosen and stepped through, and its link reopened", async () => {
  const options = ["-triple=aarch64", "-mattr=+sve", "-filetype=obj", "-o", "-"];
  await visit();
  await drop("notes.o", Buffer.from("no object"));
  await textOf("#notice").toContain("This file cannot be opened: notes.o");
  await drop("kernels.o", execFileSync(process.env.LLVM_MC ?? "llvm-mc-22", options, { input: KERNELS }));
  await textOf(".cm-next").toContain("// to line 3");
  await page.getByLabel("Function").selectOption("twice");
  await textOf(".cm-next").toContain("whilelo");
  await press("Add a buffer");
  await page.getByLabel("Type of buffer 1").selectOption("f32");
  await type("Values of buffer 1", "1, 2.5");
  await type("Starting value of x0", "a + 4");
  await type("Starting value of x1", "2");
  await press("Step");
  await press("Step");
  await textOf(".cm-next").toContain("fadd");
  await textOf(lane("z0.s[0]")).toBe("2.5");
  await press("Run");
  await textOf("#status").toBe("Finished after 5 steps");
  await page.click(value("a[1]"));
  await textOf("#inspector").toContain("2.5 + 2.5");
  await photograph("object");
  await page.locator(".share").click();
  await textOf(".share").not.toBe("Copy link");
  await visit(await page.evaluate(() => location.href));
  await textOf("#inspector .value").toBe("5");
});

test("pasted code inherits no mode, ZA or selection, and values apply as they are typed", async () => {
  await visit();
  await paste("fadd z0.h, z7.h, z7.h");
  await textOf("#status").toBe("Finished after 1 step");
  expect(await page.getByRole("checkbox").isChecked()).toBe(false);
  expect(await page.isVisible("#za")).toBe(false);
  await textOf("#inspector").toContain("Why does a lane have its value?");
  await page.getByLabel("Starting value of z7.f16").pressSequentially("1, 0.3");
  await textOf(lane("z0.h[1]")).toBe("0.6");
  await chooseExample("Blank");
  await textOf("#status").toBe("No instructions to run");
  await photograph("blank");
  await paste("fmopa za0.s, p0/m, p0/m, z0.s, z1.s");
  await textOf("#status").toBe("Finished after 1 step");
  expect(await page.isVisible("#za")).toBe(true);
});

test("a line shows its encoding and reference entry, the editor is resized, and the manual is linked", async () => {
  await visit();
  await chooseExample("Bytes to binary16, by SDOT");
  await page.locator(".cm-line", { hasText: "sdot " }).last().click();
  await textOf("#reference .word").toBe("0x44810020  sdot z0.s, z1.b, z1.b");
  await page.getByText("Reference entry").click();
  await textOf("#reference dl").toMatch(/sdot <Zda>.*FEAT_SVE/);
  await textOf(lane("z0.s[0]")).toBe("30");
  const { x, y, width, height } = await page.locator("#editor").boundingBox();
  await page.mouse.move(x + width - 4, y + height - 4);
  await page.mouse.down();
  await page.mouse.move(x + width - 4, y + height + 96);
  await page.mouse.up();
  expect((await page.locator(".cm-editor").boundingBox()).height).toBeGreaterThan(height + 80);
  expect(await page.getByRole("link", { name: "Manual" }).getAttribute("href")).toMatch(/docs\/playground\.md$/);
  await photograph("types");
});

test("a phone shows all 32 lanes with no sideways scrolling", async () => {
  const link = linkTo({ source: "bfadd z0.h, z1.h, z1.h", registers: { "z1.h": "1, 2, 3" } });
  await visit(link, { viewport: { width: 360, height: 740 } });
  expect(await page.locator(".lanes").evaluate((grid) => grid.scrollWidth - grid.clientWidth)).toBe(0);
  await photograph("phone");
  await page.click(lane("z0.h[31]"));
  await textOf("#inspector .value").toBe("4");
  const topOf = async (selector) => (await page.locator(selector).boundingBox()).y;
  await expect.poll(async () => (await topOf("#inspector")) - (await topOf(lane("z0.h[31]")))).toBeGreaterThan(28);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
