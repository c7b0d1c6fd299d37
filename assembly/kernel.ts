export { emptyInner, fillLeaves, refit, removeItem, splitRanges, updateItem } from "./box-tree/build";
export { radiusOf, searchMeans, searchWard } from "./nearest";
export { findNeighbors } from "./neighbors";
export {
  addRow,
  addRunsToRow,
  configure,
  gather,
  leastWeighted,
  pointSums,
  rangeSum,
  runSums,
  totalInPairs,
} from "./sums";
export {
  addMeasures,
  catchUp,
  copyColumn,
  enterBatch,
  enterPoint,
  keepColumns,
  lineMeasures,
  tileMeasures,
} from "./tiles";
