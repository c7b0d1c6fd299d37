import { splitAdaptively } from "../../fairlets/adaptive/splitter.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { defaultConstraint } from "../../fairlets/constraint.js";
import { isBelow } from "../../fairlets/fraction.js";
import { guidedSearch as refine } from "../../fairlets/guided/guided-search.js";
import { phiOf } from "../../fairlets/phi.js";
import { largestOf } from "../../geometry/groups.js";
import { createRandom } from "../../geometry/random.js";
import { linkedTree } from "../../trees/assemble.js";
import { boundsFor } from "../../trees/audit.js";
import { measureOf, ratioOf, scoreOf } from "../../trees/objectives.js";
import type { Decomposition, SearchMethod, Task } from "../method.js";
import { guidedSearch } from "./guided.js";

/** The luck of one start matters less as the points grow, while judging a start costs a whole tree. */
const MOST_STARTS = 4;
const POINTS_OVER_ALL_STARTS = 8_000;
const LARGEST_JUDGED = 13_000;
/** For progress: splitting takes this share of one start's time, and refining the rest. */
const SPLITTING_SHARE = 0.75;
/** Under a tight cap, fairlets this much fewer or looser than the guided search's must gain a point of the score. */
const COARSER = 1.1;
const LEAST_GAIN_IF_COARSER = 0.01;

/** Fairlets that use the constraint's slack where the data calls for it. It heeds neither `epsilon` nor `stop`. */
export const adaptiveSearch: SearchMethod<"adaptive"> = {
  name: "adaptive",
  title: "the adaptive search",
  version: 1,
  promisesFairness: true,
  seconds: ({ size, linkageSeconds }) =>
    size > LARGEST_JUDGED ? 2e-5 * size : (1 + startsFor(size)) * (6e-5 * size + linkageSeconds),
  find(task) {
    const { points, coloring, seed, fewestFairlets = 1 } = task;
    const bounds = boundsFor(task.constraint, coloring);
    const guided = (): Decomposition => guidedSearch.find({ ...task, stop: "quiet-round" });
    // Where two colours make only pairs, the task is a matching, and the guided search does that best.
    const isEven = bounds.counts.length === 2 && bounds.counts[0] === bounds.counts[1];
    if (isEven && bounds.cap === 1 / 2) return guided();
    const isWanted = ({ fairlets }: Decomposition): boolean =>
      fairlets.count >= fewestFairlets && !(isEven && fairlets.count === bounds.counts[0]);
    const own = Array.from({ length: startsFor(points.count) }, (_, start): Decomposition => {
      const random = start === 0 ? undefined : createRandom(`adaptive start ${start}`, seed);
      const report = (share: number): void =>
        task.onProgress?.((start + SPLITTING_SHARE * share) / startsFor(points.count));
      const initial = splitAdaptively(points, coloring, bounds, random, report);
      return { initial, ...refine(points, coloring, initial, bounds, seed) };
    }).filter(isWanted);
    if (own.length === 0) return guided();
    if (points.count > LARGEST_JUDGED) return own[0];
    const smallest = guided();
    return smallest.fairlets.count < fewestFairlets ? own[0] : bestOf(task, [smallest, ...own], isTight(bounds));
  },
};

function startsFor(size: number): number {
  return Math.max(1, Math.min(MOST_STARTS, Math.floor(POINTS_OVER_ALL_STARTS / size)));
}

function isTight({ constraint, counts }: Bounds): boolean {
  return constraint.kind !== "delta" && !isBelow(defaultConstraint(counts).cap, constraint.cap);
}

/** By the task's own objective, with flat fairlets, so that unfair clusters inside them earn nothing. */
function bestOf({ points, objective }: Task, candidates: Decomposition[], isCapTight: boolean): Decomposition {
  const measured = candidates.map(({ fairlets }) => ({
    score: scoreOf(linkedTree(points, fairlets, measureOf(objective), "flat"), objective),
    phi: phiOf(points, fairlets),
    count: fairlets.count,
  }));
  const [first] = measured;
  const gains = measured.map(({ score, phi, count }) => {
    const isCoarser = phi > COARSER * first.phi || COARSER * count < first.count;
    const gain = (objective === "cost" ? -1 : 1) * (ratioOf(score, first.score) - 1);
    return isCapTight && isCoarser && gain < LEAST_GAIN_IF_COARSER ? -1 : gain;
  });
  return candidates[gains.indexOf(largestOf(gains))];
}
