import { readdirSync, readFileSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { stringify } from "csv-stringify/sync";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { PEOPLE_HEADER, peopleRows } from "../support/generate.js";
import { storeMockReproduction } from "../support/paper-results.js";
import { lacks, pathOf } from "../support/tools.js";

const ODD = [
  "</script><script>throw 1</script>",
  `"it's" \\ {x}`,
  "a.b[0]",
  "50%_& $' #^~",
  "=1+1",
  "日本語 Ελληνικά",
  "[*]",
  "constructor",
];
const folder = new Folder({
  "odd <b>.csv": stringify([PEOPLE_HEADER, ...peopleRows(320, 0, ODD)]),
  "odd.yaml": JSON.stringify({
    title: ODD.join(" "),
    datasets: ODD.map((name) => ({ name, file: "odd <b>.csv", protected: "sex" })),
    sizes: 80,
    seeds: 2,
    alpha: [0.1, 0.125, 0.25, 1],
    epsilon: [0, 0.01, 1],
  }),
  "methods.yaml":
    "datasets: [CensusGender, BankAge]\nsizes: 60\nseeds: 2\nsearch: [random, guided]\nobjectives: [value, revenue]",
  "arms.yaml": JSON.stringify({
    datasets: ["CensusGender", "BankAge"],
    sizes: 60,
    seeds: 2,
    objectives: ["value", "cost"],
    methods: ODD.map((name, at) => ({ name, search: ["random", "flow", "guided"][at % 3] })),
  }),
});
const PAGES = [
  "reports/synthetic/arms",
  "reports/index",
  "reports/table-3",
  "reports/swaps",
  "reports/runtime",
  "reports/unfairness",
  "reports/odd",
  "reports/synthetic/methods",
  "out/report",
];
const filesEnding = (ending) => readdirSync(folder.root, { recursive: true }).filter((name) => name.endsWith(ending));

beforeAll(async () => {
  await storeMockReproduction(folder.path("results"));
  await folder.succeeds("run odd.yaml");
  await Promise.all([
    folder.succeeds("run methods.yaml arms.yaml --synthetic"),
    folder.succeeds(["cluster", "odd <b>.csv", "--protected", "sex", "--out", "out"]),
  ]);
});

test("every page is under 3 MB, and every file that it links to is there", () => {
  for (const page of filesEnding(".html")) {
    expect(statSync(folder.path(page)).size).toBeLessThan(3e6);
    const markup = folder.read(page).split('<script type="application/json"')[0];
    for (const [, link] of markup.matchAll(/<a [^>]*href="([^"#]+)"/g))
      expect(folder.has(`${page}/../${decodeURIComponent(link)}`), link).toBe(true);
  }
});

test("users' names stay text in spreadsheets and specs", () => {
  expect(new Set(folder.csv("results/odd/trials.csv").map(({ dataset }) => dataset))).toEqual(
    new Set(ODD.map((name) => name.replace(/^=/, "'="))),
  );
  expect(folder.read("out/report-files/clusters.csv")).toContain(",'=1+1,");
  const spec = JSON.parse(folder.read("reports/odd-files/ratio_final-value-by-alpha.vl.json"));
  expect(new Set(spec.data.values.map(({ dataset }) => dataset))).toEqual(new Set(ODD));
});

test.skipIf(lacks("pdfLaTeX", pathOf("pdflatex")))("every LaTeX table compiles, and fits an article page", async () => {
  const inputs = filesEnding(".tex").map((name) => `\\input{${name}}\\clearpage`);
  expect(inputs.length).toBeGreaterThan(30);
  folder.write(
    "all.ltx",
    `\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n${inputs.join("\n")}\n\\end{document}`,
  );
  const { status, stdout } = await folder.spawn("pdflatex", ["-halt-on-error", "-no-shell-escape", "all.ltx"]).ended;
  expect(status, stdout.slice(-800)).toBe(0);
  expect(stdout.match(/^(Overfull|LaTeX Warning: Float too large).*/gm)).toBeNull();
});

const executablePath = pathOf("chromium", "chromium-browser");

describe.skipIf(lacks("Chromium", executablePath))("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  async function open(name, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
    const address = pathToFileURL(folder.path(`${name}.html`)).href;
    const complaints = [];
    page.on("console", (message) => complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => request.url() === address || complaints.push(request.url()));
    await page.goto(address);
    if (options.javaScriptEnabled !== false) await page.waitForSelector("html[data-live]", { timeout: 120_000 });
    return { page, complaints };
  }

  async function expectMarksInEveryChart(page) {
    const marks = await page.$$eval(".chart", (charts) =>
      charts.map((chart) => chart.querySelectorAll(".role-mark path[d]").length),
    );
    expect(marks.length).toBeGreaterThan(1);
    expect(marks).not.toContain(0);
  }

  async function violationsOf(page) {
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run()");
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)}`);
  }

  test.each(PAGES)(
    "%s is silent, offline, drawn and accessible: light on a desktop, and dark on a phone",
    async (name) => {
      const { page, complaints } = await open(name);
      await expectMarksInEveryChart(page);
      expect(await violationsOf(page)).toEqual([]);
      await page.setViewportSize({ width: 360, height: 700 });
      await page.emulateMedia({ colorScheme: "dark" });
      expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
      expect(await violationsOf(page)).toEqual([]);
      expect(complaints).toEqual([]);
      await page.close();
    },
  );

  test("charts show without JavaScript", async () => {
    await expectMarksInEveryChart((await open("reports/index", { javaScriptEnabled: false })).page);
  });

  test("the filter and the tooltip work, and show users' names as text", async () => {
    const { page, complaints } = await open("reports/odd");
    expect(await page.textContent("h1")).toBe(ODD.join(" "));
    const marks = page.locator(".chart").first().locator(".mark-symbol.role-mark path");
    const all = await marks.count();
    for (const name of ODD) {
      await page.locator("select").first().selectOption(name);
      await expect.poll(() => marks.count()).toBe(all / ODD.length);
      await marks.last().hover({ force: true });
      await expect.poll(() => page.textContent("#vg-tooltip-element.visible")).toContain(name);
    }
    expect(complaints).toEqual([]);
  });

  test.each(["reports/index", "out/report"])("on %s, the slider moves the cut, by keyboard", async (name) => {
    const { page } = await open(name);
    const bars = page.locator('[data-chart="tree-fair"] .mark-rect.role-mark').last().locator("path");
    const clusters = async () => new Set(await bars.evaluateAll((paths) => paths.map((path) => path.getBBox().x))).size;
    await page.focus("input[type=range]");
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await expect.poll(clusters).toBe(3);
    expect(await page.textContent("output")).toBe("3");
  });

  test("the overview's first screen has the claims and the map, whose squares lead to their cells and seeds", async () => {
    const { page } = await open("reports/index");
    expect(await page.locator(".claims .badge").count()).toBe(3);
    expect(await page.locator("a.square").count()).toBe(216);
    const map = await page.locator(".map").boundingBox();
    expect(map.y + map.height).toBeLessThan(800);
    await page.locator("a.square").first().click();
    await page.click("td:target summary");
    expect(await page.innerText("td:target")).toMatch(/seed 0: .*seed 4: .*88.17 ± 0.76/s);
  });

  test("a page mailed without its folder still gives its files", async () => {
    folder.write("mailed/page.html", folder.read("out/report.html"));
    const { page } = await open("mailed/page");
    for (const name of ["audit.tex", "clusters.csv", "worst-share.vl.json", "tree-fair.svg"]) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`a[download="${name}"]`)]);
      const content = readFileSync(await download.path(), "utf8");
      if (name.endsWith(".svg")) expect(content).toMatch(/^<svg .*role-mark/s);
      else expect(content.trim()).toBe(folder.read(`out/report-files/${name}`).trim());
    }
  });
});
