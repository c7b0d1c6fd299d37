import { groups } from "d3-array";
import { listOf, quote } from "../../base/words.js";
import type { Scale } from "../definition.js";

/** What one column of a table is used for. The terminal, the page and summary.json all show the same list of these. */
export interface ColumnUse {
  name: string;
  use: "number" | "category" | "vector" | "protected" | "id" | "classes" | "labels" | "unused";
  /** Says why the column is unused, if it is. */
  reason?: string;
  /** The number of data rows that have a gap in it. */
  gaps: number;
}

const SCALINGS: Record<Scale, string> = {
  clipped: ", standardised and limited to ±3",
  standard: ", standardised",
  none: ", unscaled",
};
const MOST_NAMED = 30;

/** Says in a few sentences which columns are features, and why the unused ones are not. */
export function describeUses(uses: ColumnUse[], scale?: Scale): string[] {
  const namesOf = (some: ColumnUse[]): string =>
    listOf(
      some.map(({ name }) => quote(name)),
      MOST_NAMED,
    );
  const having = (use: ColumnUse["use"]): ColumnUse[] => uses.filter((each) => each.use === use);
  const unused = groups(having("unused"), ({ reason }) => reason).map(([why, same]) => `${namesOf(same)} (${why})`);
  const lists = [
    [`Used as numbers${scale ? SCALINGS[scale] : ""}`, namesOf(having("number"))],
    ["Used as categories", namesOf(having("category"))],
    ["Used as vectors", namesOf(having("vector"))],
    ["Not used", unused.join("; ")],
  ];
  return lists.flatMap(([heading, list]) => (list ? `${heading}: ${list}.` : []));
}
