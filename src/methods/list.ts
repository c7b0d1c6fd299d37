import type { Method, OwnParameter, SearchMethod, TreeMethod } from "./method.js";
import { adaptiveSearch } from "./searches/adaptive.js";
import { flowSearch } from "./searches/flow.js";
import { guidedSearch } from "./searches/guided.js";
import { noSearch } from "./searches/none.js";
import { quadtreeSearch } from "./searches/quadtree.js";
import { randomSearch } from "./searches/random.js";
import { averageLinkage } from "./trees/average-linkage.js";
import { densestCut } from "./trees/densest-cut.js";
import { fairCost } from "./trees/fair-cost.js";
import { makeFair } from "./trees/make-fair.js";
import { plain } from "./trees/plain.js";
import { randomTree } from "./trees/random.js";
import { ward } from "./trees/ward.js";

/** The first of each list is the paper's, and a config's default. */
export const SEARCHES: SearchMethod[] = [
  randomSearch,
  guidedSearch,
  adaptiveSearch,
  flowSearch,
  quadtreeSearch,
  noSearch,
];

export const TREES: TreeMethod[] = [averageLinkage, ward, densestCut, fairCost, makeFair, randomTree, plain];

export const METHODS: Method[] = [...SEARCHES, ...TREES];

export const OWN_PARAMETERS: OwnParameter[] = METHODS.flatMap(({ parameters = [] }) => parameters);

export function namesOf(methods: Method[]): string[] {
  return methods.map(({ name }) => name);
}

/** Those that `fairhc cluster` and the library offer. */
export function generalNamesOf(methods: Method[]): string[] {
  return namesOf(methods.filter(({ isGeneral }) => isGeneral));
}

export function methodNamed<Kind extends Method>(methods: Kind[], name: string): Kind {
  const method = methods.find((each) => each.name === name);
  if (!method) throw new Error(`This version of fairhc has no method ${JSON.stringify(name)}.`);
  return method;
}
