// Deals the groups out to a cut's clusters at random, as a shuffle of the rows would. Only the counts matter, so they
// are drawn directly from the hypergeometric distribution, and a shuffle takes hardly longer for a million rows.
import { type Random, randomFraction } from "../../base/random.js";

export class Dealer {
  private readonly logFactorials: Float64Array;

  /** `totals` has the number of rows in each group. */
  constructor(
    private readonly totals: readonly number[],
    private readonly rows: number,
  ) {
    this.logFactorials = new Float64Array(rows + 1);
    for (let count = 1; count <= rows; count++)
      this.logFactorials[count] = this.logFactorials[count - 1] + Math.log(count);
  }

  /** Yields each cluster's counts in turn, in an array that the next one overwrites. */
  *deal(sizes: readonly number[], random: Random): Generator<number[]> {
    const [left, counts] = [[...this.totals], [...this.totals]];
    let undealt = this.rows;
    for (const size of sizes) {
      for (let group = 0, others = undealt, places = size; group < left.length; group++) {
        others -= left[group];
        counts[group] = this.draw(left[group], others, places, random);
        left[group] -= counts[group];
        places -= counts[group];
      }
      undealt -= size;
      yield counts;
    }
  }

  /** Draws how many of `places` rows are among the `own`. It spends a uniform number on the outcomes, from the mode outwards. */
  private draw(own: number, others: number, places: number, random: Random): number {
    const [least, most] = [Math.max(0, places - others), Math.min(own, places)];
    if (least === most) return least;
    const mode = Math.floor(((places + 1) * (own + 1)) / (own + others + 2));
    const ratioAbove = (count: number): number =>
      ((own - count) * (places - count)) / ((count + 1) * (others - places + count + 1));
    let above = Math.exp(
      this.logChoose(own, mode) + this.logChoose(others, places - mode) - this.logChoose(own + others, places),
    );
    let below = above;
    let rest = randomFraction(random) - above;
    for (let step = 1; rest >= 0 && (mode + step <= most || mode - step >= least); step++) {
      above = mode + step <= most ? above * ratioAbove(mode + step - 1) : 0;
      below = mode - step >= least ? below / ratioAbove(mode - step) : 0;
      if (rest < above + below) return rest < above ? mode + step : mode - step;
      rest -= above + below;
    }
    return mode;
  }

  private logChoose(all: number, some: number): number {
    return this.logFactorials[all] - this.logFactorials[some] - this.logFactorials[all - some];
  }
}
