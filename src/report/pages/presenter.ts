import type { JSX } from "preact";
import type { Axis } from "../../results/axes.js";
import type { Effects } from "../../results/effects.js";
import type { PageMeasure } from "../../results/measures.js";
import type { TableModel } from "../../results/tables/model.js";

/** Says how one kind of design shows a measure. A second menu chooses among its `places`, whose index is `setting`. */
export type Presenter = (
  effects: Effects,
  budget: number,
) => {
  menu: { axes: Axis[]; places: string[] };
  chartOf(measure: PageMeasure, setting: number): JSX.Element;
  /** The tables' ids start with `stem`. A table without a `setting` covers them all. */
  tablesOf(measure: PageMeasure, stem: string): { table: TableModel; setting?: number }[];
};
