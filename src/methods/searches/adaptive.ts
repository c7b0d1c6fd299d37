// The `adaptive` search looks for the fairlets that give the best tree. It runs a few starts of fairhc's own search
// (`fairlets/search.ts`), which may use the constraint's slack. It builds average linkage over each result, and keeps
// the one with the best audited score, so unfair clusters inside a fairlet earn nothing. A large sample gets one start
// and no such tree, so its time is nearly linear.
import { phase } from "../../base/progress.js";
import { CENTRAL } from "../../fairlets/refine/fairlet-state.js";
import { FairletSearch } from "../../fairlets/search.js";
import { linkedTree } from "../../trees/assemble.js";
import { boundsFor } from "../../trees/audit.js";
import { auditedScoreOf } from "../../trees/audited-score.js";
import { proximityOf } from "../../trees/objectives.js";
import type { SearchMethod } from "../method.js";

const MOST_STARTS = 4;
/** The budget for scoring the starts. Each takes a whole tree, of n²·(d + 8) steps, and they differ less as n grows. */
const SCORING_STEPS = 2e9;

function startsFor(size: number, dimensions: number): number {
  return Math.max(1, Math.min(MOST_STARTS, Math.floor(SCORING_STEPS / (size ** 2 * (dimensions + 8)))));
}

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
  find({ points, grouping, constraint, objective, seed, fewestFairlets, threads, onProgress }) {
    const starts = startsFor(points.count, points.dimensions);
    const settings = { seed, threads, starts, fewestFairlets, usesSlack: true, weight: CENTRAL };
    const search = new FairletSearch(points, grouping, boundsFor(constraint, grouping), settings);
    if (starts === 1) return search.run(0, onProgress);
    const scored = Array.from({ length: starts }, (_, start) => {
      const ofStart = phase(onProgress, start / starts, (start + 1) / starts);
      const found = search.run(start, phase(ofStart, 0, 0.5));
      const options = { onProgress: phase(ofStart, 0.5, 1) };
      const tree = linkedTree(points, found.fairlets, proximityOf(objective), "flat", options);
      return { found, signedScore: (objective === "cost" ? -1 : 1) * auditedScoreOf(points, tree, objective) };
    });
    return scored.reduce((best, each) => (each.signedScore > best.signedScore ? each : best)).found;
  },
};
