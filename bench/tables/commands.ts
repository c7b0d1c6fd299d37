// Whole commands on two cores, beside the last release.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { command, RELEASE, type Result, race, releaseCheckout, SCRATCH } from "../harness.js";
import { gaussianSample, writeSample } from "../inputs.js";
import { heading, row, shown, times, verdict } from "../print.js";

const COLUMNS = ["fairhc", RELEASE, "speed-up", "target"];
const FOLDERS = [join(SCRATCH, "ours"), join(SCRATCH, "released")];

/** Each checkout works in a folder of its own, which is emptied first unless the race is a rerun. */
function besideRelease(runs: number, wordsFor: (folder: string) => string[], isRerun = false): string[] {
  const entrants = [".", releaseCheckout()].map((checkout, at): (() => Result) =>
    command(wordsFor(FOLDERS[at]), { checkout, emptied: isRerun ? "" : FOLDERS[at] }),
  );
  const [ours, released] = race(runs, ...entrants);
  return [shown(ours), shown(released), times(released, ours)];
}

function experiment(...words: string[]): (folder: string) => string[] {
  return (folder) => [...words, "--results", join(folder, "results"), "--reports", join(folder, "reports")];
}

export function reproduce(runs: number): void {
  const withWorkers = (count: string) => experiment("reproduce", "--require-data", "--workers", count);
  heading("fairhc reproduce", ...COLUMNS);
  row("two workers", ...besideRelease(runs, withWorkers("2")), "no slower");
  row("again, with every trial stored", ...besideRelease(runs, withWorkers("2"), true), "");
  row("one worker, one run", ...besideRelease(1, withWorkers("1")), "");
}

/** Both run the release's config, so that they have the same methods. */
export function compare(): void {
  const config = join(releaseCheckout(), "experiments", "compare.yaml");
  heading("make compare, one run", ...COLUMNS);
  row(`the methods of ${RELEASE}`, ...besideRelease(1, experiment("run", config, "--workers", "2")), "");
}

export function rerun(runs: number): void {
  const sweep = experiment("run", "experiments/size-sweep.yaml", "--set", "sizes=200,400,800");
  heading("a sweep of 30 small trials", ...COLUMNS);
  row("the first run", ...besideRelease(runs, sweep), "");
  row("again, with every trial stored", ...besideRelease(runs, sweep, true), "");
}

/** The plain tree is exact in both versions, so its cut must explain the same variance. */
export function largeFiles(runs: number): void {
  const words = [
    "cluster",
    ...writeSample(SCRATCH, gaussianSample(200_000, 7)),
    ...["--tree", "ward", "--scale", "none", "--delta", "0.2", "--out"],
  ];
  heading("fairhc cluster --tree ward", ...COLUMNS, "plain cuts");
  const cells = besideRelease(runs, (folder) => [...words, folder]);
  const [ours, released] = FOLDERS.map(
    (folder) => JSON.parse(readFileSync(join(folder, "summary.json"), "utf8")).cuts[0].baseline_explained_variance,
  );
  row("200,000 Gaussian rows, 7 features", ...cells, "", verdict(Math.abs(ours - released) <= 1e-9 * released));

  // No tree can meet this cap, so the command stops once the file is read.
  const reading = ["cluster", ...writeSample(SCRATCH, gaussianSample(1e6, 7)), "--alpha", "0.1", "--out", FOLDERS[0]];
  heading("reading a CSV, one run", "measured");
  row("1,000,000 rows, 7 features", shown(command(reading, { statuses: [2] })()));
}

export function millionByAverageLinkage(): void {
  const words = [
    "cluster",
    ...writeSample(SCRATCH, gaussianSample(1e6, 7)),
    "--tree",
    "average-linkage",
    "--out",
    FOLDERS[0],
  ];
  heading("fairhc cluster --tree average-linkage, one run", "measured", "target");
  row("1,000,000 Gaussian rows, 7 features", shown(command(words)()), "1,500 MB");
}

export function install(): void {
  const sizeIn = (checkout: string): string => {
    const words = ["-sm", "--exclude", ".cache", join(checkout, "node_modules")];
    return `${Number.parseInt(execFileSync("du", words, { encoding: "utf8" }), 10)} MB`;
  };
  heading("on disk, by du", "fairhc", RELEASE, "target");
  row("node_modules", sizeIn("."), sizeIn(releaseCheckout()), "at most 450 MB");
}
