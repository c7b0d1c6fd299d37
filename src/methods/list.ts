import type { Method, OwnParameter, SearchMethod, TreeMethod } from "./method.js";
import { guidedSearch } from "./searches/guided.js";
import { noSearch } from "./searches/none.js";
import { randomSearch } from "./searches/random.js";
import { averageLinkage } from "./trees/average-linkage.js";
import { densestCut } from "./trees/densest-cut.js";
import { fairCost } from "./trees/fair-cost.js";

/** The first of each list is the paper's, and a config's default. */
export const SEARCHES: SearchMethod[] = [randomSearch, guidedSearch, noSearch];

export const TREES: TreeMethod[] = [averageLinkage, densestCut, fairCost];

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
