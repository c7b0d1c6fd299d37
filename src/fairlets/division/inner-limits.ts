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
  for (let group = 0; group < bounds.counts.length; group++) {
    const own = bounds.counts[group] / bounds.total;
    const [low, high] = bounds.sharesOf(group);
    lowest.push(low === 0 ? 0 : own + used * (low - own));
    highest.push(high === 1 ? 1 : own + used * (high - own));
  }
  for (const shape of admitted) {
    const size = pointsIn(shape);
    for (let group = 0; group < shape.length; group++) {
      lowest[group] = Math.min(lowest[group], shape[group] / size);
      highest[group] = Math.max(highest[group], shape[group] / size);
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

  least(group: number, size: number): number {
    return Math.max(this.bounds.least(group, size), Math.ceil(this.lowest[group] * size - ROUNDING));
  }

  most(group: number, size: number): number {
    return Math.min(this.bounds.most(group, size), Math.floor(this.highest[group] * size + ROUNDING));
  }
}
