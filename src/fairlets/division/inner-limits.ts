import type { Bounds } from "../bounds.js";
import { type Limits, pointsIn, type Shape } from "../fair-part.js";

/** This tolerance keeps rounding error from excluding a count that lies exactly on a limit. */
const ROUNDING = 1e-6;

/**
 * Returns limits that let each group's share move the fraction `used` of the way from its share of the sample to its
 * bounds. They are widened to allow each of the `admitted` shapes, but are never looser than the exact bounds.
 */
export function innerLimits(bounds: Bounds, used: number, admitted: readonly Shape[] = []): Limits {
  const lowest: number[] = [];
  const highest: number[] = [];
  for (let color = 0; color < bounds.counts.length; color++) {
    const own = bounds.counts[color] / bounds.total;
    const [low, high] = bounds.sharesOf(color);
    lowest.push(low === 0 ? 0 : own + used * (low - own));
    highest.push(high === 1 ? 1 : own + used * (high - own));
  }
  for (const shape of admitted) {
    const size = pointsIn(shape);
    for (let color = 0; color < shape.length; color++) {
      lowest[color] = Math.min(lowest[color], shape[color] / size);
      highest[color] = Math.max(highest[color], shape[color] / size);
    }
  }
  return new ShareLimits(bounds, lowest, highest);
}

class ShareLimits implements Limits {
  constructor(
    private readonly bounds: Bounds,
    private readonly lowest: readonly number[],
    private readonly highest: readonly number[],
  ) {}

  least(color: number, size: number): number {
    return Math.max(this.bounds.least(color, size), Math.ceil(this.lowest[color] * size - ROUNDING));
  }

  most(color: number, size: number): number {
    return Math.min(this.bounds.most(color, size), Math.floor(this.highest[color] * size + ROUNDING));
  }
}
