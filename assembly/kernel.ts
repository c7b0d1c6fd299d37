export { foundGap, nearestItem, nextWithin, refitAbove, refitBox, startSearch, useBoxes, useWeights } from "./boxes";
export { addPoolToRow, addRow, configure, gather, leastWeighted, listSum, rangeSum } from "./sums";
