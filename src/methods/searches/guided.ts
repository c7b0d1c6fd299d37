import { bisectFairly } from "../../fairlets/guided/bisection.js";
import { guidedSearch as refine } from "../../fairlets/guided/guided-search.js";
import { bisectShapes } from "../../fairlets/guided/shape-bisection.js";
import { localSearch } from "../../fairlets/local-search.js";
import { phiOf } from "../../fairlets/phi.js";
import { fairletsIn, paperShapes, type ShapeMultiset } from "../../fairlets/shape-multiset.js";
import { type Groups, groupSizes, largestOf, totalOf } from "../../geometry/groups.js";
import { boundsFor } from "../../trees/audit.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod, Task } from "../method.js";
import { randomSearch } from "./random.js";

/** A fairlet of this many times the mean size is outsize. */
const OUTSIZE = 2.5;
/** The paper's search takes quadratic time. */
const LARGEST_SWAPPED = 13_000;

/** Small fairlets from a fair k-d tree, refined by near neighbours. It heeds no stop rule but `exhaustive`. */
export const guidedSearch: SearchMethod<"guided"> = {
  name: "guided",
  title: "the guided search",
  version: 2,
  promisesFairness: true,
  guarantees: [PHI_GUARANTEE],
  seconds: ({ stop, linkageSeconds }) => (stop === "exhaustive" ? 8 : 0.2) * linkageSeconds,
  find(task) {
    const { points, coloring } = task;
    const bounds = boundsFor(task.constraint, coloring);
    const shapes = paperShapes(bounds);
    const starts = [startFor(task, shapes)];
    if (hasOutsizeFairlets(task, shapes))
      starts.push(randomSearch.find({ ...task, stop: "quiet-round", onTrace: undefined }).fairlets);
    const { initial, ...guided } = starts
      .map((start) => ({ initial: start, ...refine(points, coloring, start, bounds, task.seed) }))
      .reduce((best, each) => (phiOf(points, each.fairlets) < phiOf(points, best.fairlets) ? each : best));
    if (task.stop !== "exhaustive") return { initial, ...guided };
    const finished = localSearch(points, coloring, guided.fairlets, { ...task, onTrace: undefined });
    return { initial, fairlets: finished.fairlets, swaps: guided.swaps + finished.swaps };
  },
};

function largestIn(shapes: ShapeMultiset): number {
  return largestOf(shapes.map(([shape]) => totalOf(shape)));
}

/** A few such fairlets hold most of φ. They belong where points are densest, and only far swaps take them there. */
function hasOutsizeFairlets({ points: { count }, fewestFairlets = 1 }: Task, shapes: ShapeMultiset): boolean {
  const fairlets = fairletsIn(shapes);
  return count <= LARGEST_SWAPPED && fairlets >= fewestFairlets && largestIn(shapes) * fairlets >= OUTSIZE * count;
}

/** Free cuts follow the points best, but can strand an imbalance. Then the paper's own shapes are dealt out instead. */
function startFor({ points, coloring, constraint, fewestFairlets = 1 }: Task, shapes: ShapeMultiset): Groups {
  const free =
    constraint.kind === "delta" || constraint.unbounded !== undefined
      ? undefined
      : bisectFairly(points, coloring, constraint.cap);
  const hasGiant = free && largestOf(groupSizes(free)) >= 2 * largestIn(shapes) && fairletsIn(shapes) >= fewestFairlets;
  return free && free.count >= fairletsIn(shapes) && !hasGiant ? free : bisectShapes(points, coloring, shapes);
}
