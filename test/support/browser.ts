import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { pathOf } from "./tools.js";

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

/** A chart is one labelled image, so its thousands of marks need no checking. */
export async function violationsOf(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ exclude: ['.chart svg'] }, { resultTypes: ['violations'] })");
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
}
