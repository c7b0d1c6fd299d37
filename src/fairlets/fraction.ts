// Exact fractions, so that no verdict on fairness rests on rounding. The simplest fraction in an interval comes from
// the Stern–Brocot tree (Graham, Knuth and Patashnik, Concrete Mathematics, 4.5).

/** A fraction in lowest terms. Denominators stay at or below 10⁹, so a product with a count of points is exact. */
export interface Fraction {
  readonly numerator: number;
  readonly denominator: number;
}

export const LARGEST_DENOMINATOR = 1_000_000_000;

export function fraction(numerator: number, denominator: number): Fraction {
  let [divisor, rest] = [numerator, denominator];
  while (rest > 0) [divisor, rest] = [rest, divisor % rest];
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

export function toNumber({ numerator, denominator }: Fraction): number {
  return numerator / denominator;
}

export function formatFraction({ numerator, denominator }: Fraction): string {
  return denominator === 1 ? `${numerator}` : `${numerator}/${denominator}`;
}

export function isBelow(first: Fraction, second: Fraction): boolean {
  return BigInt(first.numerator) * BigInt(second.denominator) < BigInt(second.numerator) * BigInt(first.denominator);
}

/**
 * Descends the Stern–Brocot tree over (0, 1] to the simplest fraction that `compare` accepts by returning 0.
 * If that needs too large a denominator, returns the nearest fraction below.
 */
function descend(compare: (candidate: Fraction) => number): Fraction {
  const bounds: Fraction[] = [fraction(0, 1), fraction(1, 1)];
  if (compare(bounds[1]) === 0) return bounds[1];
  const step = (from: Fraction, towards: Fraction, times: number): Fraction => ({
    numerator: from.numerator + times * towards.numerator,
    denominator: from.denominator + times * towards.denominator,
  });
  for (;;) {
    const mediant = step(bounds[0], bounds[1], 1);
    if (mediant.denominator > LARGEST_DENOMINATOR) return bounds[0];
    const side = Math.sign(compare(mediant));
    if (side === 0) return mediant;
    const moved = side < 0 ? 0 : 1;
    // Doubling the stride keeps a run of a billion steps in one direction to a few hundred.
    for (let times = 1; ; times *= 2) {
      const next = step(bounds[moved], bounds[1 - moved], times);
      if (next.denominator > LARGEST_DENOMINATOR || Math.sign(compare(next)) !== side) break;
      bounds[moved] = next;
    }
  }
}

/** Returns the fraction with the smallest denominator in [low, high], where 0 < low ≤ high ≤ 1. */
export function simplestBetween(low: Fraction, high: Fraction): Fraction {
  return descend((candidate) => (isBelow(candidate, low) ? -1 : isBelow(high, candidate) ? 1 : 0));
}

/** Returns the simplest fraction that rounds to this number in (0, 1]: 3333/10000 for 0.3333, and 1/3 for 1 / 3. */
export function fromNumber(value: number): Fraction {
  return descend((candidate) => toNumber(candidate) - value);
}

/** Returns the simple fraction that gives this decimal when it is cut off, such as 2/3 for 0.66, if there is one. */
export function truncatedFrom(value: Fraction): Fraction | undefined {
  const digits = /^0\.(\d{2,9})$/.exec(String(toNumber(value)))?.[1].length;
  if (digits === undefined) return undefined;
  const scale = 10 ** digits;
  const nextDecimal = fraction(Math.round(toNumber(value) * scale) + 1, scale);
  const simplest = simplestBetween(value, nextDecimal);
  const isInside = isBelow(value, simplest) && isBelow(simplest, nextDecimal);
  return isInside && simplest.denominator ** 2 * 5 <= scale ? simplest : undefined;
}
