import type { Bounds } from "./bounds.js";
import { pointsIn, type Shape, without } from "./fair-part.js";
import { fairletShapes, halvedShapes, peeledShapes, type RepeatedShape, type ShapeCollector } from "./shapes.js";

/** The fairlets that a set is to become, before any point is chosen for them. It lists shapes with multiplicities. */
export type ShapeMultiset = readonly RepeatedShape[];

/** A division of a set in two. It has the first side's count of each group, and the shapes of both sides. */
export interface Division {
  part: Shape;
  sides: [ShapeMultiset, ShapeMultiset];
}

/** `ShapeCache` is emptied once it has more entries than this. */
const MOST_CACHED = 50_000;
const MOST_ROUNDS = 30;
/** In one round, each shape is tried in exchange for at most this many others. */
const MOST_EXCHANGES = 8;

export function fairletsIn(shapes: ShapeMultiset): number {
  let fairlets = 0;
  for (let at = 0; at < shapes.length; at++) fairlets += shapes[at].times;
  return fairlets;
}

/** Adds up the multiplicities of the shapes that have the same key. */
function merged(counted: Iterable<RepeatedShape>, keyOf: (shape: Shape) => unknown): ShapeMultiset {
  const byKey = new Map<unknown, RepeatedShape>();
  for (const { shape, times } of counted) {
    const key = keyOf(shape);
    byKey.set(key, { shape, times: times + (byKey.get(key)?.times ?? 0) });
  }
  return [...byKey.values()];
}

function multisetCollector(): ShapeCollector<ShapeMultiset> {
  return {
    known: new Map(),
    one: (shape) => [{ shape, times: 1 }],
    // Equal shapes come from one known entry, so they are one object.
    join: (first, second) => merged([...first, ...second], (shape) => shape),
  };
}

/** Returns the paper's shapes for a fair set, or those of halving it if that gives more, as under a cap of 5/7. */
export function smallestShapes(bounds: Bounds, counts: Shape = bounds.counts): ShapeMultiset {
  const { constraint } = bounds;
  const halved = halvedShapes(counts, bounds, multisetCollector());
  if (constraint.kind === "delta") return halved;
  const paperShapes = merged(
    Array.from(fairletShapes(counts, constraint), (shape) => ({ shape, times: 1 })),
    String,
  );
  return fairletsIn(halved) > fairletsIn(paperShapes) ? halved : paperShapes;
}

/** Gives the shapes of the fairlets for any fair subset of a sample, quickly. */
export class ShapeCache {
  private readonly collector = multisetCollector();

  constructor(private readonly bounds: Bounds) {}

  of(counts: Shape): ShapeMultiset {
    const { known } = this.collector;
    const { constraint } = this.bounds;
    if (known.size > MOST_CACHED) known.clear();
    if (constraint.kind === "delta") return halvedShapes(counts, this.bounds, this.collector);
    const key = counts.join();
    const shapes = known.get(key) ?? merged(peeledShapes(counts, constraint, true), String);
    known.set(key, shapes);
    return shapes;
  }
}

/** Deals two or more fairlets to two non-empty sides, so that the first side's counts are near `unconstrained`. */
export function divideShapes(shapes: ShapeMultiset, counts: Shape, unconstrained: Shape): Division {
  const fairlets = fairletsIn(shapes);
  const share = pointsIn(unconstrained) / pointsIn(counts);
  const wanted = Math.max(1, Math.min(fairlets - 1, Math.round(share * fairlets)));
  const missing = unconstrained.slice();
  const taken = new Array<number>(shapes.length).fill(0);
  let dealt = 0;
  const take = (index: number, times: number): void => {
    taken[index] += times;
    dealt += times;
    for (let group = 0; group < missing.length; group++)
      missing[group] = (missing[group] - times * shapes[index].shape[group]) | 0;
  };
  let seen = 0;
  shapes.forEach(({ times }, index) => {
    seen += times;
    take(index, Math.round((seen * wanted) / fairlets) - dealt);
  });

  /** Takes more of one shape, alone or in exchange for another, as far as that lowers the squared error. */
  const improve = (index: number, other: number): boolean => {
    const isAlone = index === other;
    let along = 0;
    let length = 0;
    for (let group = 0; group < missing.length; group++) {
      const change = shapes[index].shape[group] - (isAlone ? 0 : shapes[other].shape[group]);
      along += change * missing[group];
      length += change * change;
    }
    if (2 * Math.abs(along) <= length) return false;
    const least = Math.max(-taken[index], isAlone ? 1 - dealt : taken[other] - shapes[other].times);
    const most = Math.min(shapes[index].times - taken[index], isAlone ? fairlets - 1 - dealt : taken[other]);
    const times = Math.max(least, Math.min(most, Math.round(along / length))) | 0;
    take(index, times);
    if (!isAlone) take(other, -times);
    return times !== 0;
  };
  for (let round = 0, improved = true; improved && round < MOST_ROUNDS; round++) {
    improved = false;
    for (let index = 0; index < shapes.length; index++) {
      for (let step = 1; step <= Math.min(MOST_EXCHANGES, shapes.length - 1); step++) {
        const offset = 1 + ((round * MOST_EXCHANGES + step) % (shapes.length - 1));
        improved = improve(index, (index + offset) % shapes.length) || improved;
      }
      improved = improve(index, index) || improved;
    }
  }
  const first: RepeatedShape[] = [];
  const second: RepeatedShape[] = [];
  shapes.forEach(({ shape, times }, index) => {
    if (taken[index] > 0) first.push({ shape, times: taken[index] });
    if (taken[index] < times) second.push({ shape, times: times - taken[index] });
  });
  return { part: without(unconstrained, missing), sides: [first, second] };
}
