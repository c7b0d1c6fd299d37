// One fair tree and its cuts, in a fresh process: k-means-contender.js POINTS DIMENSIONS CLUSTERS DELTA TREE SEED
// CLUSTERS is a list, as for `fairhc cluster`. The time is the processor's, compiling included.
import { readFileSync } from "node:fs";
import { groupSizes, largestOf } from "../src/base/groups.js";
import { parseDelta } from "../src/fairlets/constraint.js";
import { assessTree } from "../src/methods/assess.js";
import { DEFAULTS } from "../src/methods/defaults.js";
import { methodsNamed } from "../src/methods/list.js";
import { buildTree } from "../src/methods/pipeline.js";
import { cutLabels } from "../src/trees/cut.js";

export interface Outcome {
  seconds: number;
  fairlets: number;
  largestFairlet: number;
  /** For each number of clusters, each point's cluster. */
  cuts: Record<number, number[]>;
}

const [pointsPath, dimensions, clusters, delta, tree, seed] = process.argv.slice(2);
const coordinates = new Float64Array(new Uint8Array(readFileSync(pointsPath)).buffer);
const colors = Int32Array.from(readFileSync(`${pointsPath}.colors`));
const counts = clusters.split(",").map(Number);
const task = {
  ...DEFAULTS.cluster,
  points: { count: colors.length, dimensions: Number(dimensions), coordinates },
  coloring: { colors, names: Array.from({ length: largestOf(colors) + 1 }, (_, color) => String(color)) },
  constraint: parseDelta(delta),
  clusters: counts[0],
  seed: Number(seed),
  tree,
};
const start = process.cpuUsage();
const hierarchy = buildTree(task, methodsNamed(task));
const { user, system } = process.cpuUsage(start);
// The audit throws at an unfair cluster.
assessTree(hierarchy, [], task);
const outcome: Outcome = {
  seconds: (user + system) / 1e6,
  fairlets: hierarchy.fairlets.count,
  largestFairlet: largestOf(groupSizes(hierarchy.fairlets)),
  cuts: Object.fromEntries(counts.map((count) => [count, [...cutLabels(hierarchy.built.tree, count)]])),
};
console.log(JSON.stringify(outcome));
