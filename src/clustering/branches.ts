import type { Dataset } from "../datasets/dataset.js";
import { totalOf } from "../geometry/groups.js";
import { type Points, summarizeAxes } from "../geometry/points.js";
import { type Branch, FEWEST_PROFILED } from "./exploration.js";
import type { FeatureProfile } from "./profile.js";

const TYPICAL_MEMBERS = 3;
const LONGEST_ID = 40;

export interface Description {
  branch: Branch;
  /** Its first point. Clusters are numbered in this order. */
  first: number;
  /** The share of all the variance that its centroid accounts for. A cut explains the sum of these. */
  explained: number;
}

/** Sums up sets of one dataset's points. */
export class Describer {
  private readonly overall: number[];
  private readonly totalSquares: number;
  private readonly allAxes: number[];

  /** `points` are as scaled. */
  constructor(
    readonly dataset: Dataset,
    readonly points: Points,
    private readonly features: FeatureProfile[],
  ) {
    const axes = summarizeAxes(points);
    this.overall = axes.map(({ mean }) => mean);
    this.totalSquares = points.count * totalOf(axes.map(({ variance }) => variance));
    this.allAxes = [...axes.keys()];
  }

  describe(members: Int32Array): Description {
    const { coloring, keptRows, ids } = this.dataset;
    const counts = coloring.names.map(() => 0);
    let first = members[0];
    for (const point of members) {
      counts[coloring.colors[point]]++;
      if (point < first) first = point;
    }
    const centroid = meansOf(this.points, members, this.allAxes);
    const squares = members.length * totalOf(centroid.map((mean, axis) => (mean - this.overall[axis]) ** 2));
    const typical = nearestTo(centroid, this.points, members).map(
      (point) => ids?.[keptRows[point]].slice(0, LONGEST_ID) ?? String(keptRows[point]),
    );
    return {
      branch: { size: members.length, counts, means: this.profileOf(members), typical },
      first,
      explained: this.totalSquares > 0 ? squares / this.totalSquares : 0,
    };
  }

  private profileOf(members: Int32Array): number[] | undefined {
    if (members.length < FEWEST_PROFILED) return undefined;
    const axes = this.features.map(({ axis }) => axis);
    const means = meansOf(this.dataset.points, members, axes);
    return this.features.map(({ decimals }, at) => Number(means[at].toFixed(decimals)));
  }
}

function meansOf({ coordinates, dimensions }: Points, members: Int32Array, axes: number[]): Float64Array {
  const sums = new Float64Array(axes.length);
  for (let member = 0; member < members.length; member++) {
    const start = members[member] * dimensions;
    for (let at = 0; at < axes.length; at++) sums[at] += coordinates[start + axes[at]];
  }
  return sums.map((sum) => sum / members.length);
}

function nearestTo(centroid: Float64Array, { coordinates, dimensions }: Points, members: Int32Array): number[] {
  const nearest: { point: number; squares: number }[] = [];
  let farthest = Infinity;
  for (let member = 0; member < members.length; member++) {
    const point = members[member];
    let squares = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[point * dimensions + axis] - centroid[axis];
      squares += gap * gap;
    }
    if (squares >= farthest) continue;
    nearest.push({ point, squares });
    nearest.sort((one, other) => one.squares - other.squares).splice(TYPICAL_MEMBERS);
    farthest = nearest[TYPICAL_MEMBERS - 1]?.squares ?? Infinity;
  }
  return nearest.map(({ point }) => point);
}
