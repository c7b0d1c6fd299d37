import { readFileSync, statSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { mean } from "d3-array";
import { beforeAll, describe, expect, test } from "vitest";
import { sha256 } from "../../src/base/files.js";
import { CHROMIUM, expectAccessible, useBrowser } from "../support/browser.js";
import { Folder } from "../support/command.js";
import { peopleRows } from "../support/generate.js";
import { lacks } from "../support/tools.js";

const GROUPS = ["</script><script>throw 1</script>", `"it's" \\ {x}`, "=1+1", "50%_& $' 日本語"];
const ODD_IDS = ["=1+1", 'a,"b"', "<img src=x onerror=alert(1)>", "two\nlines", "-5"];
const OUTLIER = 987654.321;
const rows = peopleRows(200, 0, GROUPS).map((row, at) => [...row, ODD_IDS[at] ?? `p${at}`, at % 7 < 3 ? "<i>" : "k"]);
rows[50][1] = OUTLIER;
rows[9][0] = "?";
const folder = new Folder({ "odd <b>.csv": stringify([["age", "<u>income", "hours", "sex", "who", "k"], ...rows]) });
const run = (command, words) =>
  folder.succeeds([
    command,
    "odd <b>.csv",
    ...`--protected sex --id who --scale standard --features age,<u>income,hours --drop used ${words}`.split(" "),
  ]);
const [FAIR, SIZED] = ["--delta 0.3 --tree ward", "--no-fairness --tree average-linkage --min-size 12"];
const summaryOf = (out) => JSON.parse(folder.read(`${out}/summary.json`));

function dataOf(html) {
  const [, packed] = /id="explorer-data">([^<]*)/.exec(html);
  return JSON.parse(inflateRawSync(Buffer.from(packed, "base64"))).data;
}

beforeAll(async () => {
  await run("cluster", `${FAIR} --clusters 4,6 --out fair`);
  await run("cluster", `${FAIR} --clusters 6 --out fair-6`);
  await run("cluster", `${SIZED} --clusters 2 --out sized`);
  await run("cluster", `${SIZED} --clusters 4 --out sized-4`);
  await run("cluster", "--no-fairness --tree average-linkage --clusters 3 --out plain");
  await run("audit", "--linkage plain/linkage.csv --delta 0.3 --clusters 3 --out tree");
  await run("audit", "--labels k --out labels");
});

test("a page says that it holds ids, and that a lone row's features, which only the folder lists, can be estimated", () => {
  expect(summaryOf("plain").cuts[0].sizes).toContain(1);
  const html = folder.read("plain/report.html");
  expect(html).toContain("the id of every row");
  const { branches } = dataOf(html).outlines[0];
  const axis = dataOf(html).features.findIndex(({ name }) => name === "<u>income");
  const [whole, rest] = [199, 198].map((size) => size * branches.find((each) => each.size === size).means[axis]);
  expect((whole - rest) / OUTLIER).toBeCloseTo(1, 2);
  expect(html).toContain("can estimate a single row's values by subtracting");
  for (const text of [html, JSON.stringify(dataOf(html))]) expect(text).not.toMatch(/987,?654|987,?700|988K/);
  expect(folder.read("plain/report-files/profiles.csv")).toContain(OUTLIER);
});

test.each(["fair", "sized"])("in %s, the children of every branch add up to it", (out) => {
  const [{ branches }] = dataOf(folder.read(`${out}/report.html`)).outlines;
  const parents = branches.filter(({ children }) => children);
  expect(parents.length).toBeGreaterThan(20);
  for (const { counts, children } of parents)
    expect(counts).toEqual(
      counts.map((_, color) => branches[children[0]].counts[color] + branches[children[1]].counts[color]),
    );
});

describe.skipIf(lacks("Chromium", CHROMIUM))("in Chromium", () => {
  const openPage = useBrowser(folder);

  /** As it would arrive by mail, without its folder. */
  function open(out, options = {}) {
    folder.write(`mailed/${out}.html`, folder.read(`${out}/report.html`));
    return openPage(`mailed/${out}`, options, ".explorer.live");
  }

  async function downloaded(page, selector) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
    return readFileSync(await download.path(), "utf8");
  }

  /** Each line's name and size. */
  const linesOf = (page) =>
    page.$$eval(".explorer tbody tr", (lines) =>
      Object.fromEntries(
        lines.map((line) => [line.querySelector("button").textContent, +line.querySelector(".x-size").textContent]),
      ),
    );

  async function moveCut(page, steps) {
    await page.focus(".x-cut input");
    for (let step = 0; step < steps; step++) await page.keyboard.press("ArrowRight");
  }

  test.each(["fair", "tree", "labels"])(
    "%s is on the first screen, silent, offline and accessible: light on a desktop, and dark on a phone",
    async (out) => {
      const { page, complaints } = await open(out);
      const { y, width, height } = await page.locator(".explorer").boundingBox();
      expect([width >= 700, y + height < 900]).toEqual([true, true]);
      expect(await page.textContent("h1")).toMatch(/ of odd <b>\.csv$/);
      expect((await page.locator("th.x-share .x-label").allTextContents()).sort()).toEqual(GROUPS.toSorted());
      await page.locator("tbody .x-name button").first().click();
      await page.$$eval("details", (folds) => folds.map((fold) => fold.toggleAttribute("open", true)));
      await expectAccessible(page);
      expect(complaints).toEqual([]);
    },
  );

  test.each([
    ["fair", "fair-6"],
    ["sized", "sized-4"],
  ])("in %s, the moved cut has the sizes, the variance and the file of %s", async (out, later) => {
    const { page } = await open(out);
    await moveCut(page, 2);
    const [{ sizes, explained_variance }] = summaryOf(later).cuts;
    await expect.poll(() => linesOf(page)).toEqual({ ...sizes });
    expect(await page.textContent("[data-figure=explained] strong")).toBe(`${(100 * explained_variance).toFixed(1)}%`);
    expect(await downloaded(page, ".x-download")).toBe(folder.read(`${later}/assignments.csv`));
  });

  test("the curve's marker and the groups' distances follow the slider, and the distances are a brute force's", async () => {
    const kept = rows.filter((row) => row[0] !== "?");
    const scaled = [0, 1, 2].map((axis) => {
      const values = kept.map((row) => row[axis]);
      const centre = mean(values);
      const spread = Math.sqrt(mean(values, (value) => (value - centre) ** 2));
      return values.map((value) => (value - centre) / spread);
    });
    const distancesIn = (out) => {
      const labels = folder.csv(`${out}/assignments.csv`).flatMap(({ cluster }) => (cluster === "" ? [] : cluster));
      const centreOf = (values, point) => mean(values.filter((_, other) => labels[other] === labels[point]));
      const distanceOf = (point) => Math.hypot(...scaled.map((values) => values[point] - centreOf(values, point)));
      const pointsOf = (group) => [...kept.keys()].filter((point) => kept[point][3] === group);
      return Object.fromEntries(GROUPS.map((group) => [group, mean(pointsOf(group), distanceOf).toPrecision(3)]));
    };
    const { page } = await open("fair");
    const shown = () =>
      page.$eval(".x-aids", (aids) => {
        const marker = aids.querySelector(".x-marker").getAttribute("x1");
        const curve = aids.querySelector(".x-line-0 polyline").getAttribute("points").split(" ");
        return {
          marked: curve.findIndex((point) => Math.abs(Number.parseFloat(point) - marker) < 0.1) + 1,
          distances: Object.fromEntries(
            Array.from(aids.querySelectorAll("dt"), (name) => [name.title, name.nextSibling.textContent]),
          ),
        };
      });
    expect(await shown()).toEqual({ marked: 4, distances: distancesIn("fair") });
    await moveCut(page, 2);
    await expect.poll(shown).toEqual({ marked: 6, distances: distancesIn("fair-6") });
  });

  test("the headline and the tables with their downloads follow the slider, there and back", async () => {
    const [{ page, complaints }, later] = [await open("fair"), (await open("fair-6")).page];
    for (const each of [page, later]) await each.click("text=to take away");
    const fileOf = (name) => downloaded(page, `a[download="${name}"]`);
    const [first, firstProfiles] = [await page.innerText(".lead"), await fileOf("profiles.csv")];
    await moveCut(page, 2);
    await expect.poll(() => page.innerText(".lead")).toBe(await later.innerText(".lead"));
    const groupsTable = (each) => each.innerText('section[aria-label^="The groups in"]');
    expect(await groupsTable(page)).toBe(await groupsTable(later));
    expect(await fileOf("clusters.csv")).toBe(folder.read("fair-6/report-files/clusters.csv"));
    expect(await fileOf("clusters.tex")).toContain("6 clusters");
    const profiles = parse(await fileOf("profiles.csv"), { columns: true });
    expect(profiles.map(({ cluster, rows, age }) => [cluster, rows, Number(age)])).toEqual(
      folder
        .csv("fair-6/report-files/profiles.csv")
        .filter(({ rows }) => rows >= 5)
        .map(({ cluster, rows, age }) => [cluster, rows, Number(Number(age).toFixed(1))]),
    );

    await page.locator(".x-cut input").fill("3");
    await expect.poll(() => page.innerText(".lead")).toBe(first);
    expect(await fileOf("profiles.csv")).toBe(firstProfiles);
    expect(complaints).toEqual([]);
  });

  test("an audit's headline says at each cut whether chance explains the unfairness", async () => {
    await run("audit", "--linkage plain/linkage.csv --delta 0.3 --clusters 9 --out tree-9");
    const [{ page }, later] = [await open("tree"), (await open("tree-9")).page];
    await moveCut(page, 6);
    await expect.poll(() => page.innerText(".lead")).toBe(await later.innerText(".lead"));
    expect(await page.innerText(".lead")).toMatch(
      /^\d of the 9 clusters break.*\nChance (could|does not) explain this/,
    );
  });

  test("of over 100 clusters, the unfair ones come first, however small they are", async () => {
    const fair = Array.from({ length: 110 * 6 }, (_, row) => [`fair ${row % 110}`, "FM"[Math.floor(row / 110) % 2]]);
    const unfair = [...Array(2).fill(["women", "F"]), ...Array(3).fill(["men", "M"])];
    folder.write("many.csv", stringify([["team", "sex"], ...fair, ...unfair]));
    await folder.succeeds("audit many.csv --protected sex --labels team --delta 0.2 --out many");
    const { page } = await open("many");
    const names = await page.locator("tbody .x-name button").allTextContents();
    expect([names.length, ...names.slice(0, 2)]).toEqual([100, "men", "women"]);
    expect(await page.textContent(".explorer")).toContain("the 2 outside the bounds come first");
    expect(await page.textContent("[data-figure=largest]")).toContain("2 rows in the smallest");
  });

  test("long ids stay distinct, and long names do not widen the page or push the table's numbers off it", async () => {
    const long = (text) => `${"a_name_without_any_space".repeat(3)}${text}`.replaceAll("_", "");
    const idOf = (row) => (row < 6 ? long(row) : `${"x".repeat(300)}${row}${"x".repeat(300)}`);
    const people = Array.from({ length: 12 }, (_, row) => [
      idOf(row),
      row ** 2,
      long(row < 5),
      long(row < 6 ? "A" : "B"),
    ]);
    folder.write("long.csv", stringify([["who", long("size"), long("group"), "team"], ...people]));
    await folder.succeeds(`audit long.csv --protected ${long("group")} --labels team --id who --delta 0.2 --out long`);
    for (const width of [1280, 390]) {
      const { page } = await open("long", { viewport: { width, height: 800 } });
      const names = page.locator("tbody .x-name button");
      for (const labels of [names, page.locator("th.x-share .x-label")]) {
        const texts = await labels.allTextContents();
        expect([new Set(texts).size, ...texts]).toEqual([
          2,
          ...Array(2).fill(expect.stringMatching(/^.{17,19}….{17,19}$/)),
        ]);
      }
      for (const [line, id] of [/^[a-z]{60}\d$/, /^x+…x+ \(row \d+\)$/].entries()) {
        await names.nth(line).click();
        await expect.poll(() => page.locator(".x-details code").first().textContent()).toMatch(id);
        expect(new Set(await page.locator(".x-details code").allTextContents()).size).toBe(3);
        expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(width);
      }
      const share = await page.locator("tbody .x-share").first().boundingBox();
      expect(share.x + share.width).toBeLessThan(width);
    }
  });

  test("on a phone the details cover no row, and one button closes every opened cluster", async () => {
    const { page } = await open("fair", { viewport: { width: 390, height: 700 } });
    await moveCut(page, 16);
    for (let opened = 0; opened < 3; opened++) await page.locator('[aria-expanded="false"]').first().click();
    await page.$eval(".x-scroller", (table) => table.scrollIntoView());
    const [table, details] = [
      await page.locator(".x-scroller").boundingBox(),
      await page.locator(".x-details").boundingBox(),
    ];
    expect(details.y).toBeGreaterThanOrEqual(table.y + table.height);
    expect(details.y + details.height).toBeLessThan(700);
    expect(await page.locator(".x-part").count()).toBe(6);
    await page.click("text=Close all");
    await expect.poll(() => page.locator(".x-part, .x-details.picked").count()).toBe(0);
  });

  test("a cluster shows its shares, means and typical member, and opens by keyboard down to a fairlet", async () => {
    const { page } = await open("fair");
    const assigned = folder.csv("fair/assignments.csv");
    const members = rows.filter((_, row) => assigned[row].cluster === "1");
    const meanOf = (some, measure) => some.reduce((sum, row) => sum + measure(row), 0) / some.length;
    const line = page.locator("tbody tr", { has: page.locator('button[title="1"]') });
    const [{ name }] = summaryOf("fair").colors;
    const share = meanOf(members, (row) => +(row[3] === name));
    expect(await line.locator(".x-share").first().textContent()).toBe(`${(100 * share).toFixed(1)}%`);
    const centre = [0, 1, 2].map((axis) => meanOf(members, (row) => row[axis]));
    expect(await line.locator(".x-heat").allTextContents()).toContain(centre[0].toFixed(1));

    const paints = await page.$$eval("tbody .x-heat", (cells) =>
      cells.map((cell) => getComputedStyle(cell).backgroundColor),
    );
    expect(new Set(paints).size).toBeGreaterThan(4);

    const kept = rows.toSpliced(9, 1);
    const variances = centre.map(
      (_, axis) => meanOf(kept, (row) => row[axis] ** 2) - meanOf(kept, (row) => row[axis]) ** 2,
    );
    const distanceOf = (row) => centre.reduce((sum, mean, axis) => sum + (row[axis] - mean) ** 2 / variances[axis], 0);
    await page.press('button[title="1"]', "Enter");
    await expect
      .poll(() => page.locator(".x-details code").first().textContent())
      .toBe(members.sort((a, b) => distanceOf(a) - distanceOf(b))[0][4]);
    const lines = await linesOf(page);
    expect(lines["1.1"] + lines["1.2"]).toBe(members.length);

    for (let depth = 0; depth < 30 && (await page.locator("button:focus[aria-expanded]").count()); depth++) {
      await page.keyboard.press("Tab");
      await page.keyboard.press("Enter");
    }
    await expect.poll(() => page.textContent(".x-details")).toMatch("It is a fairlet");
    await page.click('button[title="1"]');
    await expect.poll(async () => Object.keys(await linesOf(page))).toEqual([..."0123"]);
  });

  test("the other tree is one click away, and an audit's page has its summary's counts", async () => {
    const { page } = await open("tree");
    const { unfair_clusters, fair_tree, cut } = summaryOf("tree");
    expect(await page.textContent("[data-figure=unfair] strong")).toBe(`${unfair_clusters} of 3`);
    expect(await page.locator("tbody .x-share.x-bad").count()).toBe(cut.flatMap(({ breaches }) => breaches).length);
    await page.click("text=Our fair tree");
    await expect.poll(() => page.textContent("[data-figure=unfair] strong")).toBe("0 of 3");
    expect(await page.textContent("[data-figure=explained] strong")).toBe(
      `${(100 * fair_tree.explained_variance).toFixed(1)}%`,
    );
  });

  test("without JavaScript there is the same picture", async () => {
    const [still, live] = [await open("fair", { javaScriptEnabled: false }), await open("fair")];
    expect(await still.page.locator(".x-merge").count()).toBe(3);
    // The browser draws its own after a move there and back.
    await moveCut(live.page, 9);
    await live.page.locator(".x-cut input").fill("3");
    await expect.poll(() => live.page.innerText(".x-scroller")).toBe(await still.page.innerText(".x-scroller"));
  });

  test("a mailed page still gives its tables and charts, where names stay text", async () => {
    const { page } = await open("fair");
    await page.click("text=to take away");
    await page.waitForSelector("html[data-live]", { timeout: 120_000 });
    for (const name of ["audit.tex", "clusters.csv", "choice.vl.json"])
      expect((await downloaded(page, `a[download="${name}"]`)).trim()).toBe(
        folder.read(`fair/report-files/${name}`).trim(),
      );
    expect(await downloaded(page, 'a[download="sizes.svg"]')).toMatch(/^<svg .*role-mark/s);
    expect(folder.read("fair/report-files/clusters.csv")).toContain(",'=1+1,");
  });

  test("rows that would make the page too heavy are left out, and it gives the command", async () => {
    const idOf = (row) => Array.from({ length: 100 }, (_, part) => sha256(`${row} ${part}`)).join("");
    folder.write(
      "heavy.csv",
      stringify([["a", "b", "c", "sex", "who"], ...peopleRows(600).map((row, at) => [...row, idOf(at)])]),
    );
    await folder.succeeds("cluster heavy.csv --protected sex --clusters 3 --id who --out heavy");
    expect(statSync(folder.path("heavy/report.html")).size).toBeLessThan(3e6);
    const { page } = await open("heavy");
    await moveCut(page, 2);
    await expect
      .poll(() => page.textContent(".x-command pre"))
      .toBe("fairhc cluster heavy.csv --protected sex --id who --out heavy --clusters 3,5");
    expect(await page.textContent("main")).toContain("the id of each typical member");
  });
});
