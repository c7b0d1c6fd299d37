// npx tsx bench/fairlets.ts [--only time|quality] [--runs 3] [--against OLDER/dist [--round 1] [--store]]
// What fairness costs the whole command in time, and the searches' quality beside an older build's. Build first.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { deviation, mean, median, min } from "d3-array";
import type { fairCluster } from "../src/index.js";
import { timedFiles } from "./fairlet-files.js";
import { type Case, casesOf, type Quality, qualityOf, SEARCHES, type Search } from "./fairlet-samples.js";
import { heading, row, times } from "./table.js";

/** Round 0 of the samples, under the searches of f96ad1d. */
const REFERENCE = "bench/fairlet-reference.json";
const CPU = 'data:text/javascript,process.on("exit",()=>console.log("CPU",process.cpuUsage().user))';
const MOST_LOST = 0.05;

interface Timing {
  seconds: number;
  cpuSeconds: number;
  fairlets?: string;
}

function timeCommand(words: string[]): Timing {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--import", CPU, "dist/cli.js", ...words], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`fairhc ${words.join(" ")} ended with ${status}: ${stderr}`);
  return {
    seconds: (performance.now() - start) / 1000,
    cpuSeconds: Array.from(stdout.matchAll(/^CPU (\d+)/gm)).reduce(
      (total, [, micros]) => total + Number(micros) / 1e6,
      0,
    ),
    fairlets: /([\d,]+) fairlet/.exec(stdout)?.[1],
  };
}

export async function fairletTimes(runs = 1): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "fairhc-bench-"));
  const title = "cluster --scale standard --tree ward";
  try {
    const files = await timedFiles(folder);
    heading(title, "fairlets", "--delta 0.2", "--no-fairness", "ratio", "in CPU time", "target");
    for (const { name, words, target } of files) {
      const command = [...title.split(" "), ...words, "--out", join(folder, "out")];
      const rounds = Array.from({ length: runs }, () =>
        [["--delta", "0.2"], ["--no-fairness"]].map((more) => timeCommand([...command, ...more])),
      );
      const mediansOf = (key: "seconds" | "cpuSeconds"): { seconds: number }[] =>
        [0, 1].map((side) => ({ seconds: median(rounds, (round) => round[side][key]) ?? 0 }));
      const [[fair, plain], [fairCpu, plainCpu]] = [mediansOf("seconds"), mediansOf("cpuSeconds")];
      const shown = [fair, plain].map(({ seconds }) => `${seconds.toFixed(1)} s`);
      row(name, rounds[0][0].fairlets ?? "", ...shown, times(fair, plain), times(fairCpu, plainCpu), `${target}×`);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}

type Qualities = Record<string, Record<Search, Quality>>;

async function qualitiesOf(build: string, cases: Case[]): Promise<Qualities> {
  const library: { fairCluster: typeof fairCluster } = await import(pathToFileURL(resolve(build, "index.js")).href);
  const ofCase = (each: Case): Qualities[string] => ({
    adaptive: qualityOf(each, "adaptive", library.fairCluster),
    guided: qualityOf(each, "guided", library.fairCluster),
  });
  return Object.fromEntries(cases.map((each) => [each.name, ofCase(each)]));
}

export async function fairletQuality({ against = "", round = 0, store = false } = {}): Promise<void> {
  const cases = await casesOf(round);
  const older: Qualities = against ? await qualitiesOf(against, cases) : JSON.parse(readFileSync(REFERENCE, "utf8"));
  if (store) writeFileSync(REFERENCE, `${JSON.stringify(older, null, 2)}\n`);
  const ours = await qualitiesOf("dist", cases);
  const parts = new Map<string, Case[]>([["all", cases]]);
  for (const partOf of [({ points }: Case) => `${points.count} points`, ({ limit }: Case) => limit]) {
    for (const each of cases) parts.set(partOf(each), [...(parts.get(partOf(each)) ?? []), each]);
  }

  const signed = (points = 0): string => `${points < 0 ? "−" : "+"}${Math.abs(points).toFixed(2)}`;
  const title = "audited score, in % of plain linkage's";
  heading(title, "samples", "mean", "change", "median change", "worst", "fairlets", "target");
  for (const search of SEARCHES) {
    for (const [part, chosen] of parts) {
      const pairs = chosen.map(({ name }) => [ours[name][search], older[name][search]]);
      const changes = pairs.map(([[now], [before]]) => now - before);
      const error = (deviation(changes) ?? 0) / Math.sqrt(changes.length);
      row(
        `${search}, ${part}`,
        String(pairs.length),
        (mean(pairs, ([[score]]) => score) ?? 0).toFixed(2),
        `${signed(mean(changes))} ± ${error.toFixed(2)}`,
        signed(median(changes)),
        signed(min(changes)),
        `${mean(pairs, ([[, now], [, before]]) => now / before)?.toFixed(2)}×`,
        part === "all" ? signed(-MOST_LOST) : "",
      );
      if (part === "all" && (mean(changes) ?? 0) < -MOST_LOST) process.exitCode = 1;
    }
  }
}

export async function fairlets(): Promise<void> {
  await fairletTimes();
  await fairletQuality();
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const text = { type: "string" } as const;
  const options = { only: text, runs: text, against: text, round: text, store: { type: "boolean" } } as const;
  const { only, against, store, ...counts } = parseArgs({ options }).values;
  const [runs, round] = [Number(counts.runs ?? 1), Number(counts.round ?? 0)];
  const isRoundKnown = round === 0 || (Number.isInteger(round) && round > 0 && against && !store);
  if (!(runs >= 1) || !isRoundKnown || (store && !against) || ![undefined, "time", "quality"].includes(only)) {
    console.error("--only takes time or quality, and --runs a count. --round N or --store goes with --against.");
    process.exit(2);
  }
  if (only !== "quality") await fairletTimes(runs);
  if (only !== "time") await fairletQuality({ against, round, store });
}
