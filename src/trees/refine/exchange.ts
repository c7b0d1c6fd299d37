// Improves the audited score of a fixed tree, by local search over its fairlets. A point moves to a neighbour's fairlet
// if both stay fair, or trades places with a point of its own group there. The clusters above are unions of fairlets,
// so they stay fair. Apart from a constant and a sign, the score is Σ w(v)·weight(v) over the nodes v, where w(v) is
// the affinity summed inside v. A move changes only the terms on the path between its two fairlets, so it is evaluated
// in time linear in that path. The memory is 16 bytes times the points times the fairlets.

import { totalOf } from "../../base/arrays.js";
import {
  countLabelsBySet,
  labelsOf,
  type Partition,
  partitionByLabel,
  setSizes,
  toLists,
} from "../../base/partition.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { affinityAt, distance, type Proximity } from "../../geometry/distances.js";
import type { Extent, Points } from "../../geometry/points.js";
import { nearNeighbors } from "../../kernel/neighbors.js";
import { PointStock } from "../../kernel/point-stock.js";
import { addScaledRow, createRows, rowsBytes } from "../../kernel/rows.js";
import { type Workspace, withKernel } from "../../kernel/workspace.js";
import type { Merges } from "../merges.js";
import { type Links, linksOf, parentsOf } from "./links.js";

const NEIGHBORS = 16;
/** Each point is tried this many times. Further rounds gain only about 0.01 percentage points of score in all. */
const ROUNDS = 2;
/** A move must gain more than this share of n·|w(V)|, where w(V) is the affinity summed over all pairs. */
const LEAST_GAIN = 1e-7;
const NO_POINT = -1;

export interface BoundedSample {
  points: Points;
  groupOf: Int32Array;
  bounds: Bounds;
}

/** The nodes that a point leaves and enters on its way between two fairlets, each from its fairlet up. */
interface FairletPath {
  leaving: number[];
  entering: number[];
}

/** Returns the improved fairlets. Each keeps its number, so `above` is still a tree over them. */
export function exchangePoints(
  sample: BoundedSample,
  fairlets: Partition,
  proximity: Proximity,
  above: Merges,
): Partition {
  const { points } = sample;
  const neighbors = nearNeighbors(points, NEIGHBORS);
  return withKernel(points, proximity, Exchanger.bytesNeeded(points, fairlets.count), (workspace) => {
    const exchanger = new Exchanger(workspace, sample, fairlets, proximity, above);
    for (let round = 0; round < ROUNDS; round++) {
      for (let point = 0; point < points.count; point++) {
        exchanger.improve(point, neighbors.subarray(NEIGHBORS * point, NEIGHBORS * (point + 1)));
      }
    }
    return exchanger.fairlets();
  });
}

export class Exchanger {
  private readonly links: Links;
  private readonly parent: Int32Array;
  private readonly labels: Int32Array;
  private readonly members: number[][];
  private readonly counts: number[][];
  /** Each node's affinity to each point. */
  private readonly rows: Float64Array[];
  /** Each node's affinity, summed over the pairs inside it. */
  private readonly inner: Float64Array;
  /** This keeps each node's `weightOf`, which is read far more often than it changes. */
  private readonly weights: Float64Array;
  /** This measures from one point to all the others. The kernel returns negated affinities. */
  private readonly stock: PointStock;
  private readonly leastGain: number;

  static bytesNeeded(points: Extent, fairlets: number): number {
    return PointStock.bytesNeeded(points) + rowsBytes(2 * fairlets, points.count);
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly sample: BoundedSample,
    fairlets: Partition,
    private readonly proximity: Proximity,
    above: Merges,
  ) {
    const { points, groupOf, bounds } = sample;
    this.links = linksOf(above, setSizes(fairlets));
    this.parent = parentsOf(this.links);
    this.labels = labelsOf(fairlets);
    this.members = toLists(fairlets);
    this.counts = countLabelsBySet(fairlets, groupOf, bounds.counts.length);
    this.stock = PointStock.ofAll(workspace, points.count);
    this.rows = createRows(workspace, this.parent.length, points.count);
    this.inner = new Float64Array(this.parent.length);
    for (const [point, fairlet] of this.labels.entries())
      addScaledRow(workspace, this.rows[fairlet], this.stock.proximitiesFrom(point), -1);
    for (let node = 0; node < this.links.root; node++)
      addScaledRow(workspace, this.rows[this.parent[node]], this.rows[node], 1);
    this.labels.forEach((fairlet, point) => {
      for (let node = fairlet; node >= 0; node = this.parent[node]) this.inner[node] += this.rows[node][point] / 2;
    });
    this.weights = this.inner.map((_, node) => (node === this.links.root ? 0 : this.weightOf(node)));
    this.leastGain = LEAST_GAIN * points.count * Math.abs(this.inner[this.links.root]);
  }

  fairlets(): Partition {
    return partitionByLabel(this.labels, this.links.leafCount);
  }

  /** Makes the point's best move or trade with the fairlets of these neighbours. Returns the gain, or 0 if it stays. */
  improve(point: number, neighbors: Int32Array): number {
    const { labels, sample } = this;
    const [from, group] = [labels[point], sample.groupOf[point]];
    const mayLeave = this.staysFair(from, group, -1);
    let best = { gain: this.leastGain, to: from, partner: NO_POINT };
    const tried = [from];
    for (const neighbor of neighbors) {
      if (neighbor < 0 || tried.includes(labels[neighbor])) continue;
      const to = labels[neighbor];
      tried.push(to);
      const path = this.pathBetween(from, to);
      const ownGain = this.gainAtFixedWeights(point, path);
      if (mayLeave && this.staysFair(to, group, 1)) {
        const gain = ownGain + this.gainOfResizing(point, path);
        if (gain > best.gain) best = { gain, to, partner: NO_POINT };
      }
      const overcount = this.overcount(path);
      for (const partner of this.members[to]) {
        if (sample.groupOf[partner] !== group) continue;
        const between = affinityAt(sample.points, distance(sample.points, point, partner), this.proximity);
        const gain = ownGain - this.gainAtFixedWeights(partner, path) - overcount * between;
        if (gain > best.gain) best = { gain, to, partner };
      }
    }
    if (best.to === from) return 0;
    this.move(point, best.to);
    if (best.partner !== NO_POINT) this.move(best.partner, from);
    return best.gain;
  }

  private staysFair(fairlet: number, group: number, change: number): boolean {
    const counts = this.counts[fairlet].with(group, this.counts[fairlet][group] + change);
    return totalOf(counts) > 0 && this.sample.bounds.holds(counts);
  }

  /** Parents have higher numbers than their children, so the end with the lower number climbs until the two meet. */
  private pathBetween(from: number, to: number): FairletPath {
    const path: FairletPath = { leaving: [], entering: [] };
    for (let first = from, second = to; first !== second; ) {
      if (first < second) {
        path.leaving.push(first);
        first = this.parent[first];
      } else {
        path.entering.push(second);
        second = this.parent[second];
      }
    }
    return path;
  }

  private siblingOf(node: number): number {
    return this.links.left[this.parent[node]] + this.links.right[this.parent[node]] - node;
  }

  /**
   * Counts the points that a pair inside the node merges before: all of its sibling, and in a fairlet a third of the
   * others.
   */
  private weightOf(node: number): number {
    const { leafCount, size } = this.links;
    return size[this.siblingOf(node)] + (node < leafCount ? (size[node] - 2) / 3 : 0);
  }

  /** Returns what moving the point along the path would gain if no node's weight changed. */
  private gainAtFixedWeights(point: number, { leaving, entering }: FairletPath): number {
    let gain = 0;
    for (const node of entering) gain += this.rows[node][point] * this.weights[node];
    for (const node of leaving) gain -= this.rows[node][point] * this.weights[node];
    return gain;
  }

  /**
   * Returns what a move gains by changing the weights. The sibling of each node that is entered gains a weight of 1,
   * and the fairlet that is entered gains 1/3. On the side that the point leaves, they lose the same.
   */
  private gainOfResizing(point: number, { leaving, entering }: FairletPath): number {
    const side = (nodes: number[], change: number): number => {
      let gain = (this.inner[nodes[0]] + change * this.rows[nodes[0]][point]) / 3;
      for (const node of nodes) gain += this.inner[this.siblingOf(node)];
      // The two last nodes are each other's siblings, so both their sums and their weights change.
      return change * gain - this.rows[nodes[nodes.length - 1]][point];
    };
    return side(entering, 1) + side(leaving, -1);
  }

  /** A trade's two gains each assume that the partner stays. Returns how often that overcounts their affinity. */
  private overcount({ leaving, entering }: FairletPath): number {
    let total = 0;
    for (const node of leaving) total += this.weights[node];
    for (const node of entering) total += this.weights[node];
    return total;
  }

  private move(point: number, to: number): void {
    const from = this.labels[point];
    const { leaving, entering } = this.pathBetween(from, to);
    const proximities = this.stock.proximitiesFrom(point);
    for (const [nodes, change] of [
      [leaving, -1],
      [entering, 1],
    ] as const) {
      for (const node of nodes) {
        this.links.size[node] += change;
        this.inner[node] += change * this.rows[node][point];
        addScaledRow(this.workspace, this.rows[node], proximities, -change);
      }
      this.counts[nodes[0]][this.sample.groupOf[point]] += change;
    }
    for (const node of [...leaving, ...entering])
      for (const changed of [node, this.siblingOf(node)]) this.weights[changed] = this.weightOf(changed);
    this.members[from].splice(this.members[from].indexOf(point), 1);
    this.members[to].push(point);
    this.labels[point] = to;
  }
}
