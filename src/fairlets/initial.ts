// The arbitrary fairlets from which the paper's search starts (Ahmadian et al., 2020). Each fairlet gets a fair shape,
// and is filled with random points of the right groups. The points' positions play no part.
import { countLabels, type Groups, groupByLabel, membersOf } from "../base/groups.js";
import { createRandom, shuffle } from "../base/random.js";
import { type Coloring, type Constraint, requireFeasible } from "./constraint.js";
import { fairletShapes } from "./shapes.js";

export function initialFairlets({ colors, names }: Coloring, constraint: Constraint, seed: number): Groups {
  const counts = countLabels(colors, names.length);
  requireFeasible(counts, names, constraint);
  const random = createRandom("initial fairlets", seed);
  const byColor = groupByLabel(colors, names.length);
  for (let color = 0; color < names.length; color++) shuffle(membersOf(byColor, color), random);
  const next = byColor.offsets.slice();
  const fairletOf = new Int32Array(colors.length);
  let fairlets = 0;
  for (const shape of fairletShapes(counts, constraint)) {
    shape.forEach((count, color) => {
      for (let dealt = 0; dealt < count; dealt++) fairletOf[byColor.members[next[color]++]] = fairlets;
    });
    fairlets++;
  }
  return groupByLabel(fairletOf, fairlets);
}
