// The `guided` search looks for small fairlets with a low φ. It runs one start of fairhc's own search
// (`fairlets/search.ts`) without the constraint's slack, so it keeps the number of fairlets that the shapes allow. With
// `stop: exhaustive` it then runs the paper's exhaustive search, and so has the paper's bound on φ. It ignores the
// other stop rules.
import { phase } from "../../base/progress.js";
import { localSearch } from "../../fairlets/local-search.js";
import { PAIRWISE } from "../../fairlets/refine/fairlet-state.js";
import { FairletSearch } from "../../fairlets/search.js";
import { boundsFor } from "../../trees/audit.js";
import { PHI_GUARANTEE } from "../../trees/guarantees.js";
import type { SearchMethod } from "../method.js";

export const guidedSearch: SearchMethod<"guided"> = {
  name: "guided",
  title: "the guided search",
  version: 4,
  promisesFairness: true,
  ignoresObjective: true,
  needsCoordinates: true,
  guarantees: [PHI_GUARANTEE],
  reads: ({ stop }) => (stop === "exhaustive" ? ["epsilon", "stop"] : []),
  seconds: ({ size, stop, linkageSeconds }) => 2e-5 * size + (stop === "exhaustive" ? 8 * linkageSeconds : 0),
  find({ points, grouping, constraint, epsilon, stop, seed, threads, onProgress }) {
    const settings = { seed, threads, starts: 1, usesSlack: false, weight: PAIRWISE };
    const search = new FairletSearch(points, grouping, boundsFor(constraint, grouping), settings);
    if (stop !== "exhaustive") return search.run(0, onProgress);
    const { initial, fairlets, swaps } = search.run(0, phase(onProgress, 0, 0.1));
    const options = { epsilon, stop, seed, onProgress: phase(onProgress, 0.1, 1) };
    const finished = localSearch(points, grouping, fairlets, options);
    return { initial, fairlets: finished.fairlets, swaps: swaps + finished.swaps };
  },
};
