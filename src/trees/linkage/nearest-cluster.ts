// The chain's neighbour search on narrow points: branch and bound over a k-d tree (Friedman, Bentley and Finkel, 1977).
// A cluster is skipped only if a lower bound rules it out, so the result is exact.
import type { Visitor } from "../../geometry/box-tree.js";
import type { Clusters } from "./clusters.js";
import type { RowCache } from "./row-cache.js";

/** Widens the radius by far more than the rounding in a centroid or a mean, so that pruning never loses a winner. */
const ROUNDING_SLACK = 1e-12;

// Rough costs, in units of one pair of points in the kernel. They choose between two exact routes, so they affect
// speed alone; being counts and not clocks, they choose the same way on every run.
const BOX_COST = 3;
const CANDIDATE_COST = 25;
const ROW_CELL_COST = 1;
const POOL_POINT_COST = 1;
const MOST_SKIPPED = 256;
/** After so many failures in a row, linkage finishes by rows alone. */
const HOPELESS_AFTER = 24;

/**
 * Finds the cluster with the least mean distance (or greatest mean similarity) to a query cluster.
 *
 * The mean distance between two clusters is at least the distance between their centroids (Jensen's inequality),
 * and their mean similarity at most 1/(1 + the gap between their bounding boxes). So only clusters whose box is
 * within the best mean so far need an exact sum. Where that prunes too little, the query gets a row of the matrix.
 */
export class NearestCluster implements Visitor {
  squaredRadius = Infinity;
  /** The last result's mean and sum, with the kernel's sign: less is closer. */
  mean = Infinity;
  sum = 0;
  private found = -1;
  private query = 0;
  private allowance = 0;
  private slack = 0;
  private failedSearches = 0;
  private searchesToSkip = 0;

  constructor(
    private readonly clusters: Clusters,
    private readonly rows: RowCache,
  ) {}

  /** The closest visible cluster with a mean strictly below `limit`, or −1. */
  find(query: number, limit: number): number {
    this.query = query;
    this.found = -1;
    this.mean = limit;
    if (!this.rows.has(query)) {
      if (this.searchPruned()) return this.found;
      this.rows.add(query);
    }
    const nearest = this.rows.nearest(query);
    if (nearest >= 0) this.consider(nearest, this.rows.sum(query, nearest));
    return this.found;
  }

  visit(other: number): void {
    const { clusters, rows, query } = this;
    if (Number.isNaN(clusters.weight[other])) return;
    const cached = rows.has(other);
    this.allowance -= CANDIDATE_COST + (cached ? 0 : clusters.size[query] * clusters.size[other]);
    if (this.allowance < 0) this.squaredRadius = 0;
    else if (this.consider(other, cached ? rows.sum(other, query) : clusters.sumBetween(query, other)))
      this.setRadius();
  }

  private consider(other: number, sum: number): boolean {
    const { size } = this.clusters;
    const mean = sum / (size[this.query] * size[other]);
    if (mean >= this.mean) return false;
    this.mean = mean;
    this.sum = sum;
    this.found = other;
    return true;
  }

  /** False if the search gave up because a row would be cheaper. */
  private searchPruned(): boolean {
    const { clusters, rows } = this;
    if (!clusters.index) return false;
    const victim = rows.victim();
    // Where search after search fails, as in many dimensions, most are not worth starting.
    if (victim < 0 && this.searchesToSkip > 0) {
      this.searchesToSkip--;
      return false;
    }
    // A row's own pairs must be computed at some point anyway; its price is the bookkeeping, and what it evicts.
    const evicted = victim < 0 ? 0 : clusters.size[victim];
    this.allowance = rows.width * ROW_CELL_COST + rows.poolSize * (POOL_POINT_COST + evicted);
    this.slack = ROUNDING_SLACK * this.magnitudeOfQuery();
    this.setRadius();
    const finished = clusters.index.searchAround(this.query, this, this.allowance / BOX_COST) && this.allowance >= 0;
    this.failedSearches = finished ? 0 : this.failedSearches + 1;
    this.searchesToSkip = Math.min((this.failedSearches >> 2) ** 2, MOST_SKIPPED);
    if (this.failedSearches >= HOPELESS_AFTER && rows.canHoldTheRest()) clusters.index = undefined;
    return finished;
  }

  private magnitudeOfQuery(): number {
    if (this.clusters.measure === "similarity") return 1;
    const { dimensions, lower } = this.clusters.boxes;
    let magnitude = 0;
    for (let axis = 0; axis < dimensions; axis++) magnitude += Math.abs(lower[this.query * dimensions + axis]);
    return magnitude;
  }

  private setRadius(): void {
    const { mean } = this;
    const reach = mean < 0 ? -1 / mean - 1 : mean;
    // Nothing beats a distance of zero, and stopping there keeps duplicates cheap.
    this.squaredRadius = reach <= 0 ? 0 : (reach * (1 + ROUNDING_SLACK) + this.slack) ** 2;
  }
}
