// The refined tree starts from the paper's tree, and moves whole subtrees wherever that improves the objective
// (`trees/refine/refine.ts`). In a small sample it then moves single points between fairlets too
// (`trees/refine/exchange.ts`). It never scores worse than the paper's tree, so it has the same guarantees.
import type { Partition } from "../../base/partition.js";
import { phase } from "../../base/progress.js";
import { assembleTree, type SummedTree } from "../../trees/assemble.js";
import { boundsFor } from "../../trees/audit.js";
import { REVENUE_GUARANTEE, VALUE_GUARANTEE } from "../../trees/guarantees.js";
import { averageMerges } from "../../trees/linkage/average.js";
import type { Merges } from "../../trees/merges.js";
import { type Objective, proximityOf, scoreOf } from "../../trees/objectives.js";
import { exchangePoints } from "../../trees/refine/exchange.js";
import { LARGEST_WINDOW, mostTipsFor, refineMerges } from "../../trees/refine/refine.js";
import type { Task, TreeMethod } from "../method.js";

export const refined: TreeMethod<"refined"> = {
  name: "refined",
  title: "the refined tree",
  plainTitle: "refined average linkage",
  version: 3,
  promisesFairness: true,
  guarantees: [VALUE_GUARANTEE, REVENUE_GUARANTEE],
  seconds: ({ size, linkageSeconds }) => 2 * linkageSeconds + 1e-7 * mostTipsFor(size) ** 2,
  bytes: ({ size }) => 16 * mostTipsFor(size) ** 2,
  buildKeepingFairlets: (task, fairlets) => regraft(task, fairlets).regrafted,
  build(task, fairlets) {
    const { points, objective } = task;
    const { above, regrafted } = regraft(task, fairlets);
    // Moving points is quadratic in memory, and takes several times as long as linkage.
    if (points.count > LARGEST_WINDOW || fairlets.count === points.count) return regrafted;
    const exchanged = withPointsMoved(task, fairlets, above);
    return losesTo(exchanged, regrafted, objective) ? regrafted : exchanged;
  },
};

function regraft(task: Task, fairlets: Partition): { above: Merges; regrafted: SummedTree } {
  const { points, objective, inside, threads, onProgress } = task;
  const proximity = proximityOf(objective);
  // Each of the two steps measures every pair about once, so each gets half of the progress bar.
  const linked = averageMerges(points, fairlets, proximity, { threads, onProgress: phase(onProgress, 0, 0.5) });
  const above = refineMerges(points, fairlets, proximity, linked, { threads, onProgress: phase(onProgress, 0.5, 1) });
  return { above, regrafted: assembleTree(points, fairlets, proximity, inside, above) };
}

function withPointsMoved(
  { points, grouping, constraint, objective, inside }: Task,
  fairlets: Partition,
  above: Merges,
): SummedTree {
  const proximity = proximityOf(objective);
  const sample = { points, groupOf: grouping.groupOf, bounds: boundsFor(constraint, grouping) };
  const movedFairlets = exchangePoints(sample, fairlets, proximity, above);
  const settled = refineMerges(points, movedFairlets, proximity, above);
  return { ...assembleTree(points, movedFairlets, proximity, inside, settled), movedFairlets };
}

/** Says whether the first tree is worse by the flat score or the paper's. Moving points can lower either. */
function losesTo(first: SummedTree, second: SummedTree, objective: Objective): boolean {
  return [true, false].some((flat) => {
    const [own, other] = [first, second].map((each) => scoreOf({ ...each, tree: { ...each.tree, flat } }, objective));
    return objective === "cost" ? own > other : own < other;
  });
}
