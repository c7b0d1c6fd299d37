/** The exports of `assembly/kernel.ts`. Arrays are passed as their `byteOffset`; similarities come back negated. */
export interface Kernel {
  configure(setup: number, thread: number): void;
  rangeSum(start: number, end: number, blockStart: number, count: number): number;
  gather(head: number, next: number, block: number): void;
  pieceLength(): number;
  pointSums(from: number, to: number, list: number, block: number, count: number, sums: number): void;
  totalInPairs(sums: number, count: number, start: number): number;
  placePoint(stock: number, position: number, point: number): void;
  stockSums(from: number, to: number, stock: number, block: number, count: number): void;
  carryRunSums(runs: number, count: number, hasCarried: boolean): void;
  addRunsToRow(row: number, runs: number, count: number, hasCarried: boolean): void;
  enterPoint(entry: number, source: number, centre: number, dimensions: number, index: number): void;
  enterBatch(batch: number, lane: number, entry: number, dimensions: number): void;
  lineProximities(
    from: number,
    to: number,
    stock: number,
    query: number,
    dimensions: number,
    proximities: number,
  ): void;
  tileProximities(
    from: number,
    to: number,
    stock: number,
    batch: number,
    dimensions: number,
    proximities: number,
  ): void;
  addProximities(row: number, proximities: number, step: number, owners: number, stockSize: number): void;
  addColumn(row: number, column: number, holders: number, count: number, rows: number): void;
  addListed(row: number, source: number, listed: number, owners: number, count: number): void;
  catchUp(row: number, log: number, from: number, to: number): void;
  keepColumns(target: number, source: number, columns: number, count: number): void;
  addRow(target: number, source: number, factor: number, width: number): void;
  leastWeighted(row: number, weights: number, width: number): number;
  squaredBetween(first: number, second: number): number;
  enterCentroid(
    entry: number,
    source: number,
    centre: number,
    dimensions: number,
    slot: number,
    mass: number,
    spread: number,
  ): void;
  screenStock(from: number, to: number, stock: number, query: number, entryBytes: number, row: number): void;
  centroidCost(centres: number, first: number, second: number, weights: number): number;
  nearestCentroid(centres: number, query: number, weight: number, row: number, width: number): number;
  multiplyPoints(
    points: number,
    count: number,
    dimensions: number,
    weights: number,
    width: number,
    entries: number,
    sums: number,
  ): void;
  fillSeats(board: number, groups: number, fairlets: number): void;
  swapAtRandom(board: number, most: number, leastGain: number): number;
  swapInOrder(board: number, start: number, end: number, leastGain: number): number;
  splitRanges(from: number, to: number, tree: number, half: number): void;
  emptyInner(tree: number, nodes: number): void;
  fillLeaves(from: number, to: number, tree: number): void;
  refit(tree: number, node: number): void;
  updateItem(tree: number, item: number): void;
  removeItem(tree: number, item: number): void;
  findNeighbors(from: number, to: number, tree: number, wanted: number, mostMeasured: number, rows: number): void;
  searchWard(from: number, to: number, searches: number, tree: number): void;
  searchMeans(from: number, to: number, searches: number, tree: number, members: number): void;
  radiusOf(tree: number, members: number, cluster: number): number;
}

/** The functions that threads can share. Each takes a range of items first, and no range writes what another uses. */
export const KERNEL_JOBS = [
  "pointSums",
  "stockSums",
  "lineProximities",
  "tileProximities",
  "screenStock",
  "splitRanges",
  "fillLeaves",
  "findNeighbors",
  "searchWard",
  "searchMeans",
] as const;
export type KernelJob = (typeof KERNEL_JOBS)[number];
