/** The exports of `assembly/kernel.ts`. Arrays are passed as their `byteOffset`; similarities come back negated. */
export interface Kernel {
  configure(points: number, paddedDimensions: number, useSimilarity: number): void;
  rangeSum(start: number, end: number, blockStart: number, count: number): number;
  gather(head: number, next: number, block: number): void;
  listSum(head: number, next: number, block: number, count: number): number;
  addPoolToRow(row: number, pool: number, poolSize: number, owners: number, block: number, count: number): void;
  pointSums(from: number, to: number, list: number, block: number, count: number, sums: number): void;
  totalInPairs(sums: number, count: number): number;
  unlink(head: number, next: number, list: number): void;
  addSumsToRow(row: number, pool: number, poolSize: number, owners: number, sums: number): void;
  enterPoint(entry: number, source: number, centre: number, dimensions: number, index: number): void;
  enterBatch(batch: number, lane: number, entry: number, dimensions: number): void;
  lineMeasures(from: number, to: number, pool: number, query: number, dimensions: number, measures: number): void;
  tileMeasures(from: number, to: number, pool: number, batch: number, dimensions: number, measures: number): void;
  addMeasures(row: number, measures: number, step: number, owners: number, poolSize: number): void;
  copyColumn(row: number, column: number, holders: number, count: number, rows: number): void;
  catchUp(row: number, log: number, from: number, to: number): void;
  keepColumns(target: number, source: number, columns: number, count: number): void;
  addRow(target: number, source: number, width: number): void;
  leastWeighted(row: number, weights: number, width: number): number;
  useBoxes(blocks: number, dimensions: number, firstItem: number, arePoints: number, scratch: number): void;
  useWeights(): void;
  nearestItem(box: number, limit: number): number;
  foundGap(): number;
  refitBox(box: number): void;
  refitAbove(box: number): void;
  startSearch(box: number): void;
  nextWithin(squaredRadius: number, mostMeasured: number): number;
}
