import { readFileSync } from "node:fs";
import { inflateRawSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { mode } from "d3-array";
import { describe, expect, test } from "vitest";
import { readEnvelope, writeEnvelope } from "../../src/experiment/store/envelope.js";
import { Folder } from "../support/command.js";
import { gaussianRows } from "../support/generate.js";
import { lacks, pythonWith } from "../support/tools.js";

const POINTS = gaussianRows(60, 3);
const DISTANCES = POINTS.map((first) =>
  POINTS.map((second) => Math.hypot(...first.map((value, axis) => value - second[axis]))),
);
const SIMILARITIES = DISTANCES.map((row) => row.map((cell) => Math.exp(-cell)));
const textOf = (rows) => rows.map((row) => `${row}\n`).join("");
const FILES = {
  "people.csv": textOf([["sex", "k"], ...POINTS.map(([first], at) => [at % 3 ? "m" : "f", first > 0 ? "up" : "down"])]),
  "points.csv": textOf(POINTS),
  "d.csv": textOf(DISTANCES),
  "s.csv": textOf(SIMILARITIES),
};
const PEOPLE = "people.csv --protected sex";
const summaryOf = (folder, out) => JSON.parse(folder.read(`${out}/summary.json`));

function cutsOf(folder, out) {
  const [, packed] = /id="explorer-data"[^>]*>([^<]*)/.exec(folder.read(`${out}/report.html`));
  const { cuts } = JSON.parse(inflateRawSync(Buffer.from(packed, "base64"))).outlines[0];
  const { typical } = JSON.parse(folder.read(`${out}/report-files/rows.js`).replace(/^[^{]*|;\n$/g, "")).outlines[0];
  return cuts
    .slice(0, 4)
    .map(({ explained }, at) => [explained, typical[at].map((rows) => rows.toSorted().join()).sort()]);
}

test.each([
  ["cluster", "--no-fairness --tree average-linkage --clusters 4 --min-size 5"],
  ["cluster", "--no-fairness --tree average-linkage --clusters 4"],
  ["audit", "--labels k"],
])(
  "%s %s says of Euclidean distances what it says of their vectors, and its page names the file",
  async (command, flags) => {
    const folder = new Folder(FILES);
    await folder.succeeds(`${command} ${PEOPLE} ${flags} --vectors points.csv --out vectors`);
    await folder.succeeds(`${command} ${PEOPLE} ${flags} --distances d.csv --out matrix`);
    expect(cutsOf(folder, "matrix")).toEqual(cutsOf(folder, "vectors"));
    expect(summaryOf(folder, "matrix")).toMatchObject({ distance: "precomputed", features: [] });
    const words = folder.read("matrix/report.html").replace(/<(script|style).*?<\/\1>|<[^>]*>/gs, " ");
    expect(words).toMatch(/of people.csv, by the distances in d.csv.*from d.csv \(SHA-256/s);
    expect(words).not.toMatch(/centr|[sS]cal|sets it apart/);
  },
);

test.each([
  ["--vectors points.csv --distances d.csv", /--vectors cannot be combined with --distances/],
  ["--similarities s.csv --features k", /--similarities cannot be combined with --features/],
  ["--vectors points.csv --categorical k", /--vectors cannot be combined with --categorical/],
  ["--distances d.csv --scale standard", /no features to scale/],
  ["--distances nowhere.csv", /Cannot read nowhere.csv: there is no such file/],
  ["--distances out/summary.json", /summary.json would replace the input/],
])("both commands refuse %s", async (flags, message) => {
  const folder = new Folder({ ...FILES, ...(flags.includes("out/") && { "out/summary.json": FILES["d.csv"] }) });
  for (const command of ["cluster", "audit --labels k"])
    await folder.refuses(`${command} ${PEOPLE} ${flags} --out out`, message);
});

describe("a config", () => {
  const folderWith = (key, methods) =>
    new Folder({
      ...Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`study/${name}`, text])),
      "study/own.mjs": `export default ({ points, distances, similarities, colors }) =>
        ({ fairlets: colors.map(() => 0), metrics: { points: points?.length ?? 0, d: distances[1][2], s: similarities[1][2] } });`,
      "study/sweep.yaml": `datasets: [{ name: people, file: people.csv, protected: sex, ${key} }]\nsizes: 30\nseeds: 1\nmethods: [${methods}]\n`,
    });

  test("finds the matrix beside itself, computes again when it changes, and runs a tree that needs coordinates", async () => {
    const folder = folderWith("distances: d.csv", "{ name: paper }, { name: ward, tree: ward }");
    await folder.succeeds("run study/sweep.yaml");
    const [first, ward] = folder.numbers();
    expect([first.status, ward.status]).toEqual(["ok", "ok"]);
    const path = folder.path(`results/records/${Object.keys(folder.records())[0]}`);
    writeEnvelope(path, {
      ...readEnvelope(path).content,
      outcome: { status: "infeasible", reason: "It needs coordinates." },
    });
    expect((await folder.succeeds("run study/sweep.yaml")).stderr).toContain("1 to run");
    expect(folder.read("reports/sweep.html")).toContain("from d.csv (SHA-256");
    folder.write("study/d.csv", textOf(DISTANCES.map((row) => row.map((cell) => 2 * cell))));
    await folder.succeeds("run study/sweep.yaml");
    expect(folder.numbers()[0].score / first.score).toBeCloseTo(2, 9);
  });

  test("gives a user's method, and an export, the sample's rows and columns", async () => {
    const folder = folderWith("similarities: s.csv", "{ name: own, module: own.mjs }");
    await folder.succeeds("export study/sweep.yaml --allow-code --out out");
    const trial = `out/${folder.list("out")[0]}`;
    const [rows, distances, similarities] = ["rows", "distances", "similarities"].map((name) =>
      parse(folder.read(`${trial}/${name}.csv`), { cast: true }),
    );
    const greatest = Math.max(...SIMILARITIES.flat().filter((cell) => cell < 1));
    const expected = rows.map(([row]) => rows.map(([column]) => Math.min(greatest, SIMILARITIES[row][column])));
    expect(similarities).toEqual(expected.map((row) => row.map((cell) => expect.closeTo(cell, 12))));
    expect(distances).toEqual(expected.map((row) => row.map((cell) => expect.closeTo(greatest - cell, 12))));
    expect(JSON.parse(folder.read(`${trial}/metrics.json`))).toEqual({
      points: 0,
      d: distances[1][2],
      s: similarities[1][2],
    });
    expect([rows.length, JSON.parse(folder.read(`${trial}/settings.json`)).distance]).toEqual([30, "precomputed"]);
  });
});

const python = pythonWith("scipy");

test.skipIf(lacks("SciPy", python))(
  "the recipes of docs/distances.md lead from numpy.save to fair trees and their pages",
  async () => {
    const folder = new Folder({ "data/example.csv": readFileSync("data/example.csv") });
    const runPython = async (...words) => {
      const { stdout, stderr } = await folder.spawn(python, words).ended;
      expect(stderr).toBe("");
      return stdout;
    };
    for (const [, language, text] of readFileSync("docs/distances.md", "utf8").matchAll(/^```(\w+)\n(.*?)^```/gms)) {
      if (language === "python") folder.write(/^# ([\w.]+)/.exec(text)[1], text);
      for (const [program, ...words] of language === "sh"
        ? text
            .trim()
            .split("\n")
            .map((line) => line.split(" "))
        : [])
        await (program === "fairhc" ? folder.succeeds(words) : runPython(...words));
    }

    // The vectors' topics take turns down the file, and are the clusters but for the few rows that fairness moves.
    const topics = folder.csv("topics/assignments.csv").map(({ cluster }) => cluster);
    const usual = [0, 1, 2, 3].map((topic) => mode(topics.filter((_, row) => row % 4 === topic)));
    expect(topics.filter((cluster, row) => cluster === usual[row % 4]).length).toBeGreaterThan(280);
    expect(new Set(usual).size).toBe(4);
    expect(Math.min(...summaryOf(folder, "blocks").cuts[0].sizes)).toBeGreaterThanOrEqual(20);

    for (const [out, file, distance, condensed] of [
      ["topics", "embeddings.npy", "cosine", "pdist(array, 'cosine')"],
      ["blocks", "distances.npy", "precomputed", "squareform(array)"],
    ]) {
      const value = await runPython(
        "-c",
        `import numpy
from scipy.cluster.hierarchy import cophenet
from scipy.spatial.distance import pdist, squareform
array, tree = numpy.load("${file}"), numpy.loadtxt("${out}/linkage.csv", delimiter=",")
tree[:, 2] = tree[:, 3]
print(cophenet(tree) @ ${condensed})`,
      );
      const summary = summaryOf(folder, out);
      expect(summary).toMatchObject({ distance, rows_used: 300, clusters: 4, audit: { unfair_share: 0 } });
      expect(summary.value / value).toBeCloseTo(1, 9);
      expect(folder.read(`${out}/report.html`)).toMatch(
        new RegExp(`<h1>The clusters of example.csv, by the \\w+ in ${file}`),
      );
    }
  },
);
