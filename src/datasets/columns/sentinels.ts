// Finds sentinels: numbers such as 8888 or −999, which a survey writes in place of a missing value.

/** A sentinel lies further from the other values than this many times their range. A top code lies nearer. */
const SENTINEL_RANGES = 2;
/** A survey may have several codes, such as 97, 98 and 99. This many are looked for at each end of a column. */
const MOST_CODES = 3;
/** This many distinct values at each end are enough to show that real values outnumber the codes. */
const VALUES_COUNTED = 2 * MOST_CODES + 1;
/** A mark repeats one digit, as 8888 and −99.9 do; or counts down from nines, as 998 does; or is a negative digit. */
const WRITTEN_LIKE_A_MARK = /^(-?([1-9])\2{2,}(\.\2+)?|-?(66|77|88|9+(\.9+)?|9+[5-8])|-[1-9])$/;
const NEGATIVE_NINES = /^-9+(\.99?)?$/;

interface CountedValue {
  value: number;
  count: number;
}

/** Returns each repeated value that lies far outside the rest, and is written like a mark. A gap may be NaN. */
export function sentinelsAmong(values: Float64Array): number[] {
  const ends = extremesOf(values);
  const rest = withoutFarValues(ends);
  // Among prices such as 9 and 19, 99 is one more price.
  if (rest.length > 1 && rest.every(({ value }) => String(value).endsWith("9"))) return [];
  return ends
    .filter((each) => each.count > 1 && !rest.includes(each) && WRITTEN_LIKE_A_MARK.test(String(each.value)))
    .map(({ value }) => value);
}

/** Takes off as many values at the two ends as lie far from the rest, and are fewer than the rest. */
function withoutFarValues(ends: CountedValue[]): CountedValue[] {
  let best = ends;
  for (let low = 0; low <= MOST_CODES; low++) {
    for (let high = 0; high <= MOST_CODES && 2 * (low + high) < ends.length; high++) {
      const rest = ends.slice(low, ends.length - high);
      const [least, most] = [rest[0].value, rest[rest.length - 1].value];
      // A run of nines that is alone below zero is a sentinel however wide the other values spread.
      const isFar = ({ value }: CountedValue): boolean =>
        Math.max(least - value, value - most) > SENTINEL_RANGES * (most - least) ||
        (least >= 0 && NEGATIVE_NINES.test(String(value)));
      if (rest.length <= best.length && ends.every((each) => rest.includes(each) || isFar(each))) best = rest;
    }
  }
  return best;
}

/** The lowest and the highest few distinct values, in ascending order. One pass finds them, without sorting the rest. */
function extremesOf(values: Float64Array): CountedValue[] {
  const ends: CountedValue[] = [];
  for (const value of values) {
    const isFull = ends.length === 2 * VALUES_COUNTED;
    if (Number.isNaN(value) || (isFull && value > ends[VALUES_COUNTED - 1].value && value < ends[VALUES_COUNTED].value))
      continue;
    const at = ends.findLastIndex((each) => each.value <= value);
    if (at >= 0 && ends[at].value === value) ends[at].count++;
    else {
      ends.splice(at + 1, 0, { value, count: 1 });
      if (isFull) ends.splice(VALUES_COUNTED, 1);
    }
  }
  return ends;
}
