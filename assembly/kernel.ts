export { foundGap, nearestItem, nextWithin, refitAbove, refitBox, startSearch, useBoxes, useWeights } from "./boxes";
export {
  addPoolToRow,
  addRow,
  addSumsToRow,
  configure,
  gather,
  leastWeighted,
  listSum,
  pointSums,
  rangeSum,
  totalInPairs,
  unlink,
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
