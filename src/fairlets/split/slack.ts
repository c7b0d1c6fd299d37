// The divisions of a cell that use the constraint's slack: their sides need only be fair, and get new shapes.
// The method is ours. Each is the fair division that the fewest moves make of the one that 2-means wishes for.
import { Bounds } from "../bounds.js";
import { largestShare } from "../constraint.js";
import { nearestFairPart, type Shape, without } from "../fair-part.js";
import { fraction, fromNumber, isBelow, simplestBetween, toNumber } from "../fraction.js";
import type { Division, ShapeCache } from "../shape-multiset.js";
import type { Cell } from "./cells.js";

/** A side that lies exactly on an awkward bound has only huge fairlets, so divisions that use less slack are tried too. */
const SLACK_USED = [0.9, 0.5];

export class Slack {
  /** The real bounds, then tighter ones. */
  private readonly ladder: Bounds[];

  constructor(
    bounds: Bounds,
    private readonly shapes: ShapeCache,
  ) {
    this.ladder = [bounds, ...SLACK_USED.flatMap((used) => tightened(bounds, used) ?? [])];
  }

  /** For each rung that the cell meets, the fair division nearest to `wish`. */
  divisionsOf({ counts, size }: Cell, wish: Shape): Division[] {
    const divisions: Division[] = [];
    for (const bounds of this.ladder) {
      const part = bounds.holds(counts, size) && nearestFairPart(counts, size, bounds, wish);
      if (!part) break;
      if (divisions.at(-1)?.part.every((count, color) => count === part[color])) continue;
      divisions.push({ part, sides: [this.shapes.of(part), this.shapes.of(without(counts, part))] });
    }
    return divisions;
  }
}

function tightened({ constraint, counts }: Bounds, used: number): Bounds | undefined {
  if (constraint.kind === "delta") {
    const delta = fraction(Math.floor(1e4 * used * toNumber(constraint.delta)), 1e4);
    return new Bounds({ ...constraint, delta }, counts);
  }
  const share = toNumber(largestShare(counts, constraint.unbounded));
  const low = fromNumber((1 - used) * share + used * toNumber(constraint.cap));
  const cap = isBelow(low, constraint.cap) ? simplestBetween(low, constraint.cap) : constraint.cap;
  return isBelow(cap, constraint.cap) ? new Bounds({ ...constraint, cap }, counts) : undefined;
}
