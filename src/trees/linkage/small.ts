// Average linkage (Sokal and Michener, 1958) of one fairlet. A small matrix holds the exact sum between any two clusters.
import { distance, type Measure, type Points, similarity } from "../../geometry/points.js";
import { createMerges, type Merges } from "../merges.js";

export const LARGEST_SMALL = 24;

/** Average linkage of a few points by the textbook method. It allocates nothing: each call reuses the last's result. */
export class SmallLinkage {
  private readonly merges = createMerges(LARGEST_SMALL);
  private readonly sums = new Float64Array(LARGEST_SMALL * LARGEST_SMALL);
  private readonly size = new Int32Array(LARGEST_SMALL);
  private readonly node = new Int32Array(LARGEST_SMALL);

  constructor(
    private readonly points: Points,
    private readonly measure: Measure,
  ) {}

  link(members: Int32Array): Merges {
    const count = members.length;
    const { sums, size, node, merges } = this;
    const between = this.measure === "distance" ? distance : similarity;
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
        if (other !== kept && other !== absorbed) sums[cell(kept, other)] += sums[cell(absorbed, other)];
      }
      size[kept] += size[absorbed];
      size[absorbed] = 0;
      node[kept] = count + merge;
    }
    return merges;
  }

  private closestCell(count: number): number {
    const { sums, size } = this;
    const sign = this.measure === "distance" ? 1 : -1;
    let closest = 0;
    let least = Infinity;
    for (let first = 0; first < count; first++) {
      for (let second = 0; second < first; second++) {
        const pairs = size[first] * size[second];
        const mean = pairs === 0 ? Infinity : (sign * sums[cell(first, second)]) / pairs;
        if (mean >= least) continue;
        least = mean;
        closest = cell(first, second);
      }
    }
    return closest;
  }
}

function cell(first: number, second: number): number {
  return Math.max(first, second) * LARGEST_SMALL + Math.min(first, second);
}
