import { indicesBelow, totalOf } from "../../base/groups.js";
import type { Dataset } from "../../datasets/dataset.js";
import { type Points, selectPoints, summarizeAxes } from "../../geometry/points.js";
import { type Branch, FEWEST_PROFILED } from "./data.js";
import type { FeatureProfile } from "./profile.js";
import { shorten } from "./shorten.js";

const TYPICAL_MEMBERS = 3;
/** The most characters of an id that the page holds for a typical member. Longer ids could make it too heavy to mail. */
const LONGEST_ID = 120;
/** So many rows stay in the cache while each axis in turn is summed in a register. */
const CACHED_ROWS = 128;

export interface Description {
  branch: Branch;
  /** Its first point. Clusters are numbered in this order. */
  first: number;
  /** The share of all the variance that its centroid accounts for. A cut explains the sum of these. */
  explained: number;
}

/** What is read of each point, in some order. */
interface PointTables {
  scaled: Points;
  unscaled: Points;
  colors: Int32Array;
  pointAt: Int32Array;
}

/** Sums up sets of one dataset's points. */
export class Describer {
  private readonly overall: number[];
  private readonly totalSquares: number;
  private readonly allAxes: number[];
  private readonly rows: PointTables;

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
    const pointAt = indicesBelow(points.count);
    this.rows = { scaled: points, unscaled: dataset.points, colors: dataset.coloring.colors, pointAt };
  }

  /** Describes runs of `order`, from a copy in which they are read from front to back. */
  runsOf(order: Int32Array): (start: number, end: number) => Description {
    const { scaled, unscaled, colors, pointAt: places } = this.rows;
    const sorted = selectPoints(scaled, order);
    const rows = {
      scaled: sorted,
      unscaled: unscaled === scaled ? sorted : selectPoints(unscaled, order),
      colors: order.map((point) => colors[point]),
      pointAt: order,
    };
    return (start, end) => this.describe(places.subarray(start, end), rows);
  }

  describe(members: Int32Array, { scaled, unscaled, colors, pointAt }: PointTables = this.rows): Description {
    const { coloring, keptRows, ids } = this.dataset;
    const counts = coloring.names.map(() => 0);
    let first = pointAt[members[0]];
    for (let at = 0; at < members.length; at++) {
      counts[colors[members[at]]]++;
      first = Math.min(first, pointAt[members[at]]);
    }
    const centroid = meansOf(scaled, members, this.allAxes);
    const squares = members.length * totalOf(centroid.map((mean, axis) => (mean - this.overall[axis]) ** 2));
    const typical = nearestTo(centroid, scaled, members)
      .map((member) => keptRows[pointAt[member]])
      .map((row) => (ids ? memberName(ids[row], row) : String(row)));
    return {
      branch: { size: members.length, counts, means: this.profileOf(unscaled, members), typical },
      first,
      explained: this.totalSquares > 0 ? squares / this.totalSquares : 0,
    };
  }

  private profileOf(points: Points, members: Int32Array): number[] | undefined {
    if (members.length < FEWEST_PROFILED) return undefined;
    const axes = this.features.map(({ axis }) => axis);
    const means = meansOf(points, members, axes);
    return this.features.map(({ decimals }, at) => Number(means[at].toFixed(decimals)));
  }
}

/** Two shortened ids may look alike, so the row number tells them apart. */
function memberName(id: string, row: number): string {
  const short = shorten(id, LONGEST_ID);
  return short === id ? id : `${short} (row ${row})`;
}

function meansOf({ coordinates, dimensions }: Points, members: Int32Array, axes: number[]): Float64Array {
  const sums = new Float64Array(axes.length);
  for (let start = 0; start < members.length; start += CACHED_ROWS) {
    const end = Math.min(members.length, start + CACHED_ROWS);
    for (let at = 0; at < axes.length; at++) {
      const axis = axes[at];
      let sum = sums[at];
      for (let member = start; member < end; member++) sum += coordinates[members[member] * dimensions + axis];
      sums[at] = sum;
    }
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
