import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { createRandom } from "../src/base/random.js";
import type { Sample } from "../src/datasets/sample.js";

export interface Result {
  seconds: number;
  megabytes: number;
  profile?: string;
  /** The share of the time that the jobs which threads can share took. */
  sharedShare?: number;
}

/** Under node_modules, so that the bundle finds the packages that it imports. */
export const SCRATCH = `node_modules/.cache/fairhc-bench-${process.pid}`;
const POINTS = join(SCRATCH, "points");
const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

mkdirSync(SCRATCH, { recursive: true });
buildSync({
  entryPoints: ["bench/contender.ts"],
  outfile: join(SCRATCH, "contender.mjs"),
  bundle: true,
  packages: "external",
  platform: "node",
  format: "esm",
});

const PYTHON = ["/usr/bin/python3", "python3"].find(
  (python) => spawnSync(python, ["-c", "import scipy, fastcluster"]).status === 0,
);
const isPeer = (method: string): boolean => method.startsWith("fastcluster");

export function versionOf(peer: string): string {
  return PYTHON
    ? execFileSync(PYTHON, ["-c", `import ${peer}; print(${peer}.__version__)`], { encoding: "utf8" }).trim()
    : "not installed";
}

export function median(values: number[]): number {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
}

/** The median time, and the greatest memory. */
export function typical(results: Result[]): Result {
  return {
    ...results[0],
    seconds: median(results.map(({ seconds }) => seconds)),
    megabytes: Math.max(...results.map(({ megabytes }) => megabytes)),
  };
}

/** Each installed method's median time and peak memory. They take turns, so that a busy machine slows all alike. */
export function race(
  { points, coloring }: Sample,
  methods: string[],
  runs: number,
): Record<string, Result | undefined> {
  writeFileSync(POINTS, points.coordinates);
  writeFileSync(`${POINTS}.colors`, Uint8Array.from(coloring.colors));
  const installed = methods.filter((method) => !isPeer(method) || PYTHON);
  const rounds = Array.from({ length: runs }, () =>
    installed.map((method): Result => {
      const python = isPeer(method) ? PYTHON : undefined;
      const words = [
        python ? "bench/peer.py" : join(SCRATCH, "contender.mjs"),
        method,
        POINTS,
        String(points.dimensions),
        join(SCRATCH, method),
      ];
      return JSON.parse(
        execFileSync(python ?? process.execPath, words, {
          encoding: "utf8",
          env: ONE_THREAD,
          stdio: ["ignore", "pipe", "inherit"],
        }),
      );
    }),
  );
  return Object.fromEntries(installed.map((method, at) => [method, typical(rounds.map((round) => round[at]))]));
}

/** Whether the trees of two methods in the last race have the same clusters, at the same heights. */
export function treesAgree(first: string, second: string): boolean {
  const [ours, theirs] = [first, second].map(heightsByCluster);
  return [...ours].every(
    ([cluster, height]) => Math.abs(height - (theirs.get(cluster) ?? Number.NaN)) <= 1e-9 * height,
  );
}

/** A cluster is known by the sum of its leaves' random tags. */
function heightsByCluster(method: string): Map<bigint, number> {
  const matrix = new Float64Array(new Uint8Array(readFileSync(join(SCRATCH, method))).buffer);
  const random = createRandom("tags", 0);
  const tags = Array.from(
    { length: matrix.length / 4 + 1 },
    () => (BigInt(random.int32()) << 32n) + BigInt(random.int32()),
  );
  const heights = new Map<bigint, number>();
  for (let at = 0; at < matrix.length; at += 4) {
    tags.push(tags[matrix[at]] + tags[matrix[at + 1]]);
    heights.set(tags[tags.length - 1], matrix[at + 2]);
  }
  return heights;
}
