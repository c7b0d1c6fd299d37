import type { Choice, Method, Methods, OwnParameter, SearchMethod, TreeMethod } from "./method.js";
import { adaptiveSearch } from "./searches/adaptive.js";
import { flowSearch } from "./searches/flow.js";
import { guidedSearch } from "./searches/guided.js";
import { noSearch } from "./searches/none.js";
import { quadtreeSearch } from "./searches/quadtree.js";
import { randomSearch } from "./searches/random.js";
import { averageLinkage } from "./trees/average-linkage.js";
import { densestCut } from "./trees/densest-cut.js";
import { fairCost } from "./trees/fair-cost.js";
import { kMeans } from "./trees/k-means.js";
import { makeFair } from "./trees/make-fair.js";
import { nested } from "./trees/nested.js";
import { plain } from "./trees/plain.js";
import { randomTree } from "./trees/random.js";
import { refined } from "./trees/refined.js";
import { ward } from "./trees/ward.js";

/** The methods that `fairhc cluster` and the library offer. The others are for experiments only. */
export const GENERAL_SEARCHES = [randomSearch, guidedSearch, adaptiveSearch, flowSearch, quadtreeSearch];
export const GENERAL_TREES = [averageLinkage, ward, refined, kMeans, nested];

export const SEARCHES: SearchMethod[] = [...GENERAL_SEARCHES, noSearch];
export const TREES: TreeMethod[] = [...GENERAL_TREES, densestCut, fairCost, makeFair, randomTree, plain];

export type GeneralSearchName = (typeof GENERAL_SEARCHES)[number]["name"];
export type GeneralTreeName = (typeof GENERAL_TREES)[number]["name"];

export const METHODS: Method[] = [...SEARCHES, ...TREES];

export const OWN_PARAMETERS: OwnParameter[] = [...new Set(METHODS.flatMap(({ parameters = [] }) => parameters))];

export function namesOf(methods: Method[]): string[] {
  return methods.map(({ name }) => name);
}

export function methodNamed<Kind extends Method>(methods: Kind[], name: string): Kind {
  const method = methods.find((each) => each.name === name);
  if (!method) throw new Error(`This version of fairhc has no method ${JSON.stringify(name)}.`);
  return method;
}

export function methodsNamed({ search, tree }: Choice): Methods {
  return { search: methodNamed(SEARCHES, search), tree: methodNamed(TREES, tree) };
}
