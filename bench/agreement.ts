// Checks that two entrants of a race built the same tree.
import { createRandom } from "../src/base/random.js";
import type { Sample } from "../src/datasets/sample.js";
import { type Entrant, type Result, race } from "./harness.js";
import { withoutTies } from "./inputs.js";
import { shown, times, verdict } from "./print.js";

export const DUEL_COLUMNS = ["speed-up", "target", "trees"];

/**
 * Races our entrant against another, and returns the cells of their row. Equal distances may merge in either order, so
 * trees that differ are built again on points without ties.
 */
export function duel(sample: Sample, pair: (sample: Sample) => Entrant[], runs: number, target: string): string[] {
  const [ours, theirs] = race(runs, ...pair(sample));
  const cells = [shown(ours), shown(theirs), times(theirs, ours), target];
  if (!theirs) return [...cells, "unchecked"];
  if (treesAgree(ours, theirs)) return [...cells, "same"];
  return [...cells, verdict(treesAgree(...race(1, ...pair(withoutTies(sample)))), "same without ties")];
}

/** Whether two trees have the same clusters, at the same heights. */
export function treesAgree(first?: Result, second?: Result): boolean {
  if (!first || !second) return false;
  const [ours, theirs] = [first, second].map(heightsByCluster);
  return [...ours].every(([cluster, height]) => Math.abs(height - (theirs.get(cluster) ?? Infinity)) <= 1e-9 * height);
}

/** A cluster is known by the sum of its leaves' random tags. */
function heightsByCluster({ linkage }: Result): Map<bigint, number> {
  const random = createRandom("tags", 0);
  const tags = Array.from(
    { length: linkage.length + 1 },
    () => (BigInt(random.int32()) << 32n) + BigInt(random.int32()),
  );
  return new Map(linkage.map(([left, right, height]) => [tags[tags.push(tags[left] + tags[right]) - 1], height]));
}
