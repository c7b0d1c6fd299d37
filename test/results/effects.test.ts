import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { extent, groups, mean, range } from "d3-array";
import { beforeAll, describe, expect, test } from "vitest";
import { createRandom, randomGaussian } from "../../src/base/random.js";
import { pairedTest, withHolm } from "../../src/results/paired.js";
import { Folder, ROOT } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";
import { lacks, pythonWith } from "../support/tools.js";

const PYTHON = pythonWith("scipy, pandas");
const DATASETS = ["north", "south"].map((name) => ({ name, file: `${name}.csv`, protected: "sex" }));

/** A seeded design. Its tightest cap is infeasible, and its own method fails for one seed. */
function randomConfig(seed) {
  const random = createRandom("design", seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const own = { name: "own", module: "own.mjs", sweep: { lam: [1, 2] } };
  return {
    datasets: pick(DATASETS, DATASETS.slice(1)),
    seeds: pick(1, 3, 4),
    sizes: pick(30, [30, "all"]),
    objectives: pick("value", ["revenue", "cost"]),
    ...pick({ alpha: [0.4, 0.7, 0.9] }, { delta: [0.1, 0.4] }, { epsilon: [0, 0.5] }, { scale: ["none", "standard"] }),
    methods: [{ name: "paper" }, { name: "tuned", tree: "nested" }, ...(seed === 0 ? [{ ...own, sizes: 30 }] : [])],
  };
}

const CONFIGS = {
  ...Object.fromEntries(range(4).map((seed) => [`random-${seed}`, randomConfig(seed)])),
  balance: { datasets: DATASETS, seeds: 3, balance: ["1:3", "1:9"] },
  alpha: { datasets: DATASETS, seeds: 3, alpha: [0.75, 0.9] },
  cuts: { datasets: DATASETS, seeds: 3, clusters: [2, 3], scale: ["none", "standard"], methods: [{ name: "paper" }] },
  ignored: {
    datasets: DATASETS,
    seeds: 2,
    epsilon: [0, 0.1, 0.5],
    methods: ["nested", "k-means"].map((tree) => ({ name: tree, tree })),
  },
};
const folder = new Folder({
  "north.csv": peopleCsv(60),
  "south.csv": peopleCsv(50, 1),
  "own.mjs": `export default ({ colors, settings }) => {
    if (settings.seed === 1) throw new Error("It broke.");
    return { fairlets: colors.map((_, at) => at % (10 * settings.options.lam)) };
  };`,
  ...Object.fromEntries(Object.entries(CONFIGS).map(([name, config]) => [`${name}.yaml`, JSON.stringify(config)])),
});

beforeAll(async () => {
  const { stderr } = await folder.run(["run", ...Object.keys(CONFIGS).map((name) => `${name}.yaml`), "--allow-code"]);
  expect(folder.has("reports/alpha.html"), stderr).toBe(true);
});

const textOf = (html) => html.replace(/<[^>]*>/g, "");
const leadOf = (name) => textOf(/<p class="lead">(.*?)<\/p>/.exec(folder.read(`reports/${name}.html`))[1]);

/** Checks each figure of a page's opening table against effects.csv, and returns how many cells it checked. */
function checkOpeningTable(page, effects) {
  const signed = (value) => `${value < -5e-4 ? "−" : value > 5e-4 ? "+" : ""}${Math.abs(100 * value).toFixed(1)}`;
  const [table = ""] = /<div class="effects">.*?<\/div>/s.exec(page) ?? [];
  const shown = Array.from(table.matchAll(/<td[^>]*>(.*?)<\/td>/g), ([, cell]) =>
    cell
      .replace(/<[^>]*>/g, "|")
      .replace(/\|+ ?/g, " ")
      .trim(),
  );
  const first = effects[0]?.objective;
  const opening = effects.filter(
    ({ measure, objective }) =>
      measure === "ratio_audited" || (measure === "explained_variance" && objective === first),
  );
  const changeOf = (row) =>
    [row.setting, Number.isNaN(Number(row.to)) && row.to, row.method, row.measure, row.objective].join();
  const expected = groups(opening, changeOf).map(([, cases]) => {
    const differences = cases.map(({ difference }) => Number(difference));
    const sign = cases[0].measure === "ratio_audited" && cases[0].objective === "cost" ? -1 : 1;
    const clear = cases.filter(({ p_holm }) => p_holm !== "" && p_holm < 0.05);
    const counts = Object.entries({ better: sign, worse: -sign }).flatMap(([word, direction]) => {
      const count = clear.filter(({ difference }) => Math.sign(difference) === direction).length;
      return count > 0 ? `${word} in ${count}` : [];
    });
    const spread = cases.length > 1 ? ` (${extent(differences).map(signed).join(" to ")})` : "";
    return `${signed(mean(differences))}${spread} ${counts.join(" and ") || "none"} of ${cases.length}`;
  });
  const figures = shown.filter((cell) => cell !== "–" && !/\.\d\d/.test(cell));
  expect(figures.map((cell) => cell.replace(/(no clear|one seed).* of/, "none of")).sort()).toEqual(expected.sort());
  return expected.length;
}

describe.skipIf(lacks("Python with SciPy and pandas", PYTHON))("SciPy recomputes effects.csv from trials.csv", () => {
  const recompute = async (folders) => {
    const { status, stdout, stderr } = await folder.spawn(PYTHON, [
      `${ROOT}/test/support/recompute-effects.py`,
      ...folders,
    ]).ended;
    expect(status, stderr).toBe(0);
    expect(Number(stdout)).toBeGreaterThan(100);
  };
  test("for random designs with infeasible and failed trials", () =>
    recompute(Object.keys(CONFIGS).map((name) => `results/${name}`)));
  test("for each shipped sweep", () => {
    const names = readdirSync("results/reference").filter((name) => /sweep|trade-off|scaling|stop-rules/.test(name));
    return recompute(names.map((name) => `${ROOT}/results/reference/${name}`));
  });
});

test.each(Object.keys(CONFIGS))("every figure of the opening table of %s follows from effects.csv", (name) => {
  expect(
    checkOpeningTable(folder.read(`reports/${name}.html`), folder.csv(`results/${name}/effects.csv`)),
  ).toBeGreaterThan(1);
  expect(leadOf(name)).toMatch(
    /^The largest effect on the [\w ]+(, among the fair methods,)? is that of .*: [−+]?\d+\.\d points on average\.$/,
  );
});

test.each(["alpha-sweep", "compare"])("so does every figure of the shipped page %s", (name) => {
  const effects = parse(readFileSync(`results/reference/${name}/effects.csv`), { columns: true });
  expect(checkOpeningTable(readFileSync(`reports/reference/${name}.html`, "utf8"), effects)).toBeGreaterThan(5);
});

test("a balance counts as its alpha", () => {
  const [ofBalance, ofAlpha] = ["balance", "alpha"].map((name) => folder.csv(`results/${name}/effects.csv`)[0]);
  expect(ofBalance).toMatchObject({ setting: "alpha", from: ofAlpha.from, to: "0.9" });
  expect(leadOf("balance")).toContain("α from 0.75 to 0.9");
});

test("a case that only repeats another's trials counts once", () => {
  const cases = folder.csv("results/ignored/effects.csv").filter(({ measure }) => measure === "ratio_audited");
  expect(cases.map(({ setting, dataset }) => `${setting} ${dataset}`)).toEqual(["method north", "method south"]);
});

test("a measure of the whole tree counts once, at however many cuts the tree is scored", () => {
  const ofScale = folder.csv("results/cuts/effects.csv").filter(({ setting }) => setting === "scale");
  const casesOf = (name) => ofScale.filter(({ measure }) => measure === name).length;
  expect([casesOf("ratio_audited"), casesOf("explained_variance")]).toEqual([2, 4]);
});

test("a sweep of the scale draws plain average linkage on each scale", async () => {
  const config = { datasets: DATASETS, seeds: 2, clusters: [2, 3], scale: ["none", "standard"] };
  folder.write("scales.yaml", JSON.stringify(config));
  await folder.succeeds("run scales.yaml");
  const { row0 } = JSON.parse(folder.read("reports/scales-files/explained_variance.vl.json")).datasets;
  const drawn = (label) => row0.find((each) => each.method === label && each.x === 3 && each.dataset === "north").y;
  const measured = (scale) =>
    mean(
      folder
        .csv("results/scales/trials.csv")
        .filter((row) => `${row.dataset} ${row.scale} ${row.cut}` === `north ${scale} 3`),
      (row) => row.baseline_explained_variance,
    );
  expect(drawn("plain, raw")).toBeCloseTo(measured("none"), 3);
  expect(drawn("plain, standardised")).toBeCloseTo(measured("standard"), 3);
});

test.each([3, 5])("with %i seeds and no effect, about one cell in twenty claims one", (seeds) => {
  const random = createRandom("no effect", seeds);
  const claims = range(2_000).filter(() =>
    withHolm(
      range(12).map(() => pairedTest(range(seeds).map(() => randomGaussian(random) - randomGaussian(random)))),
    ).some(({ pHolm }) => pHolm < 0.05),
  );
  expect(claims.length / 2_000).toBeGreaterThan(0.03);
  expect(claims.length / 2_000).toBeLessThan(0.065);
});
