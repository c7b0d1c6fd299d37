// Improves a tree by subtree pruning and regrafting, the local search of phylogenetics. It raises the sum, over all
// triples of points, of the affinity w of the pair that merges first. With w = s or w = −d, each of the three
// objectives is that sum, apart from a constant and a sign. With a subtree S taken out, attaching it above a child c,
// whose sibling is b, beats attaching it above their parent by |b|·w(S, c) − |S|·w(c, b). So one walk over the rest
// finds its best place, and a round over all subtrees takes quadratic time. Every move raises the sum.
import { totalOf } from "../../base/arrays.js";
import type { Merges } from "../merges.js";
import { forksBelow, type Links, leavesBelow, linksOf, mergesOf, parentsOf } from "./links.js";

const NONE = -1;
/** Only a move that gains this share of n·|w(V)|, times the number of leaves, is worth the time of another round. */
const WORTH_A_ROUND = 1e-8;
/** Moves with smaller gains are still made, down to this share of n·|w(V)|, since they put outliers in order. */
const ROUNDING = 1e-12;

export class Regrafter {
  private readonly links: Links;
  private readonly parent: Int32Array;
  /** Each node's affinity to each leaf. A fork's row is summed again when it is next read after a move below it. */
  private readonly rows: Float64Array[];
  private readonly isStale: Uint8Array;
  /** Each node's affinity to the pruned subtree. */
  private readonly toPruned: Float64Array;
  /** By how much the best place at or below each node beats the place above it. */
  private readonly bestBelow: Float64Array;
  private forks: number[];

  /** `affinities` has a row for each leaf, with w between it and each leaf. The sums of `start` are not read. */
  constructor(start: Merges, leafSizes: ArrayLike<number>, affinities: Float64Array[]) {
    this.links = linksOf(start, leafSizes);
    const { leafCount, root } = this.links;
    this.forks = forksBelow(this.links, root);
    this.parent = parentsOf(this.links);
    this.rows = [...affinities, ...this.forks.map(() => new Float64Array(leafCount))];
    this.isStale = new Uint8Array(root + 1).fill(1, leafCount);
    this.toPruned = new Float64Array(root + 1);
    this.bestBelow = new Float64Array(root + 1);
    this.sumForks();
  }

  /** Tries every subtree in turn, until a whole round gains next to nothing. Parents go first, which takes fewer rounds. */
  settle(): void {
    const { leafCount, size, sum } = this.links;
    const scale = size[this.links.root] * Math.abs(totalOf(sum));
    for (let node = size.length - 1, unmoved = 0; unmoved < size.length; node = (node || size.length) - 1) {
      unmoved = this.regraft(node, ROUNDING * scale) > WORTH_A_ROUND * leafCount * scale ? 0 : unmoved + 1;
    }
  }

  /** Moves a subtree to its best place, if that gains more than `leastGain`. Returns the gain, or 0 if it stays. */
  regraft(pruned: number, leastGain: number): number {
    const { links, parent, bestBelow } = this;
    if (pruned === links.root) return 0;
    const joint = parent[pruned];
    const origin = this.siblingOf(pruned);
    this.toPruned.set(this.rowOf(pruned));
    this.replace(joint, origin);
    this.weighPlaces(pruned, origin);

    let gain = bestBelow[links.root];
    for (let node = origin; node !== links.root; node = parent[node]) gain -= this.stepDown(pruned, node);
    const isMoved = gain > leastGain;
    this.attach(pruned, joint, isMoved ? this.bestPlace(pruned) : origin);
    if (!isMoved) return 0;
    for (const start of [parent[origin], joint]) {
      for (let node = start; node !== NONE; node = parent[node]) this.isStale[node] = 1;
    }
    this.forks = forksBelow(links, links.root);
    return gain;
  }

  /** Returns the tree as it stands, with its sums of affinity. */
  merges(): Merges {
    this.sumForks();
    return mergesOf(this.links);
  }

  /** Takes the pruned subtree out of the sizes and sums above `origin`, and fills `toPruned` and `bestBelow`. */
  private weighPlaces(pruned: number, origin: number): void {
    const { forks, parent, toPruned, bestBelow } = this;
    const { left, right, size, sum } = this.links;
    const prunedSize = size[pruned];
    let [below, above] = [origin, parent[origin]];
    for (let at = 0; at < forks.length; at++) {
      const fork = forks[at];
      const first = left[fork];
      const second = right[fork];
      if (fork === above) {
        size[fork] -= prunedSize;
        sum[fork] -= toPruned[first + second - below];
        below = above;
        above = parent[above];
      }
      const toFirst = toPruned[first];
      const toSecond = toPruned[second];
      toPruned[fork] = toFirst + toSecond;
      const viaFirst = size[second] * toFirst + bestBelow[first];
      const viaSecond = size[first] * toSecond + bestBelow[second];
      // Twice the larger of two numbers is their sum plus their gap. Unlike a comparison, that is never mispredicted.
      const best = 0.5 * (viaFirst + viaSecond + Math.abs(viaFirst - viaSecond)) - prunedSize * sum[fork];
      bestBelow[fork] = 0.5 * (best + Math.abs(best));
    }
  }

  /** Returns by how much the place above `node` beats the place above its parent. */
  private stepDown(pruned: number, node: number): number {
    const { size, sum } = this.links;
    return size[this.siblingOf(node)] * this.toPruned[node] - size[pruned] * sum[this.parent[node]];
  }

  private bestPlace(pruned: number): number {
    const { left, right, root } = this.links;
    const via = (child: number): number => this.stepDown(pruned, child) + this.bestBelow[child];
    let place = root;
    while (this.bestBelow[place] > 0) place = via(left[place]) >= via(right[place]) ? left[place] : right[place];
    return place;
  }

  /** Makes `joint` the parent of `pruned` and `place`, where `place` was. */
  private attach(pruned: number, joint: number, place: number): void {
    const { parent, toPruned } = this;
    const { left, right, size, sum } = this.links;
    for (let node = place; parent[node] !== NONE; node = parent[node]) {
      size[parent[node]] += size[pruned];
      sum[parent[node]] += toPruned[this.siblingOf(node)];
    }
    this.replace(place, joint);
    left[joint] = place;
    right[joint] = pruned;
    parent[place] = joint;
    size[joint] = size[place] + size[pruned];
    sum[joint] = toPruned[place];
  }

  private replace(old: number, node: number): void {
    const { links, parent } = this;
    const above = parent[old];
    parent[node] = above;
    if (above === NONE) links.root = node;
    else if (links.left[above] === old) links.left[above] = node;
    else links.right[above] = node;
  }

  private siblingOf(node: number): number {
    const above = this.parent[node];
    return this.links.left[above] + this.links.right[above] - node;
  }

  private rowOf(node: number): Float64Array {
    const row = this.rows[node];
    if (this.isStale[node]) {
      const first = this.rowOf(this.links.left[node]);
      const second = this.rowOf(this.links.right[node]);
      for (let leaf = 0; leaf < row.length; leaf++) row[leaf] = first[leaf] + second[leaf];
      this.isStale[node] = 0;
    }
    return row;
  }

  /** Recomputes the forks' sums from the rows. Those that the moves maintain have lost digits by subtraction. */
  private sumForks(): void {
    const { left, right, sum } = this.links;
    for (const fork of this.forks) {
      const row = this.rowOf(left[fork]);
      sum[fork] = leavesBelow(this.links, right[fork]).reduce((total, leaf) => total + row[leaf], 0);
    }
  }
}
