export { nextWithin, refitAbove, refitBox, startSearch, useBoxes } from "./boxes";
export { addPoolToRow, addRow, configure, gather, leastWeighted, listSum, rangeSum } from "./sums";
