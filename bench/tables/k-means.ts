// The k-means tree's clusters and time, beside the fair Ward tree and the linear program of `fair-lp.py`.
import { mean } from "simple-statistics";
import { indicesBelow } from "../../src/base/arrays.js";
import { labelsOf, partitionByAppearance } from "../../src/base/partition.js";
import { createRandom, shuffle } from "../../src/base/random.js";
import { formatCount } from "../../src/base/words.js";
import type { Sample } from "../../src/datasets/sample.js";
import { selectPoints } from "../../src/geometry/points.js";
import { squaresWithin } from "../../src/geometry/variance.js";
import { cutTree, type FairClusterOptions } from "../../src/index.js";
import { adjustedRandIndex, countClasses } from "../../src/trees/classes.js";
import { library, python, type Result, race } from "../harness.js";
import { builtIn, groupedBy, sampleOf, standardized } from "../inputs.js";
import { heading, row, shown, times } from "../print.js";

const CLUSTERS = [4, 6, 10];

export function fairTree(sample: Sample, options: FairClusterOptions): () => Result {
  return library(sample, { name: "fair", options: { delta: 0.2, search: "adaptive", ...options } });
}

/** Returns the percentage of the variance that these clusters explain. */
export function explainedBy({ points }: Sample, labels: number[]): number {
  const partition = partitionByAppearance(Int32Array.from(labels));
  const total = squaresWithin(points, new Int32Array(points.count), 1);
  return 100 * (1 - squaresWithin(points, labelsOf(partition), partition.count) / total);
}

function agreement(first: number[], second: number[]): number {
  const counts = countClasses(Int32Array.from(first), Math.max(...first) + 1, Int32Array.from(second));
  return adjustedRandIndex(counts) ?? Number.NaN;
}

/** Returns three explained variances, the gap to the linear program, and two adjusted Rand indices. */
function measure(sample: Sample, clusters: number): number[] {
  const cut = (of: Sample, options: FairClusterOptions = {}): number[] =>
    cutTree(fairTree(of, { tree: "k-means", clusters, ...options })().tree, clusters);
  const { points, grouping } = sample;
  const order = shuffle(indicesBelow(points.count), createRandom("row order", 0));
  const groupOf = order.map((point) => grouping.groupOf[point]);
  const reordered = cut({ points: selectPoints(points, order), grouping: { ...grouping, groupOf } });
  const [labels, lp] = [cut(sample), python(sample, "fair-lp.py", String(clusters), "0.2")()];
  const [ours, theirs] = [explainedBy(sample, labels), lp ? explainedBy(sample, lp.labels) : Number.NaN];
  const inOrder = Array.from(order, (point) => labels[point]);
  const stability = [agreement(inOrder, reordered), agreement(labels, cut(sample, { seed: 1 }))];
  return [explainedBy(sample, cut(sample, { tree: "ward" })), ours, theirs, theirs - ours, ...stability];
}

export async function kMeans(runs: number): Promise<void> {
  const datasets = Object.entries({
    "Bank by marital status": standardized(await builtIn("BankMarriage", groupedBy("marital"))),
    "Census by sex": standardized(await builtIn("CensusGender")),
    // Age is a feature too, so the groups lie apart, and the bounds bind nearly everywhere.
    "Bank by age": standardized(await builtIn("BankAge")),
  });
  const columns = ["Ward explains, %", "k-means", "the LP", "points behind the LP (target: at most 1)"];
  const indices = ["Rand index between row orders (target: at least 0.9)", "between seeds"];
  heading(`means of ${runs} standardised samples of 5,000, delta 0.2`, ...columns, ...indices);
  for (const [name, dataset] of datasets) {
    for (const clusters of CLUSTERS) {
      const all = Array.from({ length: runs }, (_, seed) => measure(sampleOf(dataset, 5_000, seed), clusters));
      row(`${name}, K = ${clusters}`, ...all[0].map((_, at) => mean(all.map((each) => each[at])).toFixed(2)));
    }
  }

  heading("whole files, K = 10", "k-means", "Ward", "of Ward's CPU time", "target");
  for (const [name, dataset] of datasets) {
    const [ours, ward] = race(runs, fairTree(dataset, { tree: "k-means" }), fairTree(dataset, { tree: "ward" }));
    const title = `${name}, ${formatCount(dataset.points.count)} rows`;
    row(title, shown(ours), shown(ward), times(ours, ward, "cpuSeconds"), "at most 2×");
  }
}
