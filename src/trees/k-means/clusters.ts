// Improves fair clusters two at a time, which is the assignment step of fair k-means.
//
// Bera et al. (NeurIPS 2019) assign points to centres by a linear program, whose rounding may miss the bounds. Here the
// clusters are fair from the start, and the points of each pair are divided afresh between its two centres, in the
// cheapest way that leaves both fair. That covers any combination of moves and swaps between the two. So the clusters
// stay exactly fair, and their cost never rises. A pass over all pairs takes time in proportion to n·d·K.
import { indicesBelow, totalOf } from "../../base/arrays.js";
import { countLabelsBySet, membersOf, partitionByLabel } from "../../base/partition.js";
import type { OnProgress } from "../../base/progress.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { Divider } from "../../fairlets/division/divider.js";
import { innerLimits } from "../../fairlets/division/inner-limits.js";
import { type Limits, mapShape } from "../../fairlets/fair-part.js";
import type { Points } from "../../geometry/points.js";
import { type Centers, measureCosts } from "./costs.js";

/** The clusters use this share of the constraint's slack, and leave the rest to their fairlets. */
const SLACK_USED = 0.9;
/** A gain of less than this share of the cost may be rounding, and is not taken. */
const ROUNDING = 1e-9;

export class FairClusters {
  /** The divider's items are *rows*: the points, sorted by cluster before each pass, for the CPU's cache. */
  private readonly divider: Divider;
  private readonly costs: Float32Array;
  private readonly limits: Limits;
  /** During a pass: each cluster's rows, group by group, and each row's cluster. */
  private members: Int32Array[][] = [];
  private readonly clusterOfRow: Int32Array;

  /** `labels` gives each point its cluster, and is kept up to date. Every cluster must be fair and have a point. */
  constructor(
    readonly points: Points,
    private readonly groupOf: Int32Array,
    private readonly bounds: Bounds,
    readonly labels: Int32Array,
    readonly count: number,
  ) {
    const shapes = countLabelsBySet(partitionByLabel(labels, count), groupOf, bounds.counts.length);
    this.limits = innerLimits(bounds, SLACK_USED, shapes);
    this.divider = new Divider(points, new Int32Array(points.count));
    this.costs = new Float32Array(points.count * count);
    this.clusterOfRow = new Int32Array(points.count);
  }

  /** Makes one pass, and returns the fall in cost. A cluster below `minSize` points is filled up, if the bounds allow. */
  reassign(centers: Centers, minSize: number, onProgress?: OnProgress): number {
    const pointAt = this.sortRows();
    const { count } = this;
    const { unit, wants } = measureCosts(this.points, pointAt, this.labels, centers, this.costs);
    let gain = 0;
    for (let first = 0; first < count; first++) {
      for (let second = first + 1; second < count; second++) {
        // Two clusters gain nothing from each other unless a point of one would rather be in the other.
        if (minSize > 1 || wants[first * count + second] || wants[second * count + first])
          gain += unit * this.dividePair(first, second, minSize);
      }
      onProgress?.(first / count);
    }
    for (let row = 0; row < pointAt.length; row++) this.labels[pointAt[row]] = this.clusterOfRow[row];
    return gain;
  }

  /** Sorts the rows by cluster and then by group. Returns the point that is in each row. */
  private sortRows(): Int32Array {
    const { points, groupOf, labels, count, bounds, clusterOfRow } = this;
    const groupCount = bounds.counts.length;
    const runOf = new Int32Array(points.count);
    for (let point = 0; point < runOf.length; point++) runOf[point] = labels[point] * groupCount + groupOf[point];
    const runs = partitionByLabel(runOf, count * groupCount);
    const rows = { ...runs, members: indicesBelow(points.count) };
    this.members = Array.from({ length: count }, (_, cluster) => {
      clusterOfRow.fill(cluster, runs.offsets[cluster * groupCount], runs.offsets[(cluster + 1) * groupCount]);
      return bounds.counts.map((_, group) => membersOf(rows, cluster * groupCount + group));
    });
    return runs.members;
  }

  private dividePair(first: number, second: number, minSize: number): number {
    const { divider, clusterOfRow, members, costs } = this;
    const { items, keys } = divider;
    const counts = mapShape(
      this.bounds.counts,
      (_, group) => members[first][group].length + members[second][group].length,
    );
    let size = 0;
    const starts = mapShape(counts, (count, group) => {
      items.set(members[first][group], size);
      items.set(members[second][group], size + members[first][group].length);
      size += count;
      return size - count;
    });
    const pair = { starts, counts, size: size | 0 };
    const [ofFirst, ofSecond] = [first * items.length, second * items.length];
    for (let at = 0; at < pair.size; at++) keys[at] = costs[ofFirst + items[at]] - costs[ofSecond + items[at]];
    divider.separate(pair);

    // Two clusters that cannot both reach `minSize` are made equal in size, so that later pairs can fill up both.
    const leastSize = Math.min(minSize, pair.size >> 1);
    const firstSize = totalOf(members[first].map(({ length }) => length));
    let cost = Math.min(firstSize, pair.size - firstSize) < leastSize ? Infinity : 0;
    for (let at = 0; at < pair.size; at++)
      if (keys[at] < 0 !== (clusterOfRow[items[at]] === first)) cost += Math.abs(keys[at]);
    const found = divider.cheapestPart(this.limits, leastSize, cost * (1 - ROUNDING));
    if (!found) return 0;

    divider.arrange(found.part);
    pair.starts.forEach((start, group) => {
      const [border, end] = [start + found.part[group], start + pair.counts[group]];
      for (let at = start; at < end; at++) clusterOfRow[items[at]] = at < border ? first : second;
      members[first][group] = items.slice(start, border);
      members[second][group] = items.slice(border, end);
    });
    return cost - found.cost;
  }
}
