import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { pathOf } from "./tools.js";

const AXE = readFileSync("node_modules/axe-core/axe.min.js", "utf8");

export const CHROMIUM = pathOf("chromium", "chromium-browser");

/** Starts a browser for the surrounding tests. Returns what opens a page of `folder`, offline, and notes its complaints. */
export function useBrowser(folder) {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: CHROMIUM });
  });
  afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
  afterAll(() => browser?.close());
  return async (name, options = {}, ready = "html[data-live]") => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
    const address = pathToFileURL(folder.path(`${name}.html`)).href;
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() === address || complaints.push(request.url()));
    await page.goto(address);
    if (options.javaScriptEnabled !== false) await page.waitForSelector(ready, { timeout: 120_000 });
    return { page, complaints };
  };
}

/** The rules whose verdict can change with the colour scheme or the width. */
const LOOK_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"];

/** A chart is one labelled image, so its thousands of marks need no checking. */
async function violationsOf(page, runOnly = undefined) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(AXE);
  const options = { resultTypes: ["violations"], ...(runOnly && { runOnly }) };
  const violations = await page.evaluate(
    async (given) => (await window.axe.run({ exclude: [".chart svg"] }, given)).violations,
    options,
  );
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}

/** Light on a desktop, and then dark on a phone. */
export async function expectAccessible(page) {
  expect(await violationsOf(page)).toEqual([]);
  await page.setViewportSize({ width: 360, height: 700 });
  await page.emulateMedia({ colorScheme: "dark" });
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  expect(await violationsOf(page, LOOK_RULES)).toEqual([]);
}
