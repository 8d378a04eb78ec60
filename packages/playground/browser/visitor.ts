import { join } from "node:path";
import { deflateSync } from "node:zlib";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launch, PAGE } from "./chromium.js";

let browser: Browser;
export let page: Page;
const surprises = [];

beforeAll(async () => {
  browser = await launch();
});
afterAll(() => browser?.close());
afterEach(async () => {
  for (const context of browser.contexts()) await context.close();
  expect(surprises.splice(0)).toEqual([]);
});

export async function visit(address = PAGE, options = {}) {
  page = await browser.newPage({ viewport: { width: 1440, height: 900 }, ...options });
  page.on("pageerror", (error) => surprises.push(error.message));
  page.on("request", (request) => request.url().startsWith(PAGE) || surprises.push(request.url()));
  await page.goto(address);
  await page.waitForSelector("#status[data-tone]");
}

export const linkTo = (json) => `${PAGE}#v1=${deflateSync(JSON.stringify(json)).toString("base64url")}`;
export const textOf = (selector) => expect.poll(() => page.locator(selector).textContent());
export const lane = (name) => `[data-lane="${name}"]`;
export const lanesMarked = (mark) =>
  expect.poll(() => page.locator(`.lanes .${mark}`).evaluateAll((cells) => cells.map((cell) => cell.dataset.lane)));
export const press = (name) => page.getByRole("button", { name, exact: true }).click();

export async function chooseExample(label) {
  const before = await page.textContent(".cm-content");
  await page.getByLabel("Example").selectOption({ label });
  await textOf(".cm-content").not.toBe(before);
}

/** Saves a screenshot, if $SCREENSHOTS names a folder for them. */
export async function photograph(name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}
