import { canonicalJson } from "../base/canonical-json.js";
import { formatCount } from "../base/words.js";
import { ownValueOf, type Parameters } from "../experiment/parameters.js";
import { type Constraint, formatConstraint } from "../fairlets/constraint.js";
import { toNumber } from "../fairlets/fraction.js";
import { OWN_PARAMETERS } from "../methods/list.js";
import type { OwnParameter } from "../methods/method.js";
import { armNamesOf, type Cell, distinct, type Experiment, groupBy } from "../results/results.js";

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
  /** For a parameter that has several axes, whether this is the one for these cells. */
  suits?(cells: Cell[]): boolean;
}

function named(key: "search" | "stop" | "tree" | "inside" | "sampling", title: string): Axis {
  return { key, title, labelOf: ({ parameters }) => parameters[key] };
}

function ownAxis(own: OwnParameter): Axis {
  const { key, title } = own;
  return { key, title, labelOf: ({ parameters }) => `${key} ${ownValueOf(parameters, own) ?? "unused"}` };
}

function constraintAxis(key: string, title: string, isOwn: (constraint: Constraint) => boolean): Axis {
  return {
    key,
    title,
    labelOf: ({ parameters }) => formatConstraint(parameters.constraint),
    numberOf: ({ constraint }) => toNumber(constraint.kind === "delta" ? constraint.delta : constraint.cap),
    aliasOf: ({ parameters, dataset }) =>
      canonicalJson(parameters.constraint) === canonicalJson(dataset.constraint) && "own constraint",
    suits: (cells) => cells.every(({ parameters }) => isOwn(parameters.constraint)),
  };
}

export const SCALE_WORDS: Record<Parameters["scale"], string> = { none: "raw", standard: "standardised" };

const METHOD_AXIS: Axis = { key: "method", title: "Method", labelOf: ({ method }) => method };

const AXES: Axis[] = [
  named("search", "Search"),
  named("stop", "Stop rule"),
  named("tree", "Tree"),
  { key: "scale", title: "Scaling", labelOf: ({ parameters }) => SCALE_WORDS[parameters.scale] },
  named("inside", "Inside fairlets"),
  named("sampling", "Sampling"),
  { key: "colors", title: "Colours", labelOf: ({ parameters }) => `${parameters.colors ?? "real"} colours` },
  ...OWN_PARAMETERS.map(ownAxis),
  {
    key: "constraint",
    title: "Constraint",
    labelOf: ({ parameters }) => formatConstraint(parameters.constraint),
    suits: (cells) => distinct(cells.map(({ parameters }) => parameters.constraint.kind === "delta")).length > 1,
  },
  constraintAxis("alpha", "Cap α on a colour's share", ({ kind }) => kind !== "delta"),
  constraintAxis("delta", "Slack δ in each colour's share", ({ kind }) => kind === "delta"),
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

/**
 * The parameters that take several values within a dataset; methods come first, amounts last. Where the config lists
 * `methods`, they are the first axis, and a parameter that differs only between them is no axis.
 */
export function sweptAxes(experiment: Experiment): Axis[] {
  const { cells } = experiment;
  const hasArms = armNamesOf(experiment).length > 1;
  const groups = groupBy(cells, ({ dataset, method }) => JSON.stringify([dataset.name, hasArms && method]));
  const swept = AXES.flatMap((axis) => {
    const labels = groups.map((group) => new Set(group.map(axis.labelOf)));
    if (labels.every(({ size }) => size < 2) || axis.suits?.(cells) === false) return [];
    const labelOf = (cell: Cell): string => {
      const label = axis.labelOf(cell);
      return labels.every((each) => each.has(label)) ? label : axis.aliasOf?.(cell) || label;
    };
    // Two values are a comparison, not a trend.
    return [{ ...axis, labelOf, numberOf: distinct(cells.map(labelOf)).length > 2 ? axis.numberOf : undefined }];
  });
  return hasArms ? [METHOD_AXIS, ...swept] : swept;
}

/** Names the cell's place on these axes. */
export function settingOf(cell: Cell, axes: Axis[]): string {
  return axes.map((axis) => axis.labelOf(cell)).join(", ");
}
