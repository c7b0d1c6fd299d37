// make bench [ARGS="--runs 3 --only linkage"]: prints the tables of docs/performance.md.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import type { Sample } from "../src/datasets/sample.js";
import { duplicatedSample, gaussianSample, uciSample, withoutTies } from "./inputs.js";
import { median, type Result, race, SCRATCH, treesAgree, versionOf } from "./race.js";

const { values: flags } = parseArgs({
  options: { runs: { type: "string", default: "3" }, only: { type: "string", multiple: true } },
});
const runs = Number(flags.runs);

const row = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);
const shown = (result?: Result): string =>
  result ? `${Number(result.seconds.toPrecision(3))} s, ${Math.round(result.megabytes)} MB` : "not installed";
const times = (first?: Pick<Result, "seconds">, second?: Pick<Result, "seconds">): string =>
  first && second ? `${(first.seconds / second.seconds).toFixed(2)}×` : "–";

function heading(...cells: string[]): void {
  console.log();
  row(...cells);
  row(...cells.map(() => "---"));
}

/** Equal distances may be merged in either order, so trees that differ get a second race without ties. */
function agreement(sample: Sample, peers: string[]): string {
  if (peers.length === 0) return "unchecked";
  const agree = (): boolean => peers.every((peer) => treesAgree("fairhc", peer));
  if (agree()) return "same";
  race(withoutTies(sample), ["fairhc", ...peers], 1);
  if (agree()) return "same without ties";
  process.exitCode = 1;
  return "DIFFERENT";
}

async function linkage(): Promise<void> {
  const cases: [string, Sample, string][] = [
    ["Census 12,800", await uciSample("Census", 12_800), "10×"],
    ["Bank 12,800", await uciSample("Bank", 12_800), "10×"],
    ["Census 25,600", await uciSample("Census", 25_600), "20×"],
    ["Bank 25,600", await uciSample("Bank", 25_600), "20×"],
    ["Census 12,800, standardised", await uciSample("Census", 12_800, true), "5×"],
    ["Bank 12,800, standardised", await uciSample("Bank", 12_800, true), "5×"],
    ["5,000 Gaussian, 64 dimensions", gaussianSample(5000, 64), "1×"],
    ["20,000 at 50 positions", duplicatedSample(20_000, 50), "1×"],
  ];
  heading(
    "plain linkage",
    "fairhc (third call)",
    "fastcluster",
    "SciPy",
    "speed-up",
    "target",
    "over the floor",
    "trees",
  );
  for (const [name, sample, target] of cases) {
    const results = race(sample, ["fairhc", "warm-fairhc", "warm-floor", "fastcluster", "scipy"], runs);
    const { fairhc: first, "warm-fairhc": third, "warm-floor": floor, fastcluster, scipy } = results;
    const both = (ratio: (ours?: Result) => string): string => `${ratio(first)} (${ratio(third)})`;
    const trees = agreement(
      sample,
      ["fastcluster", "scipy"].filter((peer) => results[peer]),
    );
    const ratios = [both((ours) => times(fastcluster, ours)), target, both((ours) => times(ours, floor))];
    row(
      name,
      `${shown(first)} (${third?.seconds.toPrecision(3)} s)`,
      shown(fastcluster),
      shown(scipy),
      ...ratios,
      trees,
    );
  }
}

async function small(): Promise<void> {
  const sample = await uciSample("Census", 1600);
  const results = race(sample, ["fairhc", "fastcluster", "ml-hclust"], runs);
  heading("plain linkage", "fairhc", "fastcluster", "ml-hclust", "trees");
  row(
    "Census 1,600",
    ...[results.fairhc, results.fastcluster, results["ml-hclust"]].map(shown),
    agreement(sample, ["ml-hclust"]),
  );
}

async function fair(): Promise<void> {
  const results = race(await uciSample("Census", 25_600), ["fair-random", "fair-guided", "fastcluster"], runs);
  heading("fair tree, Census 25,600", "fairhc", "fastcluster's plain tree", "speed-up", "target");
  for (const search of ["random", "guided"]) {
    const ours = results[`fair-${search}`];
    row(`${search} search`, shown(ours), shown(results.fastcluster), times(results.fastcluster, ours), "4×");
  }
}

async function large(): Promise<void> {
  const bank = race(await uciSample("Bank", 45_211), ["fairhc", "fair-guided", "similarity", "fair-revenue"], runs);
  heading("large inputs", "fairhc", "target");
  const names = ["value, plain", "value, fair", "revenue, plain", "revenue, fair"];
  for (const [at, result] of Object.values(bank).entries()) row(`Bank 45,211, ${names[at]}`, shown(result), "500 MB");
  const [quarter, whole] = [62_500, 250_000].map(
    (count) => race(gaussianSample(count, 7), ["fair-guided"], 1)["fair-guided"],
  );
  row("62,500 Gaussian, 7 dimensions, fair, one run", shown(quarter), "");
  row(
    "250,000 Gaussian, 7 dimensions, fair, one run",
    `${shown(whole)}; ${times(whole, quarter)} the time`,
    "1,000 MB; 16×",
  );
}

async function reproduce(): Promise<void> {
  const secondsOn = (workers: number): number => {
    const folder = join(SCRATCH, "reproduction");
    rmSync(folder, { recursive: true, force: true });
    const start = performance.now();
    const words = [
      "reproduce",
      "--require-data",
      "--workers",
      String(workers),
      "--results",
      join(folder, "results"),
      "--reports",
      join(folder, "reports"),
    ];
    execFileSync(process.execPath, ["dist/cli.js", ...words], { stdio: "pipe" });
    return (performance.now() - start) / 1000;
  };
  const rounds = Array.from({ length: runs }, () => [secondsOn(1), secondsOn(2)]);
  const [one, two] = [0, 1].map((at) => ({ seconds: median(rounds.map((round) => round[at])) }));
  const { fastcluster } = race(await uciSample("Census", 25_600), ["fastcluster"], runs);
  heading("fairhc reproduce", "measured", "target");
  row("one worker, then two", `${one.seconds.toFixed(1)} s, ${two.seconds.toFixed(1)} s: ${times(one, two)}`, "1.7×");
  row("two workers, in fastcluster calls at 25,600", times(two, fastcluster), "at most 8×");
}

async function profiles(): Promise<void> {
  const cases = {
    "Bank 12,800": await uciSample("Bank", 12_800),
    "Bank 25,600": await uciSample("Bank", 25_600),
    "64 dimensions": gaussianSample(5000, 64),
  };
  heading("profile, one run", "call", "milliseconds");
  for (const [name, sample] of Object.entries(cases)) {
    const [first, third] = Object.values(race(sample, ["fairhc-profile", "warm-fairhc-profile"], 1));
    row(name, "first", first?.profile ?? "");
    row(name, "third", third?.profile ?? "");
  }
}

const SECTIONS: Record<string, () => Promise<void>> = { linkage, small, fair, large, reproduce, profiles };
const chosen = flags.only ?? Object.keys(SECTIONS);
if (!(runs >= 1) || !chosen.every((name) => name in SECTIONS)) {
  console.error(`--runs takes a count, and --only one of ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(2);
}
console.log(
  `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB; Node ${process.version}; ` +
    `fastcluster ${versionOf("fastcluster")}; SciPy ${versionOf("scipy")}. Medians of ${runs} runs.`,
);
for (const name of chosen) await SECTIONS[name]();
rmSync(SCRATCH, { recursive: true });
