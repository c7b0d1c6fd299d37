// The kernel is the inner loops of fairhc, written in AssemblyScript and compiled to WebAssembly by the build.
// src/kernel/workspace.ts loads it. A class marked @unmanaged is a struct that TypeScript fills in: the build reads its
// fields from the declaration here, so that is the only place that has their order.

export { squaredBetween } from "./block-sums";
export { emptyInner, fillLeaves, refit, removeItem, splitRanges, updateItem } from "./box-tree/build";
export { radiusOf, searchMeans, searchWard } from "./nearest";
export { findNeighbors } from "./neighbors";
export { multiplyPoints } from "./products";
export { addColumn, addListed, addRow, catchUp, keepColumns, leastWeighted } from "./rows";
export { addRunsToRow, carryRunSums } from "./runs";
export { centroidCost, enterCentroid, nearestCentroid, screenStock } from "./screen";
export { configure } from "./setup";
export { placePoint, stockSums } from "./stock";
export { gather, pieceLength, pointSums, rangeSum, totalInPairs } from "./sums";
export { fillSeats, swapAtRandom, swapInOrder } from "./swaps";
export {
  addProximities,
  enterBatch,
  enterPoint,
  lineProximities,
  tileProximities,
} from "./tiles";
