import { indicesBelow, totalOf } from "../../base/arrays.js";
import type { Dataset } from "../../datasets/dataset.js";
import { distance } from "../../geometry/distances.js";
import { type Points, selectPoints, summarizeAxes } from "../../geometry/points.js";
import { squaresBetween, squaresWithin } from "../../geometry/variance.js";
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
  /** For each group, the sum of its points' distances to the centroid. Points of a matrix have no centroid. */
  distances?: number[];
}

/** What is read of each point, in some order. */
interface PointTables {
  scaled: Points;
  unscaled: Points;
  groupOf: Int32Array;
  pointAt: Int32Array;
  /** Is set for runs of a matrix: each row's running sum of squared distances, over the columns in this order. */
  runningSquares?: Float64Array;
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
    this.totalSquares = squaresWithin(points, new Int32Array(points.count), 1);
    this.allAxes = [...axes.keys()];
    const pointAt = indicesBelow(points.count);
    this.rows = { scaled: points, unscaled: dataset.points, groupOf: dataset.grouping.groupOf, pointAt };
  }

  /** Describes runs of `order`, from a copy in which they are read from front to back. */
  runsOf(order: Int32Array): (start: number, end: number) => Description {
    const { scaled, unscaled, groupOf, pointAt: places } = this.rows;
    const sorted = selectPoints(scaled, order);
    const rows = {
      scaled: sorted,
      unscaled: unscaled === scaled ? sorted : selectPoints(unscaled, order),
      groupOf: order.map((point) => groupOf[point]),
      pointAt: order,
      runningSquares: sorted.matrix && runningSquaresOf(sorted),
    };
    return (start, end) => this.describe(places.subarray(start, end), rows);
  }

  describe(
    members: Int32Array,
    { scaled, unscaled, groupOf, pointAt, runningSquares }: PointTables = this.rows,
  ): Description {
    const { grouping, keptRows, ids } = this.dataset;
    const counts = grouping.names.map(() => 0);
    let first = pointAt[members[0]];
    for (let at = 0; at < members.length; at++) {
      counts[groupOf[members[at]]]++;
      first = Math.min(first, pointAt[members[at]]);
    }
    const { remoteness, squares } = scaled.matrix
      ? this.spreadByPairs(scaled, members, runningSquares)
      : this.spreadOf(scaled, members);
    const distances = scaled.matrix ? undefined : counts.map(() => 0);
    for (let at = 0; distances && at < members.length; at++)
      distances[groupOf[members[at]]] += Math.sqrt(remoteness[at]);
    const typical = leastRemote(remoteness, members)
      .map((member) => keptRows[pointAt[member]])
      .map((row) => (ids ? memberName(ids[row], row) : String(row)));
    return {
      branch: { size: members.length, counts, means: this.profileOf(unscaled, members), typical },
      first,
      distances,
      explained: this.totalSquares > 0 ? squares / this.totalSquares : 0,
    };
  }

  /** Returns each member's squared distance to the centroid, and the part of all the squares that the set explains. */
  private spreadOf(points: Points, members: Int32Array): { remoteness: Float64Array; squares: number } {
    const { coordinates, dimensions } = points;
    const centroid = meansOf(points, members, this.allAxes);
    const remoteness = new Float64Array(members.length);
    for (let at = 0; at < members.length; at++) {
      for (let axis = 0, from = members[at] * dimensions; axis < dimensions; axis++)
        remoteness[at] += (coordinates[from++] - centroid[axis]) ** 2;
    }
    const squares = members.length * totalOf(centroid.map((mean, axis) => (mean - this.overall[axis]) ** 2));
    return { remoteness, squares };
  }

  /** In a matrix, a member is as remote as its squared distances to the others, which ranks points as a centroid would. */
  private spreadByPairs(
    points: Points,
    members: Int32Array,
    running?: Float64Array,
  ): { remoteness: Float64Array; squares: number } {
    const remoteness = Float64Array.from(members, (member, at) => {
      if (!running) return squaresBetween(points, members.subarray(at, at + 1), members);
      const start = member * (points.count + 1) + members[0];
      return running[start + members.length] - running[start];
    });
    const within = totalOf(remoteness) / (2 * members.length);
    return { remoteness, squares: (this.totalSquares * members.length) / points.count - within };
  }

  private profileOf(points: Points, members: Int32Array): number[] | undefined {
    if (members.length < FEWEST_PROFILED) return undefined;
    const axes = this.features.map(({ axis }) => axis);
    const means = meansOf(points, members, axes);
    return this.features.map(({ decimals }, at) => Number(means[at].toFixed(decimals)));
  }
}

/** With these sums, a run of a matrix takes time linear in its length. Each row's sums start with a 0. */
function runningSquaresOf(points: Points): Float64Array {
  const { count } = points;
  const sums = new Float64Array(count * (count + 1));
  for (let row = 0, at = 0; row < count; row++, at++)
    for (let column = 0; column < count; column++, at++) sums[at + 1] = sums[at] + distance(points, row, column) ** 2;
  return sums;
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

function leastRemote(remoteness: Float64Array, members: Int32Array): number[] {
  const nearest: number[] = [];
  for (let at = 0; at < members.length; at++) {
    if (nearest.length === TYPICAL_MEMBERS && remoteness[at] >= remoteness[nearest[TYPICAL_MEMBERS - 1]]) continue;
    nearest.push(at);
    nearest.sort((one, other) => remoteness[one] - remoteness[other]).splice(TYPICAL_MEMBERS);
  }
  return nearest.map((at) => members[at]);
}
