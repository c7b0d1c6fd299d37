import { indicesBelow } from "../../base/arrays.js";
import { setSizes } from "../../base/partition.js";
import { createRandom, randomBelow } from "../../base/random.js";
import { insideLinker, stackTree } from "../../trees/assemble.js";
import { REVENUE_GUARANTEE, VALUE_GUARANTEE } from "../../trees/guarantees.js";
import { createMerges } from "../../trees/merges.js";
import { proximityOf } from "../../trees/objectives.js";
import type { TreeMethod } from "../method.js";

/** This tree is an experimental control, which merges the fairlets at random. A merge's height is its size. */
export const randomTree: TreeMethod = {
  name: "random",
  title: "the random fair tree",
  version: 1,
  promisesFairness: true,
  guarantees: [VALUE_GUARANTEE, REVENUE_GUARANTEE].map((rule) => ({ ...rule, isControl: true })),
  seconds: ({ linkageSeconds }) => linkageSeconds,
  build({ points, seed, objective, inside }, fairlets) {
    const random = createRandom("random tree", seed);
    const above = createMerges(fairlets.count);
    const roots = Array.from(indicesBelow(fairlets.count));
    const draw = (): number => {
      const at = randomBelow(random, roots.length);
      const root = roots[at];
      roots[at] = roots[roots.length - 1];
      roots.pop();
      return root;
    };
    for (let merge = 0; merge < fairlets.count - 1; merge++) {
      [above.left[merge], above.right[merge]] = [draw(), draw()];
      roots.push(fairlets.count + merge);
    }
    const sizes = Array.from(setSizes(fairlets));
    for (const [merge, left] of above.left.entries()) sizes.push(sizes[left] + sizes[above.right[merge]]);
    const heights = Float64Array.from(sizes.slice(fairlets.count));
    return { tree: stackTree(fairlets, inside, insideLinker(points, proximityOf(objective)), above, heights).tree };
  },
};
