import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { writeOutput } from "../src/base/files.js";
import { formatCount } from "../src/base/words.js";
import { createRandom, randomBelow, randomFraction, randomGaussian } from "../src/geometry/random.js";
import { type Result, SCRATCH } from "./race.js";
import { heading, row, shown } from "./table.js";

const TOWNS = 12;
const FEATURES = 7;
const PEAK = 'data:text/javascript,process.on("exit",()=>console.log("PEAK",process.resourceUsage().maxRSS))';

/** Twelve overlapping Gaussian towns, each with its own mix of two groups. */
function writePeople(count: number): string {
  const random = createRandom("benchmark people", 0);
  const draw = (spread: number): number[] => Array.from({ length: FEATURES }, () => spread * randomGaussian(random));
  const towns = Array.from({ length: TOWNS }, () => ({ centre: draw(2), share: 0.15 + 0.4 * randomFraction(random) }));
  function* lines(): Generator<string> {
    yield "a,b,c,d,e,f,g,group\n";
    for (let made = 0; made < count; made++) {
      const { centre, share } = towns[randomBelow(random, TOWNS)];
      yield `${draw(1).map((gap, axis) => (centre[axis] + gap).toFixed(4))},${randomFraction(random) < share ? "x" : "y"}\n`;
    }
  }
  const path = resolve(SCRATCH, "people.csv");
  writeOutput(path, lines());
  return path;
}

function timeCommand(words: string[], expectedStatus = 0): Result {
  const start = performance.now();
  const { stdout, status } = spawnSync(process.execPath, ["--import", PEAK, "dist/cli.js", ...words], {
    encoding: "utf8",
    stdio: ["ignore", "pipe", "inherit"],
  });
  if (status !== expectedStatus) throw new Error(`fairhc ${words.join(" ")} ended with ${status}.`);
  console.error(stdout.replace(/^PEAK.*\n/gm, ""));
  const peak = Math.max(...Array.from(stdout.matchAll(/^PEAK (\d+)/gm), ([, kilobytes]) => Number(kilobytes)));
  return { seconds: (performance.now() - start) / 1000, megabytes: (peak * 1024) / 1e6 };
}

export function million(tree: string): void {
  const words = ["--protected", "group", "--tree", tree, "--out", join(SCRATCH, "out")];
  heading(`fairhc cluster --tree ${tree}, from the CSV to the page, one run`, "measured", "target");
  row(
    "1,000,000 rows, 7 features, every core",
    shown(timeCommand(["cluster", writePeople(1_000_000), ...words])),
    "1,500 MB",
  );
}

/** A cap that no tree can meet stops the command once the file is read. */
export function reading(): void {
  heading("reading a CSV, one run", "measured");
  for (const count of [450_000, 1_000_000]) {
    const words = [
      "cluster",
      writePeople(count),
      "--protected",
      "group",
      "--alpha",
      "0.1",
      "--out",
      join(SCRATCH, "out"),
    ];
    row(`${formatCount(count)} rows, 7 features`, shown(timeCommand(words, 2)));
  }
}
