// The arbitrary fairlets from which the paper's search starts (Ahmadian et al., 2020). Each fairlet gets a fair shape,
// and is filled with random points of the right groups. The points' positions play no part.
import { countLabels } from "../base/arrays.js";
import { membersOf, type Partition, partitionByLabel } from "../base/partition.js";
import { createRandom, shuffle } from "../base/random.js";
import { type Constraint, type Grouping, requireFeasible } from "./constraint.js";
import { fairletShapes } from "./shapes.js";

export function initialFairlets({ groupOf, names }: Grouping, constraint: Constraint, seed: number): Partition {
  const counts = countLabels(groupOf, names.length);
  requireFeasible(counts, names, constraint);
  const random = createRandom("initial fairlets", seed);
  const byGroup = partitionByLabel(groupOf, names.length);
  for (let group = 0; group < names.length; group++) shuffle(membersOf(byGroup, group), random);
  const next = byGroup.offsets.slice();
  const fairletOf = new Int32Array(groupOf.length);
  let fairlets = 0;
  for (const shape of fairletShapes(counts, constraint)) {
    shape.forEach((count, group) => {
      for (let dealt = 0; dealt < count; dealt++) fairletOf[byGroup.members[next[group]++]] = fairlets;
    });
    fairlets++;
  }
  return partitionByLabel(fairletOf, fairlets);
}
