// The definitions, written as plainly as possible, for the fast code to be tested against.

export const distance = (first, second) => Math.hypot(...first.map((value, axis) => value - second[axis]));
export const similarity = (first, second) => 1 / (1 + distance(first, second));
export const sum = (values) => values.reduce((total, value) => total + value, 0);

export function pairsOf(items) {
  return items.flatMap((first, at) => items.slice(at + 1).map((second) => [first, second]));
}

export function meanBetween(rows, first, second, measure) {
  const between = measure === "distance" ? distance : similarity;
  return (
    sum(first.flatMap((point) => second.map((other) => between(rows[point], rows[other])))) /
    (first.length * second.length)
  );
}

/** Each node's leaves. */
export function leavesOf({ leafCount, left, right }) {
  const leaves = Array.from({ length: leafCount }, (_, leaf) => [leaf]);
  for (let merge = 0; merge < leafCount - 1; merge++)
    leaves.push([...leaves[left[merge]], ...leaves[right[merge]]].sort((a, b) => a - b));
  return leaves;
}

/** The clusters that textbook average linkage makes from some starting ones, in order. */
export function naiveLinkage(rows, start, measure) {
  const sign = measure === "distance" ? 1 : -1;
  const made = [];
  for (let clusters = start; clusters.length > 1; ) {
    const scored = pairsOf(clusters).map((pair) => ({ pair, gap: sign * meanBetween(rows, ...pair, measure) }));
    const { pair } = scored.reduce((best, each) => (each.gap < best.gap ? each : best));
    made.push(pair.flat().sort((a, b) => a - b));
    clusters = [...clusters.filter((cluster) => !pair.includes(cluster)), made.at(-1)];
  }
  return made;
}

/** An objective, pair by pair, for a hierarchy given as its clusters. */
export function naiveScore(rows, clusters, objective) {
  return sum(
    pairsOf([...rows.keys()]).map(([first, second]) => {
      const size = Math.min(
        ...clusters.filter((each) => each.includes(first) && each.includes(second)).map((each) => each.length),
      );
      if (objective === "value") return distance(rows[first], rows[second]) * size;
      return similarity(rows[first], rows[second]) * (objective === "cost" ? size : rows.length - size);
    }),
  );
}

export function naivePhi(rows, fairlets) {
  return sum(fairlets.flatMap(pairsOf).map(([first, second]) => distance(rows[first], rows[second])));
}

export function largestCount(cluster, groupOf) {
  return Math.max(...cluster.map((point) => cluster.filter((other) => groupOf[other] === groupOf[point]).length));
}

export function isFairCluster(cluster, groupOf, { numerator, denominator }) {
  return largestCount(cluster, groupOf) * denominator <= cluster.length * numerator;
}

/**
 * The best score of any tree whose clusters are all fair: a fair set either holds its points as leaves, or splits
 * into two fair sets. (Fair sets are closed under union, so a wider split is never better than two in a row.)
 */
export function bestFairScore(rows, groupOf, cap, objective) {
  const between = objective === "value" ? distance : similarity;
  const weight = (size) => (objective === "revenue" ? rows.length - size : size);
  const best = objective === "cost" ? Math.min : Math.max;
  const membersOf = (set) => [...rows.keys()].filter((point) => set & (1 << point));
  const within = (set) => sum(pairsOf(membersOf(set)).map(([first, second]) => between(rows[first], rows[second])));
  const scores = new Map();
  for (let set = 1; set < 1 << rows.length; set++) {
    if (!isFairCluster(membersOf(set), groupOf, cap)) continue;
    const size = membersOf(set).length;
    let score = within(set) * weight(size);
    for (const [part, partScore] of scores) {
      if ((part & set) !== part || !scores.has(set ^ part)) continue;
      score = best(
        score,
        partScore + scores.get(set ^ part) + (within(set) - within(part) - within(set ^ part)) * weight(size),
      );
    }
    scores.set(set, score);
  }
  return scores.get((1 << rows.length) - 1);
}

export function relativeGap(first, second) {
  return first === second ? 0 : Math.abs(first - second) / Math.max(Math.abs(first), Math.abs(second));
}
