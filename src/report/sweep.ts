import type { Parameters } from "../experiment/parameters.js";
import { canonicalJson } from "../experiment/plan.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { formatCount } from "../words.js";
import { type Cell, distinct, groupBy } from "./results.js";

/** A parameter that an experiment varies. */
export interface Axis {
  key: string;
  title: string;
  labelOf(cell: Cell): string;
  /** Absent where the values are names, not amounts. */
  numberOf?(parameters: Parameters): number;
  isLog?: boolean;
  /** A label for a value that is each dataset's own, so that datasets can share a row or a line. */
  aliasOf?(cell: Cell): string | false;
}

function named(key: "search" | "stop" | "tree" | "scale" | "inside" | "sampling", title: string): Axis {
  return { key, title, labelOf: ({ parameters }) => parameters[key] };
}

function costAxis(key: string, field: "costT" | "costL", title: string): Axis {
  return { key, title, labelOf: ({ parameters }) => `${key} ${parameters[field] ?? "unused"}` };
}

const AXES: Axis[] = [
  named("search", "Search"),
  named("stop", "Stop rule"),
  named("tree", "Tree"),
  named("scale", "Scaling"),
  named("inside", "Inside fairlets"),
  named("sampling", "Sampling"),
  costAxis("cost_t", "costT", "Cluster size t"),
  costAxis("cost_l", "costL", "Excess limit ℓ"),
  {
    key: "alpha",
    title: "Cap α on a colour's share",
    labelOf: ({ parameters }) => formatConstraint(parameters.constraint),
    numberOf: ({ constraint }) => toNumber(constraint.kind === "delta" ? constraint.delta : constraint.cap),
    aliasOf: ({ parameters, dataset }) =>
      canonicalJson(parameters.constraint) === canonicalJson(dataset.constraint) && "own constraint",
  },
  {
    key: "epsilon",
    title: "Least gain ε",
    labelOf: ({ parameters }) => `ε ${parameters.epsilon}`,
    numberOf: ({ epsilon }) => epsilon,
    isLog: true,
  },
  {
    key: "size",
    title: "Sample size (points)",
    labelOf: ({ parameters }) => `${formatCount(parameters.size)} points`,
    numberOf: ({ size }) => size,
    isLog: true,
    aliasOf: ({ parameters, dataset }) => parameters.size === dataset.rows && "all points",
  },
];

/** The parameters that take several values within a dataset; methods come first, amounts last. */
export function sweptAxes(cells: Cell[]): Axis[] {
  const byDataset = groupBy(cells, ({ dataset }) => dataset.name);
  return AXES.flatMap((axis) => {
    const labels = byDataset.map((group) => new Set(group.map(axis.labelOf)));
    if (labels.every(({ size }) => size < 2)) return [];
    const labelOf = (cell: Cell): string => {
      const label = axis.labelOf(cell);
      return labels.every((each) => each.has(label)) ? label : axis.aliasOf?.(cell) || label;
    };
    // Two values are a comparison, not a trend.
    return [{ ...axis, labelOf, numberOf: distinct(cells.map(labelOf)).length > 2 ? axis.numberOf : undefined }];
  });
}

/** Names the cell's place on these axes. */
export function settingOf(cell: Cell, axes: Axis[]): string {
  return axes.map((axis) => axis.labelOf(cell)).join(", ");
}
