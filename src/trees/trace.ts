// Builds average linkage over fairlets that change a little at a time. The *trace* of the paper's search needs a
// tree after every 100 swaps, which `experiment/tracer.ts` records.
//
// Building each tree afresh would measure every pair of points again. This keeps the sum between each two fairlets, and
// measures only the points that have moved. Such a point takes its sums to all fairlets from its old fairlet to its new
// one. The tree is then built from those sums, and agrees with a fresh tree up to rounding.
import { indicesBelow } from "../base/arrays.js";
import { labelsOf, type Partition, setSizes, singletons } from "../base/partition.js";
import { copyRow, type Proximity } from "../geometry/distances.js";
import { createPoints, type Points } from "../geometry/points.js";
import { PointStock } from "../kernel/point-stock.js";
import { addScaledRow, createRows, rowsBytes } from "../kernel/rows.js";
import { type Workspace, withKernel } from "../kernel/workspace.js";
import { assembleTree, type Inside, type SummedTree } from "./assemble.js";
import { averageMergesOfSums } from "./linkage/average.js";

/** This class is used for at most this many points. If each of them were a fairlet, the sums would take 200 MB. */
export const LARGEST_TRACED = 5_000;
const CACHE_LINE_CELLS = 8;

export class FairletSums {
  /** The row of each fairlet has its sums to all the others. Similarities are negated. */
  private readonly rows: Float64Array[];
  /** The fairlet of each point, as the sums have it. */
  private readonly labels: Int32Array;

  constructor(
    private readonly points: Points,
    start: Partition,
    private readonly proximity: Proximity,
  ) {
    this.rows = Array.from({ length: start.count }, () => new Float64Array(start.count));
    this.labels = labelsOf(start);
    this.withSums(0, (_workspace, sumsFrom) => {
      for (const [point, fairlet] of this.labels.entries()) addTo(this.rows[fairlet], sumsFrom(point));
    });
  }

  /** Builds the tree over the fairlets as they are now. They must be as many as at the start. */
  treeOver(fairlets: Partition, inside: Inside): SummedTree {
    const { points, rows, proximity } = this;
    this.moveTo(labelsOf(fairlets));
    const above = averageMergesOfSums(
      (fairlet) => rows[fairlet],
      singletons(rows.length),
      setSizes(fairlets),
      proximity,
    );
    return assembleTree(points, fairlets, proximity, inside, above);
  }

  /** A change to a fairlet's row must also be made to its column. That is slow, so the moves' changes are added up first. */
  private moveTo(wanted: Int32Array): void {
    const { rows, labels } = this;
    const moved = indicesBelow(labels.length).filter((point) => wanted[point] !== labels[point]);
    const changed = Int32Array.from(new Set([...moved].flatMap((point) => [labels[point], wanted[point]]))).sort();
    this.withSums(rowsBytes(changed.length, rows.length), (workspace, sumsFrom, owners) => {
      const changes = createRows(workspace, changed.length, rows.length);
      for (const point of moved) {
        const sums = sumsFrom(point);
        addScaledRow(workspace, changes[changed.indexOf(labels[point])], sums, -1);
        addScaledRow(workspace, changes[changed.indexOf(wanted[point])], sums, 1);
        labels[point] = owners[point] = wanted[point];
      }
      for (const [at, fairlet] of changed.entries()) addTo(rows[fairlet], changes[at]);
      addToColumns(rows, changed, changes);
    });
  }

  /** Gives `work` a function that returns a point's sums to all fairlets, whose members are as `owners` says. */
  private withSums(
    extraBytes: number,
    work: (workspace: Workspace, sumsFrom: (point: number) => Float64Array, owners: Int32Array) => void,
  ): void {
    const { points, labels, rows } = this;
    const bytes = extraBytes + PointStock.bytesNeeded(points) + 4 * points.count + 8 * rows.length;
    // A matrix is read a row at a time, since the kernel would copy all of it for every tree.
    withKernel(points.matrix ? createPoints(0, 1) : points, this.proximity, bytes, (workspace) => {
      const proximitiesFrom = this.measurerIn(workspace);
      const owners = workspace.copyOf(labels);
      const sums = workspace.floats(rows.length);
      const sumsFrom = (point: number): Float64Array => {
        const proximities = proximitiesFrom(point).byteOffset;
        workspace.kernel.addProximities(sums.fill(0).byteOffset, proximities, 8, owners.byteOffset, points.count);
        return sums;
      };
      work(workspace, sumsFrom, owners);
    });
  }

  /** Returns a function that puts one point's measure to each point in the kernel's memory, with 0 for itself. */
  private measurerIn(workspace: Workspace): (point: number) => Float64Array {
    const { points, proximity } = this;
    if (points.matrix) {
      const row = workspace.floats(points.count);
      return (point) => copyRow(points, point, proximity, row).fill(0, point, point + 1);
    }
    const stock = PointStock.ofAll(workspace, points.count);
    return (point) => stock.proximitiesFrom(point);
  }
}

function addTo(target: Float64Array, source: Float64Array): void {
  for (let at = 0; at < target.length; at++) target[at] += source[at];
}

/** Takes a few rows at a time, so that each line of the CPU's cache that holds `changes` is read once. */
function addToColumns(rows: Float64Array[], columns: Int32Array, changes: Float64Array[]): void {
  for (let first = 0; first < rows.length; first += CACHE_LINE_CELLS) {
    const end = Math.min(rows.length, first + CACHE_LINE_CELLS);
    for (let at = 0; at < columns.length; at++) {
      const change = changes[at];
      const column = columns[at];
      for (let index = first; index < end; index++) rows[index][column] += change[index];
    }
  }
}
