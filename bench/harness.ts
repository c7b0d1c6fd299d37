// The one way in which the benchmarks time anything. An entrant is a function that starts a fresh process: a call of our
// library, a Python program, or a whole command. The entrants of a race take turns, so a busy machine slows all alike.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { max, median, range, sum } from "d3-array";
import { buildSync } from "esbuild";
import type { Sample } from "../src/datasets/sample.js";
import type { Tree } from "../src/index.js";
import { pythonWith } from "../test/support/tools.js";
import type { Call } from "./contender.js";

export interface Result {
  seconds: number;
  /** The CPU time and the peak memory leave out a command's worker processes. */
  cpuSeconds: number;
  megabytes: number;
  tree: Tree;
  fairlets: number[][];
  /** The tree in SciPy's form. */
  linkage: number[][];
  labels: number[];
  /** The share of the time that went to jobs which threads can share. */
  sharedShare: number;
  /** What a command printed, or a profile. */
  text: string;
}

/** An entrant returns nothing if its program is not installed. It fills the fields of the result that it has. */
export type Entrant = () => Result | undefined;

/** This lies inside the checkout, so that the bundled contender finds the packages that it imports. */
export const SCRATCH = resolve(`.cache/bench-${process.pid}`);
export const RELEASE = "3588453";
export const PYTHON: string | undefined = pythonWith("scipy, fastcluster");

const [CONTENDER, EXCHANGE] = [join(SCRATCH, "contender.mjs"), join(SCRATCH, "exchange")];
const USAGE =
  'data:text/javascript,process.on("exit",()=>{const u=process.resourceUsage();console.log("USED",u.maxRSS,u.userCPUTime)})';

mkdirSync(SCRATCH, { recursive: true });
process.on("exit", () => rmSync(SCRATCH, { recursive: true }));
const bundling = { bundle: true, packages: "external", platform: "node", format: "esm" } as const;
buildSync({ entryPoints: ["bench/contender.ts"], outfile: CONTENDER, ...bundling });

/** Returns each entrant's first result, with the median of its times and the greatest of its memories. */
export function race(runs: number, ...entrants: Entrant[]): (Result | undefined)[] {
  const rounds = range(runs).map(() => entrants.map((entrant) => entrant()));
  return rounds[0].map((first, at) => {
    const all = (key: "seconds" | "cpuSeconds" | "megabytes"): number[] => rounds.map((round) => round[at]?.[key] ?? 0);
    const [seconds = 0, cpuSeconds = 0] = [median(all("seconds")), median(all("cpuSeconds"))];
    return first && { ...first, seconds, cpuSeconds, megabytes: max(all("megabytes")) ?? 0 };
  });
}

export function library(sample: Sample, call: Call): () => Result {
  return () => {
    writeFileSync(EXCHANGE, serialize({ sample, call }));
    execFileSync(process.execPath, [CONTENDER, EXCHANGE], { stdio: "inherit" });
    return deserialize(readFileSync(EXCHANGE));
  };
}

/** The script reads the points from a file, runs on one thread, and prints its result as JSON. */
export function python({ points, grouping }: Sample, script: string, ...words: string[]): Entrant {
  return () => {
    if (!PYTHON) return undefined;
    writeFileSync(EXCHANGE, points.coordinates);
    writeFileSync(`${EXCHANGE}.groups`, Uint8Array.from(grouping.groupOf));
    const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
    const all = [join("bench", script), EXCHANGE, String(points.dimensions), ...words];
    return JSON.parse(execFileSync(PYTHON, all, { encoding: "utf8", env, maxBuffer: 2 ** 28 }));
  };
}

/** Times the `fairhc` command of a checkout from its start to its end. `emptied` is a folder to remove first. */
export function command(words: string[], { checkout = ".", emptied = "", statuses = [0] } = {}): () => Result {
  return () => {
    if (emptied) rmSync(emptied, { recursive: true, force: true });
    const start = performance.now();
    const all = ["--import", USAGE, join(checkout, "dist", "cli.js"), ...words];
    const ended = spawnSync(process.execPath, all, { encoding: "utf8", maxBuffer: 2 ** 28 });
    const seconds = (performance.now() - start) / 1000;
    if (!statuses.includes(ended.status as number))
      throw new Error(`fairhc ${words.join(" ")} ended with ${ended.status}. ${ended.stderr}`);
    const usages = Array.from(ended.stdout.matchAll(/^USED (\d+) (\d+)/gm), (match) => match.map(Number));
    const megabytes = ((max(usages, ([, kilobytes]) => kilobytes) ?? 0) * 1024) / 1e6;
    const cpuSeconds = sum(usages, ([, , microseconds]) => microseconds) / 1e6;
    return { seconds, cpuSeconds, megabytes, text: ended.stdout } as Result;
  };
}

/** Returns a checkout of the last release, which is built once from git's history. */
export function releaseCheckout(): string {
  const folder = resolve(".cache", `release-${RELEASE}`);
  if (!existsSync(join(folder, "dist", "commit.txt"))) {
    console.error(`Building ${RELEASE} in ${folder}`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    const input = execFileSync("git", ["archive", RELEASE, "--", ".", ":!reports"], { maxBuffer: 2 ** 28 });
    execFileSync("tar", ["-x", "-C", folder], { input });
    execFileSync("make", ["build"], { cwd: folder, stdio: ["ignore", 2, 2] });
  }
  return folder;
}
