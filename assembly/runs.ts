// Adds up the sums of stocked points by run, and the runs by cluster, for src/trees/linkage/run-source.ts.
import { floatAt, intAt, setFloat } from "./arrays";

@unmanaged
export class Runs {
  /** These give each stocked run's first point, its length and its cluster's slot. */
  starts: usize = 0;
  lengths: usize = 0;
  owners: usize = 0;
  /** Each stocked run's sum to the earlier pieces of a block. */
  carried: usize = 0;
  /** These give each point's position in the stock, and the sum that `stockSums` left for each position. */
  positions: usize = 0;
  sums: usize = 0;
}

/**
 * Adds the sums of a run's points to `start`, two by two. Runs often have two, three or four points at random, and a loop
 * of that length would be mispredicted. So this takes four points at a time, and reads the 0 at position −1 for any
 * that lie beyond the run.
 */
function runTotal(start: f64, positions: usize, length: i32, sums: usize): f64 {
  let total = start;
  let at = positions;
  let left = length;
  do {
    total += floatAt(sums, intAt(at, 0)) + floatAt(sums, select(intAt(at, 1), -1, left > 1));
    total += floatAt(sums, select(intAt(at, 2), -1, left > 2)) + floatAt(sums, select(intAt(at, 3), -1, left > 3));
    at += 16;
    left -= 4;
  } while (left > 0);
  return total;
}

/** Keeps each run's sum so far, after a piece of a block that is not the last. `hasCarried` is false for the first piece. */
export function carryRunSums(runs: Runs, count: i32, hasCarried: bool): void {
  for (let run = 0; run < count; run++) {
    const positions = runs.positions + ((<usize>intAt(runs.starts, run)) << 2);
    const start = hasCarried ? floatAt(runs.carried, run) : 0;
    setFloat(runs.carried, run, runTotal(start, positions, intAt(runs.lengths, run), runs.sums));
  }
}

/** Adds each run's sum to its cluster's cell of a row, after the last piece of a block. */
export function addRunsToRow(row: usize, runs: Runs, count: i32, hasCarried: bool): void {
  const starts = runs.starts;
  const lengths = runs.lengths;
  const owners = runs.owners;
  const carried = runs.carried;
  const positions = runs.positions;
  const sums = runs.sums;
  for (let run = 0; run < count; run++) {
    const own = positions + ((<usize>intAt(starts, run)) << 2);
    const total = inline.always(runTotal(hasCarried ? floatAt(carried, run) : 0, own, intAt(lengths, run), sums));
    setFloat(row, intAt(owners, run), floatAt(row, intAt(owners, run)) + total);
  }
}
