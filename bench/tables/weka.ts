// How well the default command recovers the true classes of nine mixed tables, from Debian's `weka` package. Each is
// cut into as many clusters as it has classes, and gets a protected column at random.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "d3-array";
import { createRandom, randomBelow } from "../../src/base/random.js";
import { command, RELEASE, releaseCheckout, SCRATCH } from "../harness.js";
import { heading, row } from "../print.js";

const FOLDER = "/usr/share/doc/weka/examples";
const NAMES = "breast-cancer credit-g diabetes glass ionosphere iris segment-challenge soybean vote".split(" ");

export function weka(): void {
  heading("adjusted Rand index, no flags", "fairhc", RELEASE, "target");
  if (!existsSync(FOLDER)) throw new Error("This table needs Debian's weka package.");
  const indices = NAMES.map((name) => {
    const words = withRandomGroups(name);
    const pair = [".", releaseCheckout()].map((checkout) => indexOf(words, checkout));
    row(name, ...pair.map((each) => each.toFixed(3)), "");
    return pair;
  });
  row("mean", ...[0, 1].map((at) => (mean(indices, (pair) => pair[at]) as number).toFixed(3)), "at least 0.28");
}

/** Writes the table with a first column of groups, and returns the words that cluster it. Its classes are its last column. */
function withRandomGroups(name: string): string[] {
  const [head, body] = readFileSync(join(FOLDER, `${name}.arff`), "utf8").split(/^@data\s*$/im);
  const random = createRandom("benchmark groups", 0);
  const rows = body.split("\n").filter((line) => /^[^%\s]/.test(line));
  const grouped = rows.map((line) => `${"ab"[randomBelow(random, 2)]},${line}`);
  const path = join(SCRATCH, `${name}.arff`);
  writeFileSync(path, `${head.replace(/^@attribute/im, "@attribute group {a,b}\n$&")}@data\n${grouped.join("\n")}\n`);
  const classes = new Set(rows.map((line) => line.split(",").at(-1)?.trim()));
  const last = String(1 + (head.match(/^@attribute/gim)?.length ?? 0));
  return ["cluster", path, "--protected", "group", "--classes", last, "--clusters", String(classes.size)];
}

/** A refusal counts as 0. */
function indexOf(words: string[], checkout: string): number {
  const out = join(SCRATCH, "weka");
  command([...words, "--out", out], { checkout, emptied: out, statuses: [0, 2] })();
  const path = join(out, "summary.json");
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).cuts[0].ari : 0;
}
