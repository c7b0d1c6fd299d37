// Takes the pictures of the README and the tutorial. It follows the tutorial's own config and command to get them.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { pathOf } from "../test/support/tools.js";

const WIDTH = 1240;
const executablePath = pathOf("chromium", "chromium-browser");
if (!executablePath) throw new Error("The pictures need Chromium. Install Debian's chromium package.");

/** `folder` holds a finished reproduction, and `fairhc` runs a command there. */
export async function takePictures(folder: string, fairhc: (...words: string[]) => unknown): Promise<void> {
  const tutorial = readFileSync("docs/tutorial.md", "utf8");
  writeFileSync(join(folder, "caps.yaml"), tutorial.split("```yaml\n")[1].split("```")[0]);
  fairhc("run", "caps.yaml", "--results", "tutorial/results", "--reports", "tutorial/reports");
  fairhc(...(/^fairhc (cluster .*)/m.exec(tutorial)?.[1] ?? "").split(" "));

  const browser = await chromium.launch({ executablePath });
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 900 } });
  const open = async (path: string): Promise<void> => {
    await page.goto(pathToFileURL(join(folder, path)).href);
    await page.waitForSelector("html[data-live], .explorer[data-rows]");
  };
  const takeTop = (name: string, height: number): Promise<unknown> =>
    page.screenshot({ path: `docs/${name}.png`, fullPage: true, clip: { x: 0, y: 0, width: WIDTH, height } });

  await open("reports/index.html");
  await takeTop("overview", 720);
  await page.locator('figure:has([data-signal="swap"])').screenshot({ path: "docs/method.png" });
  await open("tutorial/reports/caps.html");
  await takeTop("sweep", 810);
  await open("example-clusters/report.html");
  await takeTop("cluster", 715);
  await browser.close();
}
