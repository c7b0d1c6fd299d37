// The default `fairhc cluster`, beside scikit-learn's unfair k-means and beside the last release on the same features.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { mean, range } from "d3-array";
import { command, PYTHON, RELEASE, type Result, race, releaseCheckout, SCRATCH } from "../harness.js";
import { gaussianSample, writeSample } from "../inputs.js";
import { heading, row, shown, times } from "../print.js";

const DATA = process.env.FAIRHC_DATA_DIR ?? "data/raw";
const ADULT =
  "age,workclass,fnlwgt,education,education-num,marital-status,occupation,relationship,race,sex,capital-gain,capital-loss,hours-per-week,native-country,income";
const [OURS, RELEASED] = [join(SCRATCH, "default"), join(SCRATCH, "default-released")];
const ours = (...words: string[]): (() => Result) => command(["cluster", ...words, "--out", OURS], { emptied: OURS });
const released = (...words: string[]): (() => Result) =>
  command(["cluster", ...words, "--out", RELEASED], { emptied: RELEASED, checkout: releaseCheckout() });

export function againstKMeans(runs: number): void {
  heading("no flags, two cores", "fairhc", "KMeans, K = 2 to 30", "speed-up", "target");
  for (const [name, separator, group, ...columns] of [
    ["bank-full.csv", ";", "marital"],
    ["adult.data", ",", "sex", ADULT],
  ]) {
    const path = join(DATA, name);
    const peer = (): Result => {
      const start = performance.now();
      const used = execFileSync(PYTHON ?? "python3", ["bench/k-means.py", path, separator, group, ...columns]);
      return { seconds: (performance.now() - start) / 1000, megabytes: Number(used) } as Result;
    };
    const [own, theirs] = race(
      runs,
      ours(path, "--protected", group, ...columns.flatMap((names) => ["--columns", names])),
      peer,
    );
    row(name, shown(own), shown(theirs), times(theirs, own), "1×, and then 2×");
  }
}

/** Reads the fair tree's mean explained variance at 2 to 30 clusters from a page. */
function explainedIn(folder: string): string {
  const [, packed] = /id="explorer-data"[^>]*>([^<]*)/.exec(readFileSync(join(folder, "report.html"), "utf8")) ?? [];
  const page = JSON.parse(inflateRawSync(Buffer.from(packed, "base64")).toString());
  const cuts: { explained: number }[] = (page.data ?? page).outlines[0].cuts.slice(1, 30);
  return `${(100 * (mean(cuts, ({ explained }) => explained) as number)).toFixed(2)}%`;
}

function besideRelease(name: string, own: string[], theirs: () => string[]): void {
  const first = ours(...own)();
  const second = released(...theirs())();
  row(name, shown(first), shown(second), times(second, first), explainedIn(OURS), explainedIn(RELEASED));
}

const NESTED = "--tree nested --scale standard --delta 0.2".split(" ");
const COLUMNS = ["fairhc", RELEASE, "speed-up (target 2×)", "explained", `by ${RELEASE}`];

function gaussianRows(count: number): void {
  const words = [...writeSample(SCRATCH, gaussianSample(count, 8)), ...NESTED];
  besideRelease(`${count} rows of 8 features`, words, () => words);
}

/** The release must be told the columns that are now the default. It can neither clip nor fill gaps, so both standardise and drop rows with gaps. */
function tableBesideRelease(name: string, words: string[]): void {
  const all = [join(DATA, name), ...words];
  besideRelease(name, [...all, "--drop", "used"], () => {
    const columns: { name: string; use: string }[] = JSON.parse(
      readFileSync(join(OURS, "summary.json"), "utf8"),
    ).columns;
    const namesOf = (use: string): string => columns.flatMap((each) => (each.use === use ? each.name : [])).join();
    return [...all, "--features", namesOf("number"), "--categorical", namesOf("category")];
  });
}

export function manyRows(): void {
  heading("the nested tree, one run", ...COLUMNS);
  tableBesideRelease("bank-full.csv", ["--protected", "marital", ...NESTED]);
  tableBesideRelease("adult.data", ["--protected", "sex", "--columns", ADULT, ...NESTED]);
  gaussianRows(400_000);
  const words = ["--protected", "gender", "--missing", "?,Unknown/Invalid", ...NESTED];
  tableBesideRelease("diabetic_data.csv", words);

  const lines = readFileSync(join(DATA, "diabetic_data.csv"), "utf8").split("\n");
  writeFileSync(
    join(SCRATCH, "tenth.csv"),
    range(0, lines.length, 10)
      .map((at) => lines[at])
      .join("\n"),
  );
  row("a tenth of its rows", shown(ours(join(SCRATCH, "tenth.csv"), ...words, "--drop", "used")()), "", "", "", "");
}

export function millionRows(): void {
  heading("the nested tree, one run; under 1,000 MB", ...COLUMNS);
  gaussianRows(1e6);
}

/** bench/matrices.py makes each matrix, and says how much ten clusters of SciPy's Ward explain on it. */
export function matrices(): void {
  heading(
    "a matrix, ten clusters",
    "fairhc",
    "SciPy's Ward, unfair",
    "gap",
    "the prototype's gap",
    "fairhc's time",
    `${RELEASE}'s`,
  );
  for (const [kind, count, target] of [
    ["gower", "2000", "+2.7"],
    ["cityblock", "2000", "+0.8"],
    ["jaccard", "2000", "-2.5"],
    ["cityblock", "8000", ""],
  ]) {
    const ward = 100 * Number(execFileSync(PYTHON ?? "python3", ["bench/matrices.py", DATA, kind, count, SCRATCH]));
    const words = [join(SCRATCH, "groups.csv"), "--protected", "group", "--distances", join(SCRATCH, "matrix.npy")];
    const [own, theirs] = [ours(...words)(), target ? undefined : released(...words)()];
    const explained = 100 * JSON.parse(readFileSync(join(OURS, "summary.json"), "utf8")).cuts[0].explained_variance;
    const figures = [explained, ward, explained - ward].map((each) => each.toFixed(1));
    row(`${kind}, ${count} rows`, ...figures, target, shown(own), theirs ? shown(theirs) : "");
  }
}
