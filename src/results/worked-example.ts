// This file takes a sample that is small enough to draw through the paper's own search and linkage, one swap at a time.
import { range } from "d3-array";
import { type Partition, toLists } from "../base/partition.js";
import { createRandom, randomGaussian } from "../base/random.js";
import { parseBalance } from "../fairlets/constraint.js";
import { initialFairlets } from "../fairlets/initial.js";
import { localSearch } from "../fairlets/local-search.js";
import { phiOf } from "../fairlets/phi.js";
import { DEFAULTS } from "../methods/defaults.js";
import { linkedTree, plainTree } from "../trees/assemble.js";
import { type Dendrogram, dendrogramOf } from "../trees/dendrogram.js";
import { scoreOf } from "../trees/objectives.js";

export interface WorkedExample {
  points: { x: number; y: number; group: number }[];
  /** These are the state at the start and the state after each swap. */
  steps: {
    /** Each fairlet is a list of indices into `points`. */
    fairlets: number[][];
    phi: number;
    tree: Dendrogram;
    /** This is the tree's value, as a share of the plain tree's. */
    value: number;
  }[];
}

const POINTS = 36;
const CENTRES = [
  [0, 0],
  [7, 1],
  [3, 6],
];

/** The points lie around three centres. Every third point is in the smaller group, so each fairlet has three points. */
export function workedExample(): WorkedExample {
  const random = createRandom("worked example", 0);
  const drawn = range(POINTS).map((point) => {
    const [x, y] = CENTRES[Math.floor(point / 3) % CENTRES.length].map((at) =>
      Number((at + randomGaussian(random)).toFixed(2)),
    );
    return { x, y, group: point % 3 === 0 ? 0 : 1 };
  });
  const points = { count: POINTS, dimensions: 2, coordinates: Float64Array.from(drawn.flatMap(({ x, y }) => [x, y])) };
  const grouping = { groupOf: Int32Array.from(drawn, ({ group }) => group), names: ["smaller", "larger"] };

  const states: Partition[] = [initialFairlets(grouping, parseBalance("1:2"), DEFAULTS.config.seed)];
  localSearch(points, grouping, states[0], {
    ...DEFAULTS.config,
    // This rule is the paper's Algorithm 1 as printed. Random tries would stop too early on so few points.
    stop: "exhaustive",
    traceEvery: 1,
    onTrace: (_, fairlets) => states.push(fairlets),
  });
  const plainValue = scoreOf(plainTree(points, "distance"), "value");
  const steps = states.map((fairlets) => {
    const linked = linkedTree(points, fairlets, "distance", "linkage");
    const value = scoreOf(linked, "value") / plainValue;
    return {
      fairlets: toLists(fairlets),
      phi: phiOf(points, fairlets),
      tree: dendrogramOf(linked.tree, grouping),
      value,
    };
  });
  return { points: drawn, steps };
}
