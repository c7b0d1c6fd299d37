// One timed call in a fresh process: contender.js [warm-]METHOD[-profile|-threads|-shareable] POINTS DIMENSIONS TREE
// A first call includes the time that Node takes to compile it. With warm-, a later call is timed.
import { readFileSync, writeFileSync } from "node:fs";
import { PIECE_WORK, ThreadPool } from "../src/base/threads.js";
import { Progress } from "../src/cli/progress.js";
import { NO_FAIRNESS, parseBalance } from "../src/fairlets/constraint.js";
import type { Points } from "../src/geometry/points.js";
import { DEFAULTS } from "../src/methods/defaults.js";
import { methodsNamed } from "../src/methods/list.js";
import { buildTree } from "../src/methods/pipeline.js";
import { plainTree } from "../src/trees/assemble.js";
import { linkageMatrixOf } from "../src/trees/export.js";
import type { Objective } from "../src/trees/objectives.js";
import type { Tree } from "../src/trees/tree.js";
import { profile } from "./profile.js";

const WARM_UP_CALLS = 2;
const [name, pointsPath, dimensionsText, treePath] = process.argv.slice(2);
const isWarm = name.startsWith("warm-");
const method = name.replace(/^warm-|-(profile|threads|shareable)$/g, "");
const threads = /-(threads|shareable)$/.test(name) ? 2 : 1;
const dimensions = Number(dimensionsText);
const coordinates = new Float64Array(new Uint8Array(readFileSync(pointsPath)).buffer);
const points: Points = { count: coordinates.length / dimensions, dimensions, coordinates };

function fair(choice: { search: string; tree?: string; objective?: Objective }): Tree {
  const coloring = { colors: Int32Array.from(readFileSync(`${pointsPath}.colors`)), names: ["minority", "majority"] };
  const progress = new Progress();
  const startStep = () => (share: number) => progress.update(share, "of the fair tree");
  const task = {
    ...DEFAULTS.library,
    ...choice,
    points,
    coloring,
    constraint: parseBalance("1:3"),
    threads,
    startStep,
  };
  const { tree } = buildTree(task, methodsNamed(task)).built;
  progress.clear();
  return tree;
}

function ward(): Tree {
  const coloring = { colors: new Int32Array(points.count), names: [""] };
  const task = { ...DEFAULTS.library, points, coloring, constraint: NO_FAIRNESS, tree: "ward", threads };
  return buildTree(task, methodsNamed(task)).built.tree;
}

async function mlHclust(): Promise<() => undefined> {
  const { agnes } = await import("ml-hclust");
  const rows = Array.from({ length: points.count }, (_, row) => [
    ...coordinates.subarray(row * dimensions, (row + 1) * dimensions),
  ]);
  return () => {
    const merges: number[][] = [];
    const numberOf = (node: ReturnType<typeof agnes>): number =>
      node.isLeaf
        ? node.index
        : points.count - 1 + merges.push([...node.children.map(numberOf), node.height, node.size]);
    numberOf(agnes(rows, { method: "average" }));
    writeFileSync(treePath, Float64Array.from(merges.flat()));
  };
}

const METHODS: Record<string, () => Tree | undefined> = {
  fairhc: () => plainTree(points, "distance", { threads }).tree,
  ward,
  ...Object.fromEntries(
    ["random", "guided", "adaptive", "flow", "quadtree"].map((search) => [`fair-${search}`, () => fair({ search })]),
  ),
  ...Object.fromEntries(
    ["refined", "k-means", "ward"].map((tree) => [`fair-${tree}`, () => fair({ search: "adaptive", tree })]),
  ),
  "fair-revenue": () => fair({ search: "guided", objective: "revenue" }),
};

// Two threads are asked for, so that the same jobs are posted, but no helper starts, and the jobs are timed.
let sharedSeconds = 0;
if (name.endsWith("-shareable")) {
  process.getBuiltinModule = () => undefined as never;
  const { run } = ThreadPool.prototype;
  ThreadPool.prototype.run = function (job, items, workPerItem, ...rest): void {
    const start = performance.now();
    run.call(this, job, items, workPerItem, ...rest);
    // A job too small to cut in two stays with the caller.
    if (items > 1 && items * workPerItem >= 2 * PIECE_WORK.least) sharedSeconds += (performance.now() - start) / 1000;
  };
}

const work = method === "ml-hclust" ? await mlHclust() : METHODS[method];
for (let call = 0; isWarm && call < WARM_UP_CALLS; call++) work();
if (name.endsWith("-profile")) {
  console.log(JSON.stringify({ profile: await profile(work) }));
  process.exit();
}
const start = performance.now();
const tree = work();
const seconds = (performance.now() - start) / 1000;
const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
if (tree) writeFileSync(treePath, Float64Array.from(linkageMatrixOf(tree).flat()));
console.log(JSON.stringify({ seconds, megabytes, sharedShare: sharedSeconds / seconds }));
