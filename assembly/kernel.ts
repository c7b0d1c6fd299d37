// The kernel is the inner loops of fairhc, written in AssemblyScript and compiled to WebAssembly by the build.
// src/kernel/workspace.ts loads it. A class marked @unmanaged is a struct that TypeScript fills in: the build reads its
// fields from the declaration here, so that is the only place that has their order.

export { squaredBetween } from "./block-sums";
export { emptyInner, fillLeaves, refit, removeItem, splitRanges, updateItem } from "./box-tree/build";
export { radiusOf, searchMeans, searchWard } from "./nearest";
export { findNeighbors } from "./neighbors";
export { placePoint, poolSums } from "./pool";
export { addColumn, addListed, addRow, catchUp, keepColumns, leastWeighted } from "./rows";
export { addRunsToRow, carryRunSums } from "./runs";
export { centroidCost, enterCentroid, nearestCentroid, screenPool } from "./screen";
export { configure } from "./setup";
export { gather, pieceLength, pointSums, rangeSum, totalInPairs } from "./sums";
export { fillSeats, swapAtRandom, swapInOrder } from "./swaps";
export {
  addMeasures,
  enterBatch,
  enterPoint,
  lineMeasures,
  tileMeasures,
} from "./tiles";
