import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { stringify } from "csv-stringify/sync";
import puppeteer from "puppeteer-core";
import { beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, expectAccessible, useBrowser } from "../support/browser.js";
import { Folder } from "../support/command.js";
import { PEOPLE_HEADER, peopleCsv, peopleRows } from "../support/generate.js";
import { sum } from "../support/naive.js";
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
const TWO = ["north", "south"].map((name) => ({ name, file: `${name}.csv`, protected: "sex" }));
const config = (settings) => JSON.stringify({ datasets: TWO, sizes: 60, seeds: 2, ...settings });
const CONFIGS = {
  odd: config({
    title: ODD.join(" "),
    datasets: ODD.map((name) => ({ name, file: "odd <b>.csv", protected: "sex" })),
    sizes: 48,
    alpha: [0.1, 0.125, 0.25, 1],
  }),
  arms: config({
    objectives: ["value", "cost"],
    balance: "1:3",
    methods: [
      ...ODD.map((name, at) => ({ name, search: ["random", "flow", "quadtree"][at % 3] })),
      { name: "plain", tree: "plain" },
    ],
  }),
  caps: config({ alpha: [0.5, 0.6, 0.75, 0.9], objectives: ["value", "revenue"], search: ["random", "quadtree"] }),
  "two-way": config({ sizes: [30, 60, 120], epsilon: [0, 1] }),
  fixed: config({ objectives: ["value", "revenue"] }),
  entered: config({
    objectives: ["value", "revenue", "cost"],
    datasets: TWO[0],
    methods: [{ name: "nothing", module: "nothing.mjs" }, { name: "paper" }],
  }),
};
const folder = new Folder({
  "odd <b>.csv": stringify([PEOPLE_HEADER, ...peopleRows(320, 0, ODD)]),
  "north.csv": peopleCsv(120),
  "south.csv": peopleCsv(120, 1),
  "nothing.mjs": "export default ({ points }) => ({ fairlets: points.map(() => 0) });",
  "edited.yaml": readFileSync("experiments/table-2.yaml", "utf8").replace("seeds: 5", "seeds: 2"),
  ...Object.fromEntries(Object.entries(CONFIGS).map(([name, text]) => [`${name}.yaml`, text])),
});
const PAGES = ["index", "table-3", "swaps", "runtime", "unfairness", "odd", "arms", "fixed"].map(
  (name) => `reports/${name}`,
);
const leadOf = (name) => /<p class="lead">(.*?)<\/p>/.exec(folder.read(`reports/${name}.html`))[1];
const filesEnding = (ending) => readdirSync(folder.root, { recursive: true }).filter((name) => name.endsWith(ending));

beforeAll(async () => {
  await storeMockReproduction(folder.path("results"), [folder.path("edited.yaml")]);
  await folder.succeeds(["run", ...Object.keys(CONFIGS).map((name) => `${name}.yaml`), "--allow-code"]);
});

test("a method that puts every point in one fairlet scores as a random tree, and wins nothing", () => {
  const rows = folder.csv("results/entered/trials.csv").filter(({ method }) => method === "nothing");
  expect(rows).toHaveLength(6);
  for (const row of rows) expect(Number(row.ratio_audited)).toBeCloseTo(Number(row.ratio_random), 10);
  expect(Number(rows[0].ratio_flat)).toBeGreaterThan(1.1);
  expect(leadOf("entered")).toMatch(/is that of “nothing” in place of “paper”: −/);
});

test("an edited config of the paper's keeps its table and the published figures, and says why it has no verdict", () => {
  expect(leadOf("edited")).toMatch(/^There is no verdict, because this run has 2 seeds/);
  const cell = /id="cell-2-value-CensusGender-initial-400".*?<\/td>/s.exec(folder.read("reports/edited.html"))[0];
  expect(cell).toMatch(/class="missing".*<summary[^>]*>\d\d\.\d\d ± .*88.17 ± 0.76/s);
});

test("the overview lists the newest page first, with its headline, and drops one whose results are deleted", async () => {
  const own = new Folder({ "north.csv": peopleCsv(40), "a.yaml": config({ datasets: TWO[0], sizes: 30 }) });
  const listed = () =>
    Array.from(own.read("reports/index.html").matchAll(/<li><a href="(\w).html"/g), ([, name]) => name);
  for (const name of "bca") await own.succeeds(`run a.yaml --set name=${name}`);
  expect(listed()).toEqual([..."acb"]);
  expect(own.read("reports/index.html")).toContain("The fair tree has ");
  rmSync(own.path("results/c"), { recursive: true });
  await own.succeeds("report a.yaml");
  expect([listed(), own.has("reports/c.html")]).toEqual([[..."ab"], true]);
});

test("every page is under 3 MB, and every file that it links to is there", () => {
  for (const page of filesEnding(".html")) {
    expect(statSync(folder.path(page)).size).toBeLessThan(3e6);
    const markup = folder.read(page).split('<script type="text/plain"')[0];
    for (const [, link] of markup.matchAll(/<a [^>]*href="([^"#]+)"/g))
      expect(folder.has(`${page}/../${decodeURIComponent(link)}`), link).toBe(true);
  }
});

test("users' names stay text in spreadsheets and specs", () => {
  expect(new Set(folder.csv("results/odd/trials.csv").map(({ dataset }) => dataset))).toEqual(
    new Set(ODD.map((name) => name.replace(/^=/, "'="))),
  );
  expect(folder.read("reports/arms-files/methods-value.csv")).toContain("\n'=1+1,");
  const spec = JSON.parse(folder.read("reports/odd-files/ratio_audited.vl.json"));
  expect(new Set(Object.values(spec.datasets).flatMap((values) => values.map(({ dataset }) => dataset)))).toEqual(
    new Set(ODD),
  );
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

describe.skipIf(lacks("Chromium", CHROMIUM))("in Chromium", () => {
  const open = useBrowser(folder);

  async function expectMarksInEveryChart(page) {
    const marks = await page.$$eval(".chart:not([hidden] *)", (charts) =>
      charts.map((chart) => chart.querySelectorAll(".role-mark path[d]").length),
    );
    expect(marks.length).toBeGreaterThan(1);
    expect(marks).not.toContain(0);
  }

  test.each(PAGES)(
    "%s is silent, offline, drawn and accessible: light on a desktop, and dark on a phone",
    async (name) => {
      const { page, complaints } = await open(name);
      await page.$$eval(".fold", (folds) => folds.map((fold) => fold.toggleAttribute("open", true)));
      await expectMarksInEveryChart(page);
      await expectAccessible(page);
      expect(complaints).toEqual([]);
      await page.close();
    },
  );

  test("charts show without JavaScript", async () => {
    for (const name of ["index", "caps", "arms"])
      await expectMarksInEveryChart((await open(`reports/${name}`, { javaScriptEnabled: false })).page);
  });

  /** Checks the rule for the first screen, and returns the text that the answer's charts and table show there. */
  async function firstScreenOf(name) {
    const { page, complaints } = await open(`reports/${name}`);
    const lead = await page.textContent(".lead");
    expect(lead.split(/(?<=\.) /).length, lead).toBe(1);
    expect((await page.locator(".answer .chart").first().boundingBox()).y).toBeLessThanOrEqual(600);
    expect(
      await page.$$eval(".answer :is(.chart, .scroller)", (all) =>
        all.some((each) => each.scrollWidth > each.clientWidth),
      ),
    ).toBe(false);
    expect(await page.evaluate("document.documentElement.scrollHeight")).toBeLessThanOrEqual(3000);
    expect(complaints).toEqual([]);
    const texts = (selector) => page.locator(`.answer ${selector}:visible`).allTextContents();
    return { page, lead, texts };
  }

  test("one number: a panel for each dataset, a row for each objective, labelled lines, and the infeasible shaded", async () => {
    const { page, lead, texts } = await firstScreenOf("caps");
    expect(lead).toMatch(/^The largest effect on the value/);
    expect(await texts(".role-title-text text")).toEqual(["north", "south"]);
    expect((await texts(".role-axis-title text")).filter((title) => title.includes("%"))).toEqual(
      ["Value", "Revenue"].map((objective) => `${objective}% of plain linkage's`),
    );
    expect((await texts(".role-mark text")).filter((text) => text !== "infeasible").sort()).toEqual(
      ["quadtree", "random (the paper's)"].flatMap((label) => [label, label]),
    );
    expect(await page.locator(".answer .mark-line.role-mark path").count()).toBe(8);
    expect(await page.locator(".answer .mark-rect.role-mark path").count()).toBe(4);

    await page.selectOption("[data-menu=measure]", { label: "Variance explained, at 10 clusters" });
    await expect
      .poll(() => texts(".role-axis-title text"))
      .toContainEqual(expect.stringMatching(/^Variance explained/));
    expect(await texts(".role-mark text")).toContain("plain average linkage");
    expect(await texts(".table-title")).toEqual(
      [/effect/, /^Variance.*value/, /^Variance.*revenue/].map((each) => expect.stringMatching(each)),
    );
  });

  test("two numbers: a line for each value of the second, and for sizes, time too", async () => {
    const { lead, texts } = await firstScreenOf("two-way");
    expect(lead).toMatch(/^The largest effect/);
    expect((await texts(".effects tbody th")).sort()).toEqual([
      "the sample size from its least to its greatest",
      "ε from 0 to 1",
    ]);
    expect(new Set(await texts(".role-mark text"))).toEqual(new Set(["ε = 0", "ε = 1"]));
    expect(await texts(".role-axis-title text")).toContainEqual(expect.stringMatching(/^Seconds/));
  });

  test("only methods: four effects and the rest folded, their gaps, and a grid with the fair ones ranked", async () => {
    const { page, texts } = await firstScreenOf("arms");
    expect(await texts(".effects tbody th")).toHaveLength(4);
    const grid = page.locator("#methods-value ~ .scroller");
    const rows = await grid.locator("tbody th").allTextContents();
    expect(new Set(rows.slice(1, ODD.length + 1))).toEqual(new Set(ODD));
    expect(rows.slice(ODD.length + 1, ODD.length + 3)).toEqual([
      expect.stringMatching(/break the constraint/),
      "plain",
    ]);
    const means = await grid
      .locator("tr:has(td)")
      .evaluateAll((all) => all.map(({ cells }) => +cells[1].textContent + +cells[2].textContent));
    expect(means.slice(0, ODD.length)).toEqual(means.slice(0, ODD.length).sort((first, second) => second - first));
    expect((await texts(".chart-title")).join()).toMatch(/Value.*Cost.*Variance explained by 10 clusters/);
  });

  test("nothing: the figures for each dataset", async () => {
    const { texts } = await firstScreenOf("fixed");
    expect(await texts("tbody th")).toEqual(["north", "south"]);
    expect(await texts("thead th")).toEqual(expect.arrayContaining(["Value (%)", "Revenue (%)", "Seconds"]));
  });

  test("tooltips show users' names as text", async () => {
    const { page, complaints } = await open("reports/odd");
    expect(await page.textContent("h1")).toBe(ODD.join(" "));
    const panels = page.locator(".answer .mark-symbol.role-mark");
    for (const [at, name] of ODD.entries()) {
      await panels.nth(at).locator("path").first().hover({ force: true });
      await expect.poll(() => page.textContent("#vg-tooltip-element.visible")).toContain(name);
    }
    expect(complaints).toEqual([]);
  });

  test("the menu of datasets filters the paper's charts", async () => {
    const { page } = await open("reports/table-3");
    const marks = page.locator(".chart").first().locator(".mark-symbol.role-mark path");
    const all = await marks.count();
    await page.locator("select").first().selectOption("BankAge");
    await expect.poll(() => marks.count()).toBe(all / 4);
  });

  test("the slider moves the cut, by keyboard", async () => {
    const { page } = await open("reports/fixed");
    await page.click("text=What fairness does");
    await page.waitForSelector("input[type=range]:enabled");
    const bars = page.locator('[data-chart="tree-fair"] .mark-rect.role-mark').last().locator("path");
    const clusters = async () => new Set(await bars.evaluateAll((paths) => paths.map((path) => path.getBBox().x))).size;
    await page.focus("input[type=range]");
    for (const key of ["Home", "ArrowRight", "ArrowRight"]) await page.keyboard.press(key);
    await expect.poll(clusters).toBe(3);
    expect(await page.textContent("output")).toBe("3");
  });

  test("the overview opens on its answer and the claims, has Figure 1 within two screens, and its map leads to cells and seeds", async () => {
    const { page } = await open("reports/index");
    expect(await page.locator(".claims .badge").count()).toBe(3);
    expect(await page.locator("a.square").count()).toBe(216);
    const figure = await page.locator('[data-chart="runtime"]').boundingBox();
    expect(figure.y + figure.height).toBeLessThan(1800);
    const targets = await page.$$eval("nav a", (links) =>
      links.map(({ hash }) => Boolean(document.querySelector(hash))),
    );
    expect(new Set(targets)).toEqual(new Set([true]));
    expect(await page.locator("a.square.misprint").count()).toBe(2);
    expect(await page.locator("#differing + ul li").count()).toBe(await page.locator("a.square.differs").count());
    expect(await page.innerText("#table-2 ~ .scroller")).toMatch(
      /^\s*Sample size, in points.*CensusGender\s+ours\s+initial\s+paper/s,
    );
    await page.locator("a.square").first().click();
    await page.click("td:target summary");
    expect(await page.innerText("td:target")).toMatch(/seed 0: .*seed 4: .*88.17 ± 0.76/s);
  });

  const triangles = (page, id = "method-fairlets") =>
    page.$$eval(`[data-chart="${id}"] .mark-line.role-mark path`, (paths) =>
      paths.map((path) => path.getTotalLength()),
    );

  test("the method's slider moves the fairlets and the tree, and without JavaScript both of its ends are there", async () => {
    const { page, complaints } = await open("reports/index");
    const stateOf = async () => [
      Math.round(sum(await triangles(page))),
      await page.textContent('[data-chart="method-tree"] .role-mark text'),
    ];
    const last = await stateOf();
    await page.focus("[data-signal=swap]");
    await page.keyboard.press("Home");
    await expect.poll(stateOf).not.toEqual(last);
    const first = await stateOf();
    expect(await triangles(page)).toHaveLength(12);
    expect([first[0] > 2 * last[0], first[1] === last[1], complaints]).toEqual([true, false, []]);

    const { page: still } = await open("reports/index", { javaScriptEnabled: false });
    const lengths = await Promise.all(["method-fairlets-start", "method-fairlets"].map((id) => triangles(still, id)));
    expect(sum(lengths[0]) / first[0]).toBeCloseTo(1, 1);
    expect(sum(lengths[1]) / last[0]).toBeCloseTo(1, 1);
  });

  const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

  test("on a phone, every square of the map leads to a cell that is in view beside its row's heading", async () => {
    const { page } = await open("reports/index", PHONE);
    const hidden = await page.$$eval("a.square", (links) =>
      links.flatMap((link) => {
        link.click();
        const cell = document.querySelector(link.hash);
        const [own, heading, frame] = [cell, cell.parentElement.firstChild, cell.closest(".scroller")].map((each) =>
          each.getBoundingClientRect(),
        );
        const edges = [frame.left, heading.left, heading.right, own.left, own.right, frame.right];
        const isInView =
          edges.every((edge, at) => at === 0 || edge >= edges[at - 1] - 1) && own.top >= 0 && own.bottom <= innerHeight;
        return isInView ? [] : link.hash;
      }),
    );
    expect(hidden).toEqual([]);
  });

  test("on a phone, the panels stack with their own axes, and a tap near a point shows its value", async () => {
    const { page, complaints } = await open("reports/caps", PHONE);
    const titles = await page.locator(".answer .role-axis-title text:visible").allTextContents();
    expect([/^Cap/, /% of/].map((pattern) => titles.filter((title) => pattern.test(title)).length)).toEqual([4, 4]);
    const chart = await page.locator(".answer .chart svg").first().boundingBox();
    expect([chart.x + chart.width <= 390, chart.width > 330]).toEqual([true, true]);
    const point = page.locator(".answer .mark-symbol.role-mark path").first();
    await point.scrollIntoViewIfNeeded();
    const { x, y } = await point.boundingBox();
    await page.touchscreen.tap(x - 15, y);
    await expect.poll(() => page.textContent("#vg-tooltip-element.visible")).toMatch(/north.*0.75.*Mean.*%/s);
    const tooltip = await page.locator("#vg-tooltip-element").boundingBox();
    expect([tooltip.x >= 0, tooltip.x + tooltip.width <= 390]).toEqual([true, true]);
    expect(complaints).toEqual([]);
  });

  const downloaded = async (page, name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`a[download="${name}"]`)]);
    return readFileSync(await download.path(), "utf8");
  };

  test("the menu changes the effects, the chart, the numbers and their files, and a reload keeps it and the open folds", async () => {
    const { page } = await open("reports/arms");
    await page.selectOption("[data-menu=measure]", { label: "Time to build the tree" });
    await page.click("text=The data");
    await page.waitForFunction("history.state?.folds.includes(true)");
    await page.reload();
    await page.waitForSelector("html[data-live]");
    expect(await page.isVisible("#datasets")).toBe(true);
    expect(await page.locator(".effects thead:visible").textContent()).toContain("Seconds");
    expect(await downloaded(page, "effects-fair_seconds.csv")).toMatch(/^setting,.*p_holm\nmethod,.*,fair_seconds,/);
    expect(await downloaded(page, "fair_seconds-cost.tex")).toMatch(/Seconds, of the cost tree.*standard deviation/s);
    expect(await downloaded(page, "gaps-fair_seconds-fair_seconds-value.svg")).toMatch(/^<svg .*role-mark/s);
  });

  test("a downloaded spec has the chosen dataset, Figure 1 has its numbers, and the overview has few tab stops", async () => {
    const { page } = await open("reports/table-3");
    await page.locator("select").first().selectOption("BankAge");
    expect(JSON.parse(await downloaded(page, "table-3-final.vl.json")).params).toContainEqual({
      name: "dataset",
      value: "BankAge",
    });
    expect(await downloaded(page, "table-3.csv")).toContain(",misprint\n");
    const overview = (await open("reports/index")).page;
    expect(await overview.locator("#runtime-numbers ~ .scroller tbody tr").count()).toBeGreaterThan(3);
    const stops = await overview.$$eval(
      "a, summary, select, input, [tabindex]",
      (all) => all.filter((each) => each.tabIndex >= 0 && each.checkVisibility()).length,
    );
    expect(stops).toBeLessThan(120);
  });

  test("a page mailed without its folder still gives its files", async () => {
    folder.write("mailed/page.html", folder.read("reports/arms.html"));
    const { page } = await open("mailed/page");
    for (const name of ["methods-value.tex", "effects.csv", "gaps-value.vl.json", "gaps-value.svg"]) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`a[download="${name}"]`)]);
      const content = readFileSync(await download.path(), "utf8");
      if (name.endsWith(".svg")) expect(content).toMatch(/^<svg .*role-mark/s);
      else expect(content.trim()).toBe(folder.read(`reports/arms-files/${name}`).trim());
    }
  });
});

const FIREFOX = pathOf("firefox-esr", "firefox");

// Playwright drives only its own build of Firefox, so Puppeteer drives Debian's.
test.skipIf(lacks("Firefox", FIREFOX))(
  "each kind of page opens in Firefox, draws its charts, and follows its controls",
  async () => {
    await folder.succeeds("cluster north.csv --protected sex --out clustered");
    await folder.succeeds("audit north.csv --protected sex --linkage clustered/linkage.csv --out audited");
    const browser = await puppeteer.launch({ browser: "firefox", executablePath: FIREFOX, timeout: 120_000 });
    try {
      const page = await browser.newPage();
      const errors = [];
      page.on("pageerror", (error) => errors.push(error.message));
      page.setDefaultTimeout(120_000);
      const kinds = ["index", "table-3", "arms", "fixed", "caps"].map((name) => `reports/${name}`);
      for (const name of ["clustered", "audited"]) {
        await page.goto(`${pathToFileURL(folder.path(`${name}/report.html`)).href}#clusters=3`);
        await page.waitForSelector('.explorer[data-rows="true"]');
        expect(await page.$$(".x-cluster")).toHaveLength(3);
      }
      for (const name of kinds) {
        await page.goto(pathToFileURL(folder.path(`${name}.html`)).href);
        await page.waitForSelector("html[data-live]");
        const marks = await page.$$eval(".chart > div", (charts) =>
          charts.map((chart) => chart.querySelectorAll(".role-mark path").length),
        );
        expect(Math.min(...marks, marks.length), name).toBeGreaterThan(0);
      }
      await page.select("[data-menu=measure]", "1");
      await page.waitForSelector('[data-chart="explained_variance"] .role-mark');
      expect(await page.evaluate("location.search")).toMatch(/measure=Variance/);
      expect(errors).toEqual([]);
    } finally {
      await browser.close();
    }
  },
  300_000,
);
