import { bisectFairly } from "../../fairlets/guided/bisection.js";
import { guidedSearch as refine } from "../../fairlets/guided/guided-search.js";
import { bisectStock } from "../../fairlets/guided/stocked-bisection.js";
import { localSearch } from "../../fairlets/local-search.js";
import { phiOf } from "../../fairlets/phi.js";
import { fairletsIn, paperStock, type Stock } from "../../fairlets/stock.js";
import { type Groups, groupSizes, largestOf, totalOf } from "../../geometry/groups.js";
import { boundsFor } from "../../trees/audit.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod, Task } from "../method.js";
import { randomSearch } from "./random.js";

/** In mean fairlets. */
const OUTSIZE = 2.5;
/** The paper's search takes quadratic time. */
const LARGEST_SWAPPED = 13_000;

/** Small fairlets from a fair k-d tree, refined by near neighbours. It heeds no stop rule but `exhaustive`. */
export const guidedSearch: SearchMethod = {
  name: "guided",
  title: "the guided search",
  version: 2,
  isGeneral: true,
  promisesFairness: true,
  guarantees: [PHI_GUARANTEE],
  seconds: ({ stop, linkageSeconds }) => (stop === "exhaustive" ? 8 : 0.2) * linkageSeconds,
  find(task) {
    const { points, coloring } = task;
    const bounds = boundsFor(task.constraint, coloring);
    const stock = paperStock(bounds);
    const starts = [startFor(task, stock)];
    if (hasOutsizeFairlets(task, stock))
      starts.push(randomSearch.find({ ...task, stop: "quiet-round", onTrace: undefined }).fairlets);
    const { initial, ...guided } = starts
      .map((start) => ({ initial: start, ...refine(points, coloring, start, bounds, task.seed) }))
      .reduce((best, each) => (phiOf(points, each.fairlets) < phiOf(points, best.fairlets) ? each : best));
    if (task.stop !== "exhaustive") return { initial, ...guided };
    const finished = localSearch(points, coloring, guided.fairlets, { ...task, onTrace: undefined });
    return { initial, fairlets: finished.fairlets, swaps: guided.swaps + finished.swaps };
  },
};

function largestIn(stock: Stock): number {
  return largestOf(stock.map(([shape]) => totalOf(shape)));
}

/** A few such fairlets hold most of φ. They belong where points are densest, and only far swaps take them there. */
function hasOutsizeFairlets({ points: { count }, clusters = 1 }: Task, stock: Stock): boolean {
  const fairlets = fairletsIn(stock);
  return count <= LARGEST_SWAPPED && fairlets >= clusters && largestIn(stock) * fairlets >= OUTSIZE * count;
}

/** Free cuts follow the points best, but can strand an imbalance. Then the paper's own shapes are dealt out instead. */
function startFor({ points, coloring, constraint, clusters = 1 }: Task, stock: Stock): Groups {
  const free = constraint.kind === "delta" ? undefined : bisectFairly(points, coloring, constraint.cap);
  const hasGiant = free && largestOf(groupSizes(free)) >= 2 * largestIn(stock) && fairletsIn(stock) >= clusters;
  return free && free.count >= fairletsIn(stock) && !hasGiant ? free : bisectStock(points, coloring, stock);
}
