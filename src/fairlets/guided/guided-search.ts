import { type Groups, groupByAppearance, groupSizes, indicesBelow, largestOf } from "../../geometry/groups.js";
import { nearNeighbors } from "../../geometry/neighbors.js";
import { type Points, selectPoints } from "../../geometry/points.js";
import { createRandom, type Random, randomBelow } from "../../geometry/random.js";
import type { Bounds } from "../bounds.js";
import type { Coloring } from "../constraint.js";
import type { SearchResult } from "../local-search.js";
import { Descent } from "./descent.js";
import { NOBODY, Partition } from "./partition.js";

const NEIGHBORS = 8;
/** A few outlying fairlets hold much of φ at any size, so the number of kicks need not grow with the points. */
const KICKS = 4_000;
/** A kick's time grows steeply with the fairlets' mean size, so larger ones get fewer. */
const LARGEST_FULLY_KICKED = 8;
/** A kick starts from the costliest of up to this many random points. */
const TOURNAMENT = 16;
/** Each move costs time in proportion to the fairlets' size, so beyond this the start is left as it is. */
const LARGEST_REFINED = 1_000;
/** As a share of a point's mean cost: far above rounding, and too little to be worth a move. */
const LEAST_GAIN = 1e-3;

/**
 * Refines fairlets with moves proposed by near neighbours, which may change a fairlet's shape within the bounds.
 * Then it kicks costly points out of their local optimum, and keeps a kick only if φ settles lower.
 */
export function guidedSearch(
  points: Points,
  coloring: Coloring,
  start: Groups,
  bounds: Bounds,
  seed: number,
): SearchResult {
  const largestSize = largestOf(groupSizes(start));
  if (largestSize === 1 || largestSize > LARGEST_REFINED) return { fairlets: start, swaps: 0 };
  // Numbered in the start's order, points that meet in a move are near each other in memory.
  const order = start.members;
  const ordered = selectPoints(points, order);
  const orderedColoring = { ...coloring, colors: order.map((point) => coloring.colors[point]) };
  const partition = new Partition(
    ordered,
    orderedColoring,
    { ...start, members: indicesBelow(points.count) },
    bounds,
    largestSize,
  );
  if (partition.phi === 0) return { fairlets: start, swaps: 0 };
  const neighbors = nearNeighbors(ordered, NEIGHBORS);
  const descent = new Descent(partition, neighbors);
  descent.leastGain = (LEAST_GAIN * partition.phi) / points.count;
  for (let fairlet = 0; fairlet < start.count; fairlet++) descent.wake(fairlet);
  descent.settle();
  const random = createRandom("guided search", seed);
  const thrift = Math.min(1, ((LARGEST_FULLY_KICKED * start.count) / points.count) ** 3);
  for (let kick = 0; kick < thrift * Math.min(KICKS, 20 * points.count); kick++)
    tryKick(partition, descent, neighbors, random);
  const labels = new Int32Array(points.count);
  order.forEach((point, position) => {
    labels[point] = partition.fairletOf[position];
  });
  return { fairlets: groupByAppearance(labels), swaps: descent.moves };
}

function tryKick(partition: Partition, descent: Descent, neighbors: Int32Array, random: Random): void {
  const { cost, fairletOf } = partition;
  let point = randomBelow(random, cost.length);
  for (let round = randomBelow(random, TOURNAMENT); round > 0; round--) {
    const rival = randomBelow(random, cost.length);
    if (cost[rival] > cost[point]) point = rival;
  }
  const neighbor = neighbors[point * NEIGHBORS + randomBelow(random, NEIGHBORS)];
  const partner = neighbor === NOBODY ? NOBODY : neighbors[neighbor * NEIGHBORS + randomBelow(random, NEIGHBORS)];
  if (partner === NOBODY || fairletOf[partner] === fairletOf[point]) return;
  if (!partition.allows(fairletOf[point], point, partner) || !partition.allows(fairletOf[partner], partner, point))
    return;
  partition.keepMoves();
  const { phi } = partition;
  const { moves } = descent;
  descent.apply(point, fairletOf[partner], partner);
  descent.settle();
  if (partition.phi < phi - descent.leastGain) return;
  partition.undoMoves();
  descent.moves = moves;
}
