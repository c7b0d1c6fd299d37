import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { groups, mean, range, sum } from "d3-array";
import { beforeAll, describe, expect, test } from "vitest";
import { createRandom } from "../../src/base/random.js";
import { formatPercent } from "../../src/base/words.js";
import { Bounds } from "../../src/fairlets/bounds.js";
import { parseDelta } from "../../src/fairlets/constraint.js";
import { describeBreaches } from "../../src/own-data/breaches.js";
import { countedWith } from "../../src/own-data/explorer/blocks.js";
import { formatDescription } from "../../src/own-data/explorer/data.js";
import { CHROMIUM, expectAccessible, useBrowser } from "../support/browser.js";
import { Folder } from "../support/command.js";
import { peopleRows } from "../support/generate.js";
import { lacks } from "../support/tools.js";

const GROUPS = ["</script><script>throw 1</script>", `"it's" \\ {x}`, "=1+1", "50%_& $' 日本語"];
const ODD_IDS = ["=1+1", 'a,"b"', "<img src=x onerror=alert(1)>", "two\nlines", "-5"];
const OUTLIER = 987654.321;
const HEADER = ["age", "<u>income", "hours", "sex", "who", "job", "team"];
const rows = peopleRows(400, 0, GROUPS).map((row, at) => [
  ...row,
  ODD_IDS[at] ?? `person-${at}`,
  at === 50 ? "astronaut" : row[0] > 50 ? "retired" : ["<i>", "clerk"][at % 2],
  at === 50 ? "Ada's own" : `team ${at % 3}`,
]);
rows[9][3] = "?";
const withOutlier = rows.with(50, rows[50].with(1, OUTLIER)).with(7, rows[7].with(2, "refused-by-seven"));
const folder = new Folder({
  "odd <b>.csv": stringify([HEADER, ...rows]),
  "secret/far.csv": stringify([["Report of Jane Roe"], HEADER, ...withOutlier]),
});
const run = (command, words, file = "odd <b>.csv") =>
  folder.succeeds([command, file, ...`--protected sex --id who ${words}`.split(" ")]);
const FEATURES = "--features age,<u>income,hours,job --scale standard";
const said = {};

function dataOf(out) {
  const [, packed] = /id="explorer-data"[^>]*>([^<]*)/.exec(folder.read(`${out}/report.html`));
  return JSON.parse(inflateRawSync(Buffer.from(packed, "base64")));
}

beforeAll(async () => {
  said.fair = (await run("cluster", `${FEATURES} --delta 0.3 --clusters 4 --out fair`)).stdout;
  await run("cluster", `${FEATURES} --no-fairness --tree ward --min-size 40 --clusters 2 --out sized`);
  await run("audit", `${FEATURES} --linkage sized/linkage.csv --delta 0.3 --clusters 3 --out tree`);
  await run("audit", `${FEATURES} --labels team --out labels`);
  const far = folder.path("secret/far.csv");
  await run("cluster", `--no-fairness --tree average-linkage --scale none --out=${folder.path("far")}`, far);
  await run("audit", "--labels team --scale none --out far-labels", far);
});

test.each(["far", "far-labels"])("nothing of a single row can be read back from the page of %s", (out) => {
  const data = dataOf(out);
  const text = folder.read(`${out}/report.html`) + JSON.stringify(data);
  expect(text).not.toMatch(/person-\d|astronaut|Ada|Jane Roe|refused-by|secret|fairhc-test-|on line|98\d,?\d{3}\b/);
  expect(folder.read(`${out}/report-files/profiles.csv`)).toContain(OUTLIER);
  const listed = data.outlines[0].cuts.flatMap((cut) => cut.listed);
  expect(listed.find(({ size }) => size === 1).description).toEqual({
    traits: [],
    remark: expect.stringMatching(/counts with/),
  });
  for (const { listed: others } of data.outlines[1]?.cuts ?? []) expect(others[0].description).toBeUndefined();
});

test("the page's curve does not rise where a lone row is split off", async () => {
  // The last row is far from the others, but not far enough to be isolated.
  folder.write(
    "lone.csv",
    stringify([["sex", "age"], ...range(40).map((row) => ["FM"[row % 2], row < 39 ? 20 + (row % 9) : 44])]),
  );
  await folder.succeeds(
    "cluster lone.csv --protected sex --no-fairness --tree average-linkage --clusters 4 --scale none",
  );
  const { exact } = JSON.parse(/\{.*\}/.exec(folder.read("lone-clusters/report-files/rows.js"))[0]).outlines[0];
  const [whole, split] = dataOf("lone-clusters").outlines[0].cuts;
  expect(split.listed.map(({ size }) => size)).toContain(1);
  expect([whole.explained, split.explained]).toEqual([0, 0]);
  expect(split.headline[0]).toMatch(/explain 0.0% of the variance\. Here any set of under 5 rows counts with another/);
  expect(exact[1].explained).toBeGreaterThan(0.5);
  const { explained_variance } = JSON.parse(folder.read("lone-clusters/summary.json")).cuts[0];
  expect(exact[3].headline[0]).toContain(`4 clusters explain ${formatPercent(explained_variance)} of the variance.`);
});

test("the groups' mean distances are only beside the page, since two cuts' can differ in one row of a group", () => {
  const { exact } = JSON.parse(/\{.*\}/.exec(folder.read("fair/report-files/rows.js"))[0]).outlines[0];
  expect(exact[3].groupDistances).toHaveLength(GROUPS.length);
  expect(JSON.stringify(dataOf("fair"))).not.toContain("groupDistances");
  expect(folder.read("fair/report.html")).not.toContain('<figure class="x-fit"');
});

test("a description is of the rows that it names, and gives away no rare one", async () => {
  // Team a has five bonuses, and b only four. One row has a payout, and team c has two rows.
  const table = range(42).map((row) => {
    const team = row < 10 ? "a" : row < 20 ? "b" : row < 22 ? "c" : "d";
    const bonus = row < 5 ? 100 : row < 16 ? "" : 900 + row;
    return [team, "FM"[row % 2], { a: 20, b: 40, c: 41, d: 60 }[team] + (row % 3), bonus, row === 3 ? 73519 : 0];
  });
  folder.write("gaps.csv", stringify([["team", "sex", "age", "bonus", "payout"], ...table]));
  await folder.succeeds("audit gaps.csv --protected sex --labels team --out gaps");
  const [a, b, c, d] = dataOf("gaps").outlines[0].cuts[0].listed.map(({ description }) =>
    formatDescription(description),
  );
  expect(a).toMatch(/^Counted with 2 rows of cluster #2: age 24 \(against 46 overall\)$/);
  expect(b).toMatch(/^age 41 \(against 46 overall\)$/);
  expect(c).toBe("It has too few rows to describe, and counts with cluster a.");
  expect(d).toMatch(/^age 61 \(against 46 overall\) · bonus 932 \(against 795\)$/);
});

describe("a value that a mean would give away", () => {
  /** Audits three teams of twenty, whose pay has a gap, after some rows have got other pays. */
  async function audited(out, pays, flags = "") {
    const table = range(60).map((row) => {
      const team = Math.floor(row / 20);
      const pay = row === 30 ? "" : 40_000 + 9_000 * team + ((row * 7_919) % 6_000);
      return ["abc"[team], "FM"[row % 2], 30 + 5 * team + ((row * 7) % 11), pays[row] ?? pay];
    });
    folder.write(`${out}.csv`, stringify([["team", "sex", "age", "pay"], ...table]));
    const { stderr } = await folder.succeeds(`audit ${out}.csv --protected sex --labels team --out ${out}${flags}`);
    return { ...dataOf(out).outlines[0].cuts[0], outlines: dataOf(out).outlines, stderr };
  }

  test.each([
    ["one high one", { 59: 987_654 }, ""],
    ["one low one, unscaled", { 3: -7e15 }, " --scale none"],
    ["one that four greater ones hide", { 1: 2e12, 21: 3e12, 22: 4e12, 41: 5e12, 42: 654_321 }, " --scale standard"],
  ])("is a gap in the descriptions, and keeps the variance off the page: %s", async (_, pays, flags) => {
    const blanks = Object.fromEntries(Object.keys(pays).map((row) => [row, ""]));
    const [far, blank] = await Promise.all([audited("far-pay", pays, flags), audited("no-pay", blanks, flags)]);
    expect(far.listed).toEqual(blank.listed);
    expect(formatDescription(far.listed[2].description)).toMatch(/pay 6\d,\d{3} \(against 5\d,\d{3}/);
    expect([far, blank].map(({ stderr }) => /leave out.*"pay"/.test(stderr))).toEqual([true, false]);
    const hasVariance = ({ outlines }) => /"explained"|% of the variance/.test(JSON.stringify(outlines));
    expect([far, blank].map(hasVariance)).toEqual([false, true]);
    const [whole, masked] = ["far-pay", "no-pay"].map((out) => folder.read(`${out}/report-files/profiles.csv`));
    expect(whole).not.toBe(masked);
  });

  test("is not one that its cluster's other rows outweigh", async () => {
    const { listed, stderr } = await audited("high-pay", { 59: 130_000 });
    const pays = range(40, 59).map((row) => 58_000 + ((row * 7_919) % 6_000));
    const shown = Math.round(mean([...pays, 130_000])).toLocaleString("en-US");
    expect(formatDescription(listed[2].description)).toContain(`pay ${shown} `);
    expect(stderr).not.toContain("leave out");
  });

  test.each([
    ["ones among zeros", [0, 1]],
    ["zeros among ones", [1, 0]],
    ["a category's rare value", ["no", "yes"]],
  ])("includes a few %s", async (_, [usual, rare]) => {
    // In the column "few", three rows of the file differ. In "some", five do, of which team a has four.
    const table = range(40).map((row) => [
      "ab"[+(row >= 10)],
      "FM"[row % 2],
      row % 7,
      row < 3 ? rare : usual,
      row < 4 || row === 39 ? rare : usual,
    ]);
    folder.write("rare.csv", stringify([["team", "sex", "age", "few", "some"], ...table]));
    await folder.succeeds("audit rare.csv --protected sex --labels team --out rare");
    const [a, b] = dataOf("rare").outlines[0].cuts[0].listed.map(({ description }) => formatDescription(description));
    expect([a, b].join()).not.toContain("few");
    expect([a.includes("some"), b.includes("some")]).toEqual([false, true]);
  });
});

test.each([0, 100])("no mean rests on a few amounts among rows of %i", async (usual) => {
  // Team a has one other amount, b has none, and c has six.
  const table = range(30).map((row) => {
    const change = row === 3 ? 41 : row >= 24 ? row + 20 : 0;
    return ["abc"[Math.floor(row / 10)], "FM"[row % 2], Math.abs(usual - change)];
  });
  folder.write("amounts.csv", stringify([["team", "sex", "amount"], ...table]));
  await folder.succeeds("audit amounts.csv --protected sex --labels team --out amounts");
  const { listed } = dataOf("amounts").outlines[0].cuts[0];
  expect(listed.map(({ description }) => description.traits[0]?.[0])).toEqual([
    undefined,
    `amount ${usual}`,
    `amount ${Math.abs(usual - 28)}`,
  ]);
});

test("the page's variance ends at the cut that parts a column's few known numbers from the rest", async () => {
  // The third cut parts the last ten rows, of which only one has a pay, from the ten before them.
  const table = range(30).map((row) => ["FM"[row % 2], row > 20 ? "" : 30_000 + 1_000 * row + 7 * (row % 3)]);
  const chains = range(3).flatMap((ten) =>
    range(9).map((at) => [at === 0 ? 10 * ten : 29 + 9 * ten + at, 10 * ten + at + 1, 1 + 9 * ten + at, at + 2]),
  );
  folder.write("known.csv", stringify([["sex", "pay"], ...table]));
  folder.write("known-tree.csv", stringify([...chains, [47, 56, 40, 20], [38, 57, 50, 30]]));
  await folder.succeeds("audit known.csv --protected sex --linkage known-tree.csv --clusters 3 --out known");
  for (const { cuts } of dataOf("known").outlines) {
    expect(cuts.slice(2).filter(({ explained, headline }) => explained || headline[0].includes("%"))).toEqual([]);
    expect(cuts[1].explained).toBeGreaterThan(0.5);
  }
  expect(folder.read("known/report-files/rows.js")).toContain("In your tree, 3 clusters explain");
});

test.each([
  [[0, 1, 2], "2"],
  [[1, 2, 97], "#2"],
])("of the labels %j, that of one row is shown as %s", async (labels, shown) => {
  const table = range(21).map((row) => [labels[Math.floor(row / 10)], "FM"[row % 2]]);
  folder.write("codes.csv", stringify([["code", "sex"], ...table]));
  await folder.succeeds("audit codes.csv --protected sex --labels code --out codes");
  expect(dataOf("codes").outlines[0].cuts[0].listed[2].name).toBe(shown);
});

test("no sum or difference of the described sets isolates fewer than five rows, however the cuts fall", () => {
  for (let seed = 0; seed < 200; seed++) {
    const random = createRandom("cuts", seed);
    const sizes = range(20).map(() => 1 + Math.floor(9 * random() ** 2));
    const labels = range(1, 8).map((clusters) =>
      range(20).map((block) => (block < clusters ? block : Math.floor(clusters * random()))),
    );
    const owners = countedWith({ labels }, sizes);
    // Blocks that count together in every cut have the same weight in any combination of figures.
    for (const [, alike] of groups(range(20), (block) => owners.map((cut) => cut[block]).join()))
      expect(sum(alike, (block) => sizes[block])).toBeGreaterThanOrEqual(5);
  }
  expect(countedWith({ labels: [[0, 1, 2]] }, [2, 50, 9])).toEqual([[2, 1, 2]]);
});

test("a percentage is never a signed zero or a false whole, and a breach reads differently from its bound", () => {
  expect([-1e-9, 0.9999, 1].map((share) => formatPercent(share))).toEqual(["0.0%", "99.99%", "100.0%"]);
  const bounds = new Bounds(parseDelta(0.2), [28_650, 71_350]);
  expect(describeBreaches([2_291, 7_709], bounds, ["F", "M"])).toContain("(22.91%, under 22.92%)");
});

describe.skipIf(lacks("Chromium", CHROMIUM))("in Chromium", () => {
  const openPage = useBrowser(folder);
  const open = (out, options) => openPage(`${out}/report`, options, ".explorer[data-rows]");

  async function downloaded(page, label) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.click(`text=${label}`)]);
    return readFileSync(await download.path(), "utf8");
  }

  const linesOf = (page) =>
    page.$$eval(".x-cluster", (lines) =>
      lines.map((line) => ({
        name: line.querySelector("button").textContent,
        size: Number(line.querySelector(".x-size").textContent),
        color: line.style.getPropertyValue("--paint"),
        shares: Array.from(line.querySelectorAll(".x-share"), (cell) => cell.textContent.replace(/[▲▼]/, "")),
        traits: line.querySelector(".x-traits").textContent,
        isBad: line.querySelector(".x-name .x-bad") !== null,
      })),
    );

  const kept = rows.toSpliced(9, 1);
  const axes = [
    ...[0, 1, 2].map((axis) => {
      const centre = mean(kept, (row) => row[axis]);
      const deviation = Math.sqrt(mean(kept, (row) => (row[axis] - centre) ** 2));
      return (row) => row[axis] / deviation;
    }),
    ...Array.from(new Set(kept.map((row) => row[5])), (job) => (row) => Number(row[5] === job)),
  ];
  function squaresIn(members) {
    const centre = axes.map((axis) => mean(members, axis));
    return members.map((row) => sum(axes, (axis, at) => (axis(row) - centre[at]) ** 2));
  }
  const shareOf = (members, column, value) => mean(members, (row) => Number(row[column] === value));
  const expectRounded = (text, exact) =>
    expect(Math.abs(Number(text.replace(/[,%]/g, "")) - exact)).toBeLessThanOrEqual(
      0.5001 * 10 ** -(/\.(\d+)/.exec(text)?.[1].length ?? 0),
    );

  test.each([
    ["fair", "the fair tree", 6],
    ["fair", "the plain nested tree", 7],
    ["sized", undefined, 4],
    ["tree", "our fair tree", 5],
  ])("on the page of %s, every figure of %s at %i clusters is that of the download", async (out, tree, clusters) => {
    const { page } = await open(out);
    await page.locator(".x-cut input").fill(String(clusters - 1));
    if (tree) await page.click(`.x-switch >> text=${tree}`);
    await page.locator(".x-cluster button").first().click();
    await page.reload();
    await page.waitForSelector(".explorer[data-rows] .x-details");

    const cut = parse(await downloaded(page, "Download the cut"), { columns: true });
    const members = (name) => rows.filter((_, row) => cut[row].cluster === name);
    const [lines, names] = [
      await linesOf(page),
      await page.$$eval("th.x-share", (all) => all.map(({ title }) => title)),
    ];
    expect([lines.length, sum(lines, ({ size }) => size)]).toEqual([clusters, kept.length]);
    const profiles = parse(await downloaded(page, "Every feature's means"), { columns: true });
    const table = parse(await downloaded(page, "This table as CSV"), { columns: true });
    for (const { name, size, shares, traits, isBad } of lines) {
      const own = members(name);
      expect([size, Number(table[name].Rows), table[name].Description]).toEqual([
        own.length,
        own.length,
        traits.trim(),
      ]);
      expect(Number(profiles[name].age)).toBeCloseTo(
        mean(own, (row) => row[0]),
        6,
      );
      expect(shares).toEqual(names.map((group) => formatPercent(shareOf(own, 3, group))));
      const least = out === "sized" ? 0.8 : 0.7;
      const ratios = names.map((group) => shareOf(own, 3, group) / shareOf(kept, 3, group));
      expect(isBad).toBe(ratios.some((ratio) => ratio < least || ratio > 1 / least));
      for (const trait of traits.split(" · ")) {
        const [, job, ...jobs] = /^job: (.+) \((\S+), against (\S+%)/.exec(trait) ?? [];
        const [, column, ...means] = /^(\S+) (\S+) \(against ([\d,.]+)/.exec(trait) ?? [];
        for (const [at, some] of [own, kept].entries()) {
          if (job) expectRounded(jobs[at], 100 * shareOf(some, 5, job));
          else
            expectRounded(
              means[at],
              mean(some, (row) => row[HEADER.indexOf(column)]),
            );
        }
      }
    }
    const squares = new Map(
      lines.flatMap(({ name }) => squaresIn(members(name)).map((square, at) => [members(name)[at], square])),
    );
    const [headline, unfair] = [await page.innerText(".lead"), lines.filter(({ isBad }) => isBad).length];
    expect(headline).toContain(
      `${tree ?? ""}, ${clusters} clusters explain ${formatPercent(1 - sum(squares.values()) / sum(squaresIn(kept)))}`,
    );
    expect(headline).toMatch(
      unfair > 0 ? `${unfair} of the ${clusters} clusters break` : /Every cluster meets|None of the/,
    );
    expect(await page.locator(".x-top text[font-weight='700']").last().textContent()).toBe(String(clusters));
    expect(await page.locator(".x-fit dd").allTextContents()).toEqual(
      names.map((group) =>
        mean(
          kept.filter((row) => row[3] === group),
          (row) => Math.sqrt(squares.get(row)),
        ).toPrecision(3),
      ),
    );
    const central = members(lines[0].name).sort((first, second) => squares.get(first) - squares.get(second))[0];
    expect(await page.locator(".x-details code").first().textContent()).toBe(central[4]);
  });

  test("the first state's files and descriptions are those of the folder and the terminal", async () => {
    const { page } = await open("fair");
    expect(await downloaded(page, "Download the cut")).toBe(folder.read("fair/assignments.csv"));
    expect(await downloaded(page, "As LaTeX")).toBe(folder.read("fair/report-files/clusters.tex"));
    expect(await downloaded(page, "variance as SVG")).toBe(folder.read("fair/report-files/choice.svg"));
    for (const { name, size, traits } of await linesOf(page))
      expect(said.fair).toContain(`Cluster ${name} (${size} rows): ${traits}\n`);
    expect(folder.read("fair/report-files/clusters.csv")).toContain(",'=1+1");
    expect(await linesOf((await open("fair", { javaScriptEnabled: false })).page)).toEqual(await linesOf(page));
  });

  test("a split leaves the colour with the larger part, and every other cluster keeps its own", async () => {
    const { page } = await open("fair");
    for (let clusters = 4; clusters < 14; clusters++) {
      const before = await linesOf(page);
      await page.locator(".x-cut input").fill(String(clusters));
      const after = new Map((await linesOf(page)).map(({ color, size }) => [color, size]));
      const changed = before.filter(({ color, size }) => after.get(color) !== size);
      expect([after.size, changed.length]).toEqual([clusters + 1, 1]);
      expect(2 * after.get(changed[0].color)).toBeGreaterThanOrEqual(changed[0].size);
    }
  });

  test.each(["fair", "tree", "labels"])(
    "%s is silent, offline and accessible, light on a desktop and dark on a phone",
    async (out) => {
      const { page, complaints } = await open(out);
      expect(await page.textContent("h1")).toMatch(/ of odd <b>\.csv$/);
      await page.locator(".x-cluster button").first().click();
      await expectAccessible(page);
      expect(complaints.filter((each) => !each.endsWith("/report-files/rows.js"))).toEqual([]);
    },
  );

  test("on a phone, the headings stay in view, and so do the details of the last cluster", async () => {
    const { page } = await open("fair", { viewport: { width: 390, height: 700 } });
    await page.locator(".x-cut input").fill("19");
    await page.locator(".x-cluster button").last().click();
    const bottomOf = (selector) => page.$eval(selector, (element) => element.getBoundingClientRect().bottom);
    await expect.poll(() => bottomOf(".x-details")).toBeLessThanOrEqual(700);
    expect((await page.locator(".x-table thead").boundingBox()).y).toBe(0);
  });

  test.each([
    ["without its folder", "mailed"],
    ["beside another run's rows", "mixed"],
  ])("a page %s says what it lacks", async (_, place) => {
    folder.write(`${place}/report.html`, folder.read("fair/report.html"));
    if (place === "mixed") folder.write("mixed/report-files/rows.js", folder.read("sized/report-files/rows.js"));
    const { page } = await open(place);
    expect(await page.textContent(".x-absent")).toContain("not in its folder");
    expect(await page.isDisabled("text=Download the cut")).toBe(true);
    expect(await page.locator(".x-fit").count()).toBe(0);
    expect(await downloaded(page, "This table as CSV")).toBe(folder.read("fair/report-files/clusters.csv"));
  });

  test("only in its folder does a page with an isolated number name its column, and show the variance", async () => {
    folder.write("far-mailed/report.html", folder.read("far/report.html"));
    const texts = ["far", "far-mailed"].map(async (out) => (await open(out)).page.innerText(".explorer"));
    const [own, mailed] = await Promise.all(texts);
    expect([own, mailed].map((text) => text.includes('isolated numbers in "<u>income"'))).toEqual([true, false]);
    expect([own, mailed].map((text) => text.includes("Variance explained"))).toEqual([true, false]);
    expect([own, mailed].map((text) => text.includes("variance shows only while"))).toEqual([false, true]);
    expect(mailed).toContain("Its descriptions leave out any isolated number");
  });

  test("of over 100 clusters, the unfair ones come first, however small they are", async () => {
    const fair = range(110 * 6).map((row) => [`fair ${row % 110}`, "FM"[Math.floor(row / 110) % 2]]);
    const unfair = [...Array(2).fill(["women", "F"]), ...Array(3).fill(["men", "M"])];
    folder.write("many.csv", stringify([["team", "sex"], ...fair, ...unfair]));
    await folder.succeeds("audit many.csv --protected sex --labels team --out many");
    const { page } = await open("many");
    const names = await page.locator(".x-cluster button").allTextContents();
    expect([names.length, ...names.slice(0, 2)]).toEqual([100, "men", "women"]);
    expect(await page.textContent(".explorer")).toContain("the 2 outside the bounds come first");
  });
});
