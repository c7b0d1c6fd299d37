// Fairlets for the best tree: a few starts of fairhc's own search (fairlets/search.ts), which use the constraint's
// slack. The start whose average linkage has the best audited score wins, so unfair clusters in a fairlet earn nothing.
import { phase } from "../../base/progress.js";
import { CENTRAL } from "../../fairlets/refine/partition.js";
import { FairletSearch } from "../../fairlets/search.js";
import { linkedTree } from "../../trees/assemble.js";
import { boundsFor } from "../../trees/audit.js";
import { auditedScoreOf } from "../../trees/audited-score.js";
import { measureOf } from "../../trees/objectives.js";
import type { SearchMethod } from "../method.js";

const MOST_STARTS = 4;
/** Judging a start takes a whole tree, of n²·(d + 8) steps, while its luck matters less as the points grow. */
const JUDGING_STEPS = 2e9;

function startsFor(size: number, dimensions: number): number {
  return Math.max(1, Math.min(MOST_STARTS, Math.floor(JUDGING_STEPS / (size ** 2 * (dimensions + 8)))));
}

/** It heeds neither `epsilon` nor `stop`. */
export const adaptiveSearch: SearchMethod<"adaptive"> = {
  name: "adaptive",
  title: "the adaptive search",
  version: 3,
  promisesFairness: true,
  needsCoordinates: true,
  seconds({ size, dimensions, linkageSeconds }) {
    const starts = startsFor(size, dimensions);
    return starts * (2e-5 * size + (starts > 1 ? linkageSeconds : 0));
  },
  find({ points, coloring, constraint, objective, seed, fewestFairlets, threads, onProgress }) {
    const starts = startsFor(points.count, points.dimensions);
    const settings = { seed, threads, starts, fewestFairlets, usesSlack: true, weight: CENTRAL };
    const search = new FairletSearch(points, coloring, boundsFor(constraint, coloring), settings);
    if (starts === 1) return search.run(0, onProgress);
    const judged = Array.from({ length: starts }, (_, start) => {
      const ofStart = phase(onProgress, start / starts, (start + 1) / starts);
      const found = search.run(start, phase(ofStart, 0, 0.5));
      const options = { onProgress: phase(ofStart, 0.5, 1) };
      const tree = linkedTree(points, found.fairlets, measureOf(objective), "flat", options);
      return { found, merit: (objective === "cost" ? -1 : 1) * auditedScoreOf(points, tree, objective) };
    });
    return judged.reduce((best, each) => (each.merit > best.merit ? each : best)).found;
  },
};
