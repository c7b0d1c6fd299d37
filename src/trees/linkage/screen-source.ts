// The source of rows for `centroid-chain.ts`. Its cells are lower bounds, which are quick to compute. It bounds half the
// squared distance between two centred centroids, ½|a|² + ½|b|² − a·b, by taking the dot product in 16-bit integers.
//
// A centroid is stored as its length and its rounded direction. In d dimensions, rounding moves a unit vector by at most
// e = √d/(2·32767), and so it moves a·b by at most (2e + e²)·|a|·|b|. Since |a|·|b| is at most ½|a|² + ½|b|², taking the
// share 3e off those two terms makes the bound safe, with room for all other rounding. That share is the *margin*.
import { type Extent, type Points, typicalPoint } from "../../geometry/points.js";
import type { Workspace } from "../../kernel/workspace.js";
import type { Clusters } from "./clusters.js";
import type { RowSource } from "./row-cache.js";

/** The kernel takes entries in fours, so it may read three past the last. The query's entry comes after those. */
const GRAIN = 4;
/** This many bytes of an entry are one unit of a thread's work. */
const BYTES_PER_WORK = 64;

/** An entry has a head of 32 bytes, and then its direction in blocks of sixteen coordinates. */
function entryBytesOf({ dimensions }: Extent): number {
  return 32 + 32 * Math.ceil(dimensions / 16);
}

/** Its stock has one entry for each cluster. A cluster's centroid must be in the place of its first member. */
export class ScreenSource implements RowSource {
  stockSize = 0;
  readonly batchSize = 1;
  readonly mostPrefetched = 0;
  readonly compactBelow = 0.7;
  private readonly entryBytes: number;
  private readonly entries: Int32Array;
  private readonly slotAt: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly centre: Float64Array;

  static bytesNeeded(centroids: Extent): number {
    return (centroids.count + GRAIN) * entryBytesOf(centroids) + 8 * centroids.dimensions;
  }

  constructor(
    private readonly workspace: Workspace,
    private readonly active: Clusters,
    centroids: Points,
    private readonly spreads: Float64Array,
  ) {
    const { count, dimensions } = centroids;
    this.entryBytes = entryBytesOf(centroids);
    this.entries = workspace.ints(((count + GRAIN) * this.entryBytes) / 4).fill(0);
    this.slotAt = new Int32Array(count);
    this.positionOf = new Int32Array(count);
    this.centre = workspace.floats(dimensions);
    this.centre.set(typicalPoint(centroids).centre);
  }

  emptyStock(): void {
    this.stockSize = 0;
  }

  addToStock(slot: number): void {
    const { kernel, coordinates, paddedDimensions } = this.workspace;
    const { centre, active } = this;
    const entry = this.entries.byteOffset + this.stockSize * this.entryBytes;
    const source = coordinates.byteOffset + 8 * active.head[slot] * paddedDimensions;
    kernel.enterCentroid(entry, source, centre.byteOffset, centre.length, slot, active.mass[slot], this.spreads[slot]);
    this.slotAt[this.stockSize] = slot;
    this.positionOf[slot] = this.stockSize++;
  }

  fillRows([slot]: number[], [row]: number[]): void {
    const { entries, entryBytes, slotAt, positionOf } = this;
    const [position, last, query] = [positionOf[slot], --this.stockSize, slotAt.length + GRAIN - 1];
    this.copyEntry(position, query);
    this.copyEntry(last, position);
    slotAt[position] = slotAt[last];
    positionOf[slotAt[last]] = position;
    const given = [entries.byteOffset, entries.byteOffset + query * entryBytes, entryBytes, row];
    this.workspace.team.run("screenStock", this.stockSize, entryBytes / BYTES_PER_WORK, given, GRAIN);
  }

  private copyEntry(from: number, to: number): void {
    const length = this.entryBytes / 4;
    this.entries.copyWithin(to * length, from * length, (from + 1) * length);
  }
}
