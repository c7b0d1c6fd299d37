// Finds the near neighbours of points in a k-d tree, for src/kernel/neighbors.ts.
import { floatAt, intAt, setFloat, setInt } from "./arrays";
import { BoxTree, squaredGapOf } from "./box-tree/layout";
import { nextItem, setReach, startSearch } from "./box-tree/search";

/** For each of the items `from … to`, fills a row with `wanted` near items, nearest first. Rows must start as −1s. */
export function findNeighbors(from: i32, to: i32, tree: BoxTree, wanted: i32, mostMeasured: i32, rows: usize): void {
  for (let item = from; item < to; item++) {
    const row = rows + ((<usize>(item * wanted)) << 2);
    const gaps = startSearch(tree, item);
    for (let rank = 0; rank < wanted; rank++) setFloat(gaps, rank, Infinity);
    for (let other = nextItem(mostMeasured); other >= 0; other = nextItem(mostMeasured)) {
      const gap = squaredGapOf(tree, item, other);
      let rank = wanted - 1;
      if (gap >= floatAt(gaps, rank)) continue;
      for (; rank > 0 && floatAt(gaps, rank - 1) > gap; rank--) {
        setFloat(gaps, rank, floatAt(gaps, rank - 1));
        setInt(row, rank, intAt(row, rank - 1));
      }
      setFloat(gaps, rank, gap);
      setInt(row, rank, other);
      if (floatAt(gaps, wanted - 1) === 0) break;
      setReach(floatAt(gaps, wanted - 1));
    }
  }
}
