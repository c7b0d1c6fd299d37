// Whole commands, from the start of the process to its end.
import { spawnSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { writeOutput } from "../src/base/files.js";
import { formatCount } from "../src/base/words.js";
import type { Sample } from "../src/datasets/sample.js";
import { gaussianSample } from "./inputs.js";
import { type Result, SCRATCH, typical } from "./race.js";
import { RELEASE, releasedCommand } from "./release.js";
import { heading, row, shown, times } from "./table.js";

const OURS = "dist/cli.js";
const FEATURES = 7;
const PEAK = 'data:text/javascript,process.on("exit",()=>console.log("PEAK",process.resourceUsage().maxRSS))';

function writeRows(count: number): string {
  const { points, coloring }: Sample = gaussianSample(count, FEATURES);
  function* lines(): Generator<string> {
    yield "a,b,c,d,e,f,g,group\n";
    for (let point = 0; point < count; point++) {
      const cells = Array.from(points.coordinates.subarray(point * FEATURES, (point + 1) * FEATURES), (value) =>
        value.toFixed(4),
      );
      yield `${cells},${coloring.names[coloring.colors[point]]}\n`;
    }
  }
  const path = join(SCRATCH, "rows.csv");
  writeOutput(path, lines());
  return path;
}

function timeCommand(
  command: string,
  words: string[],
  expectedStatus = 0,
  progress: "inherit" | "pipe" = "pipe",
): Result {
  const start = performance.now();
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--import", PEAK, command, ...words], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", progress],
  });
  if (status !== expectedStatus) throw new Error(`fairhc ${words.join(" ")} ended with ${status}. ${stderr ?? ""}`);
  const peak = Math.max(...Array.from(stdout.matchAll(/^PEAK (\d+)/gm), ([, kilobytes]) => Number(kilobytes)));
  return { seconds: (performance.now() - start) / 1000, megabytes: (peak * 1024) / 1e6 };
}

/** Ours and the release's take turns. Each has a folder of its own. */
function besideRelease(runs: number, wordsFor: (folder: string) => string[]): [ours: Result, released: Result] {
  const commands = { ours: OURS, released: releasedCommand() };
  const rounds = Array.from({ length: runs }, () =>
    Object.entries(commands).map(([name, command]) => timeCommand(command, wordsFor(join(SCRATCH, name)))),
  );
  return [typical(rounds.map(([ours]) => ours)), typical(rounds.map(([, released]) => released))];
}

function foldersIn(folder: string): string[] {
  return ["--results", join(folder, "results"), "--reports", join(folder, "reports")];
}

/** The plain tree is exact in both, so it must score the same. The fairlets are each version's own. */
export function wardFiles(counts: number[], runs: number): void {
  heading("fairhc cluster --tree ward, every core", "fairhc", RELEASE, "speed-up", "target", "plain trees");
  for (const count of counts) {
    const words = ["cluster", writeRows(count), "--protected", "group", "--tree", "ward", "--out"];
    const [ours, released] = besideRelease(runs, (folder) => [...words, folder]);
    const [own, theirs] = ["ours", "released"].map(
      (name) => JSON.parse(readFileSync(join(SCRATCH, name, "summary.json"), "utf8")).baseline_value,
    );
    const isSame = Math.abs(own - theirs) <= 1e-9 * theirs;
    if (!isSame) process.exitCode = 1;
    const name = `${formatCount(count)} Gaussian rows, ${FEATURES} features`;
    row(name, shown(ours), shown(released), times(released, ours), "2.5×", isSame ? "same score" : "DIFFERENT");
  }
}

export function rerun(runs: number): void {
  const sweep = ["run", "experiments/size-sweep.yaml", "--set", "sizes=200,400,800"];
  const wordsFor = (folder: string): string[] => [...sweep, ...foldersIn(folder)];
  const [first, again] = [besideRelease(1, wordsFor), besideRelease(runs, wordsFor)];
  heading("a sweep of 30 small trials", "fairhc", RELEASE, "speed-up", "target");
  row("the first run", shown(first[0]), shown(first[1]), times(first[1], first[0]), "");
  row("again, with every trial stored", shown(again[0]), shown(again[1]), times(again[1], again[0]), "2×");
}

export function reproduce(runs: number): void {
  const folder = join(SCRATCH, "reproduction");
  const timed = (command: string, workers: number): Result =>
    timeCommand(command, ["reproduce", "--require-data", "--workers", String(workers), ...foldersIn(folder)]);
  const afresh = (command: string, workers: number): Result => {
    rmSync(folder, { recursive: true, force: true });
    return timed(command, workers);
  };
  const rounds = Array.from({ length: runs }, () => [
    afresh(releasedCommand(), 2),
    afresh(OURS, 1),
    afresh(OURS, 2),
    timed(OURS, 2),
  ]);
  const [released, one, two, again] = rounds[0].map((_, at) => typical(rounds.map((round) => round[at])));
  const seconds = (result: Result): string => `${result.seconds.toFixed(1)} s`;
  heading("fairhc reproduce", "measured", "target");
  row("one worker, then two", `${seconds(one)}, ${seconds(two)}: ${times(one, two)}`, "1.7×");
  row(`two workers, beside ${RELEASE}'s ${seconds(released)}`, times(released, two), "1×");
  row("again, with every trial stored", seconds(again), "");
}

export function millionByAverageLinkage(): void {
  const words = ["cluster", writeRows(1_000_000), "--protected", "group", "--out", join(SCRATCH, "out")];
  heading("fairhc cluster --tree average-linkage, every core, one run", "measured", "target");
  row(`1,000,000 Gaussian rows, ${FEATURES} features`, shown(timeCommand(OURS, words, 0, "inherit")), "1,500 MB");
}

/** A cap that no tree can meet stops the command once the file is read. */
export function reading(): void {
  const words = [
    "cluster",
    writeRows(1_000_000),
    "--protected",
    "group",
    "--alpha",
    "0.1",
    "--out",
    join(SCRATCH, "out"),
  ];
  heading("reading a CSV, one run", "measured");
  row(`1,000,000 rows, ${FEATURES} features`, shown(timeCommand(OURS, words, 2)));
}
