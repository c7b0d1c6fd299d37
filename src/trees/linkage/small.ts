// Links the points of one small fairlet by the textbook method. It keeps the whole matrix, scans it for the closest
// pair, and updates it as by Lance and Williams (1967). The time is cubic, but for so few points that beats starting
// the kernel.

import { distance, type Proximity, similarity } from "../../geometry/distances.js";
import { type Points, squaredDistance } from "../../geometry/points.js";
import { createMerges, type Merges } from "../merges.js";

/** A fairlet of up to this many points is linked here. */
export const LARGEST_SMALL = 24;

/** Average linkage by a proximity, or Ward's. */
export type Linkage = Proximity | "ward";

/** Gives the matrix's first entry for two points. An entry is the `sum` that merging its two clusters would have. */
const CELL_BETWEEN = {
  distance,
  similarity,
  ward: (points: Points, first: number, second: number): number => squaredDistance(points, first, second) / 2,
};

/** To avoid allocating for each fairlet, every call of `link` overwrites the result of the last. */
export class SmallLinkage {
  private readonly merges = createMerges(LARGEST_SMALL);
  private readonly sums = new Float64Array(LARGEST_SMALL * LARGEST_SMALL);
  private readonly size = new Int32Array(LARGEST_SMALL);
  private readonly node = new Int32Array(LARGEST_SMALL);

  constructor(
    private readonly points: Points,
    private readonly linkage: Linkage,
  ) {}

  link(members: Int32Array): Merges {
    const count = members.length;
    const { sums, size, node, merges } = this;
    const between = CELL_BETWEEN[this.linkage];
    for (let first = 0; first < count; first++) {
      size[first] = 1;
      node[first] = first;
      for (let second = 0; second < first; second++) {
        sums[cell(first, second)] = between(this.points, members[first], members[second]);
      }
    }
    for (let merge = 0; merge < count - 1; merge++) {
      const closest = this.closestCell(count);
      const absorbed = Math.floor(closest / LARGEST_SMALL);
      const kept = closest % LARGEST_SMALL;
      merges.left[merge] = node[kept];
      merges.right[merge] = node[absorbed];
      merges.sum[merge] = sums[closest];
      for (let other = 0; other < count; other++) {
        if (other !== kept && other !== absorbed) sums[cell(kept, other)] = this.cellAfter(kept, absorbed, other);
      }
      size[kept] += size[absorbed];
      size[absorbed] = 0;
      node[kept] = count + merge;
    }
    return merges;
  }

  private cellAfter(kept: number, absorbed: number, other: number): number {
    const { sums, size } = this;
    const toKept = sums[cell(kept, other)];
    const toAbsorbed = sums[cell(absorbed, other)];
    if (this.linkage !== "ward") return toKept + toAbsorbed;
    const both = (size[kept] + size[other]) * toKept + (size[absorbed] + size[other]) * toAbsorbed;
    return (both - size[other] * sums[cell(kept, absorbed)]) / (size[kept] + size[absorbed] + size[other]);
  }

  private closestCell(count: number): number {
    const { sums, size, linkage } = this;
    const sign = linkage === "similarity" ? -1 : 1;
    let closest = 0;
    let least = Infinity;
    for (let first = 0; first < count; first++) {
      for (let second = 0; second < first; second++) {
        const pairs = size[first] * size[second];
        const cost = pairs === 0 ? Infinity : (sign * sums[cell(first, second)]) / (linkage === "ward" ? 1 : pairs);
        if (cost >= least) continue;
        least = cost;
        closest = cell(first, second);
      }
    }
    return closest;
  }
}

function cell(first: number, second: number): number {
  return Math.max(first, second) * LARGEST_SMALL + Math.min(first, second);
}
