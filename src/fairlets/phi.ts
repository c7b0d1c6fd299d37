import type { Partition } from "../base/partition.js";
import { distance } from "../geometry/distances.js";
import type { Points } from "../geometry/points.js";

/** Returns the paper's φ, which is the sum of the distances between points that share a fairlet. */
export function phiOf(points: Points, { count, offsets, members }: Partition): number {
  let phi = 0;
  for (let fairlet = 0; fairlet < count; fairlet++) {
    for (let at = offsets[fairlet]; at < offsets[fairlet + 1]; at++) {
      for (let other = offsets[fairlet]; other < at; other++) phi += distance(points, members[at], members[other]);
    }
  }
  return phi;
}
