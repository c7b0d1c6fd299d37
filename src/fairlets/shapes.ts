import { Bounds } from "./bounds.js";
import { type Cap, type Constraint, workingCap } from "./constraint.js";
import { type Limits, mapShape, pointsIn, proportionalPart, type Shape, without } from "./fair-part.js";
import type { Fraction } from "./fraction.js";

/** When shapes are peeled in bulk, the copies of one shape take about 1/BULK_PARTS of the points that are left. */
const BULK_PARTS = 4;

/** Stands for several fairlets of one shape. */
export interface RepeatedShape {
  readonly shape: Shape;
  readonly times: number;
}

/** Yields the shapes of a fairlet decomposition of a fair set, each about as small as the constraint allows. */
export function* fairletShapes(counts: Shape, constraint: Constraint): Generator<Shape> {
  if (constraint.kind === "delta") {
    return yield* halvedShapes<Shape[]>(counts, new Bounds(constraint, counts), {
      known: new Map(),
      one: (shape) => [shape],
      join: (first, second) => first.concat(second),
    });
  }
  const { kind, cap, unbounded } = constraint;
  if (unbounded === undefined) {
    const working = kind === "balance" ? cap : workingCap(counts, cap);
    if (working.numerator === 1) return yield* roundRobinShapes(counts, working.denominator);
    if (counts.length === 2) return yield* twoGroupShapes(counts, working);
  }
  for (const { shape } of peeledShapes(counts, constraint, false)) yield shape;
}

/** The paper's rule for α = 1/t: deal the points, group after group, into ⌊n/t⌋ fairlets. */
function* roundRobinShapes(counts: Shape, size: number): Generator<Shape> {
  const fairlets = Math.floor(pointsIn(counts) / size);
  for (let fairlet = 0; fairlet < fairlets; fairlet++) {
    let dealt = 0;
    yield mapShape(counts, (count) => {
      const turn = (fairlet - (dealt % fairlets) + fairlets) % fairlets;
      dealt += count;
      return turn < count ? 1 : 0;
    });
  }
}

/**
 * The paper's rule for balance b:r: fairlets of (b, r) absorb the majority's excess, and pairs take the rest.
 * The fairlet with the last of the excess takes only the minority points it needs, since b may not be left.
 */
function* twoGroupShapes(counts: Shape, cap: Fraction): Generator<Shape> {
  const fullMinority = cap.denominator - cap.numerator;
  const fullExcess = cap.numerator - fullMinority;
  const minorityGroup = counts[0] < counts[1] ? 0 : 1;
  let minority = Math.min(...counts);
  for (let excess = Math.max(...counts) - minority; excess > 0; excess -= fullExcess) {
    const absorbed = Math.min(excess, fullExcess);
    const needed = Math.ceil((absorbed * fullMinority) / fullExcess);
    minority -= needed;
    yield mapShape(counts, (_, group) => (group === minorityGroup ? needed : needed + absorbed));
  }
  for (; minority > 0; minority--) yield [1, 1];
}

/**
 * Handles any cap and any number of groups, by taking the smallest fair set that leaves a fair rest, again and again.
 * It uses the tighter `workingCap` while it can, because peeling under the real cap would push the rest against that
 * cap, where only huge sets are fair. In bulk, a shape is taken many times at once, which is far quicker and nearly as
 * good.
 */
export function* peeledShapes(counts: Shape, constraint: Cap, inBulk: boolean): Generator<RepeatedShape> {
  const { cap, unbounded } = constraint;
  const under = (each: Fraction): Bounds => new Bounds({ kind: "alpha", cap: each, unbounded }, counts);
  let rest = counts;
  let working: Fraction | undefined;
  for (let total = pointsIn(rest); total > 0; total = pointsIn(rest)) {
    working ??= workingCap(rest, cap, unbounded);
    const bounds = under(working);
    let shape = smallestPart(rest, bounds, working.denominator);
    let times = shape && inBulk ? Math.ceil(total / (BULK_PARTS * pointsIn(shape))) : 1;
    if (!shape) working = undefined;
    shape ??= smallestPart(rest, under(cap), total) ?? rest;
    while (times > 1 && !bounds.holds(without(rest, shape, times))) times >>= 1;
    rest = without(rest, shape, times);
    yield { shape, times };
  }
}

function smallestPart(counts: Shape, limits: Limits, largestSize: number): Shape | undefined {
  const total = pointsIn(counts);
  for (let size = 1; size <= Math.min(largestSize, total - 1); size++) {
    const part = proportionalPart(counts, total, size, limits);
    if (part) return part;
  }
  return undefined;
}

/** Returns the fair part, with a fair rest, that is nearest to half of a set. */
export function fairHalf(counts: Shape, limits: Limits): Shape | undefined {
  const total = pointsIn(counts);
  for (let size = total >> 1; size > 0; size--) {
    const part = proportionalPart(counts, total, size, limits);
    if (part) return part;
  }
  return undefined;
}

/** Says how `halvedShapes` collects its result. `known` caches the result for each list of counts. */
export interface ShapeCollector<Shapes> {
  known: Map<string, Shapes>;
  one(shape: Shape): Shapes;
  join(first: Shapes, second: Shapes): Shapes;
}

/**
 * Halves a fair set again and again, until no part can be divided fairly. This keeps every part in proportion, where
 * peeling under delta would use up the rare groups first. The depth is logarithmic: if the part nearest to half is
 * under a third, the rest has no fair split, or another part would be nearer.
 */
export function halvedShapes<Shapes>(counts: Shape, limits: Limits, collector: ShapeCollector<Shapes>): Shapes {
  const key = counts.join();
  let shapes = collector.known.get(key);
  if (shapes) return shapes;
  const half = fairHalf(counts, limits);
  shapes = half
    ? collector.join(halvedShapes(half, limits, collector), halvedShapes(without(counts, half), limits, collector))
    : collector.one(counts);
  collector.known.set(key, shapes);
  return shapes;
}
