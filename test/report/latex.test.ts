import { beforeAll, expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";
import { lacks, pathOf } from "../support/tools.js";

const DATASETS =
  "CensusGenders CensusRaces BankMarriages BankAges CensusMultiColors BankMultiColors CreditSexes DiabetesGenders R&D_50%".split(
    " ",
  );
const FAIR = ["random", "guided", "adaptive", "quadtree"].flatMap((search) =>
  ["average-linkage", "refined", "ward"].map((tree) => ({ name: `${search}+${tree.split("-")[0]}`, search, tree })),
);
const METHODS = [
  { name: "plain", tree: "plain" },
  ...FAIR,
  { name: "\\input{x} #1", search: "none" },
  { name: "chance", search: "none", tree: "random" },
];
const folder = new Folder({
  ...Object.fromEntries(DATASETS.map((_, at) => [`${at}.csv`, peopleCsv(60, at)])),
  "wide.yaml": JSON.stringify({
    datasets: DATASETS.map((name, at) => ({ name, file: `${at}.csv`, protected: "sex" })),
    sizes: 48,
    seeds: 2,
    balance: "1:3",
    objectives: ["value", "cost"],
    methods: METHODS,
  }),
});
const texOf = (id) => folder.read(`reports/wide-files/${id}.tex`);

/** Reads the figures of one method from every band of the table. */
function figuresOf(tex, method) {
  const rows = tex.split("\n").filter((line) => line.trim().startsWith(`${method} &`));
  return rows
    .flatMap((row) => row.split(" & ").slice(1))
    .map((cell) => {
      const [mean, deviation] = cell.match(/\d+(\.\d+)?/g).map(Number);
      return { mean, deviation, isBold: cell.includes("\\textbf") };
    });
}

beforeAll(() => folder.succeeds("run wide.yaml"));

test("the comparison table has the means and deviations of summary.csv", () => {
  const rows = folder
    .csv("results/wide/summary.csv")
    .filter(({ method, objective }) => method === "guided+ward" && objective === "value");
  const inPercent = (share) => Number((100 * share).toFixed(2));
  expect(figuresOf(texOf("methods-value"), "guided+ward")).toMatchObject(
    rows.map((row) => ({ mean: inPercent(row.ratio_audited_mean), deviation: inPercent(row.ratio_audited_std) })),
  );
  expect(rows).toHaveLength(9);
});

test.each([
  ["methods-value", Math.max, "Higher"],
  ["methods-cost", Math.min, "Lower"],
])("%s has the best fair figure of each column in bold, and no unfair one", (id, bestOf, direction) => {
  const tex = texOf(id);
  const fair = FAIR.map(({ name }) => figuresOf(tex, name));
  for (const column of DATASETS.keys()) {
    const figures = fair.map((row) => row[column]);
    const best = bestOf(...figures.map(({ mean }) => mean));
    expect(figures.map(({ isBold }) => isBold)).toEqual(figures.map(({ mean }) => mean === best));
  }
  expect(figuresOf(tex, "plain").some(({ isBold }) => isBold)).toBe(false);
  expect(tex).toContain(`${direction} is better`);
});

test("fair and unfair methods are in separate groups, under a caption with the measure, the size and the seeds", () => {
  const tex = texOf("methods-value");
  expect(tex).toMatch(/\\caption\{.*Value, as a percentage of plain average linkage's.* 2 seeds.* 48 points/);
  for (const band of tex.split("\\toprule").slice(1))
    expect(band).toMatch(
      /Fair methods.*adaptive\+refined &.*\\midrule\n[^\n]*Unfair methods[^\n]*\n\s*plain &.*Controls/s,
    );
});

test.skipIf(lacks("pdfLaTeX", pathOf("pdflatex")))(
  "nine datasets and fifteen methods fit one article page",
  async () => {
    folder.write(
      "paper.tex",
      "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\\input{reports/wide-files/methods-value}\\end{document}",
    );
    const { status, stdout } = await folder.spawn("pdflatex", ["-halt-on-error", "-no-shell-escape", "paper.tex"])
      .ended;
    expect(status, stdout.slice(-800)).toBe(0);
    expect(stdout.match(/^(Overfull|LaTeX Warning: Float too large).*/gm)).toBeNull();
    expect(stdout).toContain("(1 page,");
    expect(texOf("methods-value")).not.toContain("continued");
  },
);
