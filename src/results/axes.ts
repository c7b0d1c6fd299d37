// An axis is a parameter that an experiment may vary. This file lists them, with the words that a page uses for each.

import { median } from "d3-array";
import { distinct } from "../base/arrays.js";
import { canonicalJson } from "../base/canonical-json.js";
import { InfeasibleError } from "../base/errors.js";
import { formatCount, plural } from "../base/words.js";
import { largestSample, quotasFor } from "../datasets/sample.js";
import { ownValueOf, type Parameters } from "../experiment/parameters.js";
import { type Constraint, formatConstraint, largestShare } from "../fairlets/constraint.js";
import { formatFraction, toNumber } from "../fairlets/fraction.js";
import type { DistanceName } from "../geometry/distances.js";
import { DEFAULTS } from "../methods/defaults.js";
import { OWN_PARAMETERS } from "../methods/list.js";
import { type Condition, clusterCountOf, groupBy } from "./results.js";
import { extentOf } from "./statistics.js";

export interface Axis {
  key: string;
  /** A `method` builds another tree of the same sample, so its values can be ranked. A `setting` changes the task. */
  kind: "method" | "setting" | "number";
  title: string;
  /** The label is empty for a condition whose method has no such parameter. */
  labelOf(condition: Condition): string;
  /** Gives one label to a value that is each dataset's own, so that datasets can share a column or a line. */
  aliasOf?(condition: Condition): string | false;
}

export interface NumberAxis extends Axis {
  kind: "number";
  numberOf(condition: Condition): number | undefined;
  isLog?: boolean;
  /** For an infeasible condition, this gives the value on the axis at which infeasibility ends, if that is known. */
  limitOf?(condition: Condition): number | undefined;
}

export const SCALE_WORDS: Record<Parameters["scale"], string> = {
  none: "raw",
  standard: "standardised",
  clipped: "clipped",
};
export const DISTANCE_WORDS: Record<DistanceName, string> = {
  euclidean: "Euclidean distance",
  cosine: "cosine distance",
  precomputed: "the matrix's distances",
};

export function sweptOptionsIn(trials: { parameters: Parameters }[]): string[] {
  return distinct(trials.flatMap(({ parameters }) => Object.keys(parameters.code?.swept ?? {})));
}

export function sweptValueOf({ code }: Parameters, name: string): string | number | boolean | undefined {
  return code?.swept && Object.hasOwn(code.swept, name) ? code.swept[name] : undefined;
}

function axisOf(kind: Axis["kind"], key: string, title: string, labelOf: (parameters: Parameters) => string): Axis {
  return { kind, key, title, labelOf: ({ parameters }) => labelOf(parameters) };
}

function numberAxis(
  key: string,
  title: string,
  symbol: string,
  read: (each: Parameters) => number | undefined,
): NumberAxis {
  return {
    ...axisOf("number", key, title, (each) => (read(each) === undefined ? "" : `${symbol} = ${read(each)}`)),
    kind: "number",
    numberOf: ({ parameters }) => read(parameters),
  };
}

export function constraintLabel(constraint: Constraint): string {
  if (constraint.kind === "balance") return formatConstraint(constraint);
  const share = constraint.kind === "delta" ? constraint.delta : constraint.cap;
  const decimal = String(toNumber(share));
  return `${constraint.kind === "delta" ? "δ" : "α"} = ${decimal.length <= 10 ? decimal : formatFraction(share)}`;
}

function constraintAxis(conditions: Condition[]): Axis | NumberAxis {
  const axis: Axis = {
    ...axisOf("setting", "constraint", "Constraint", ({ constraint }) => constraintLabel(constraint)),
    aliasOf: ({ parameters, dataset }) =>
      canonicalJson(parameters.constraint) === canonicalJson(dataset.constraint) && "its own constraint",
  };
  // Only the methods that sweep it count, so a control without a constraint can stand beside a sweep of δ.
  const swept = groupBy(conditions, ({ dataset, method }) => JSON.stringify([dataset.name, method]))
    .filter((group) => distinct(group.map(axis.labelOf)).length > 1)
    .flat();
  const [isDelta, isMixed] = distinct(swept.map(({ parameters }) => parameters.constraint.kind === "delta")).map(
    (kind, at) => kind || at > 0,
  );
  if (isMixed) return axis;
  const numberOf = ({ parameters: { constraint } }: Condition): number | undefined => {
    if ((constraint.kind === "delta") !== isDelta) return undefined;
    return toNumber(constraint.kind === "delta" ? constraint.delta : constraint.cap);
  };
  return {
    ...axis,
    kind: "number",
    title: isDelta ? "Slack δ in each group's share" : "Cap α on a group's share",
    labelOf: (condition) => (numberOf(condition) === undefined ? "" : axis.labelOf(condition)),
    numberOf,
    limitOf: isDelta ? undefined : tightestCapOf,
  };
}

/** No cap can be below the largest group's share of the sample. */
function tightestCapOf({ dataset, parameters: { size, sampling, constraint } }: Condition): number | undefined {
  try {
    return toNumber(largestShare(quotasFor(dataset.counts, dataset.colors, size, sampling), constraint.unbounded));
  } catch (error) {
    if (error instanceof InfeasibleError) return undefined;
    throw error;
  }
}

const CUT_AXIS: NumberAxis = {
  kind: "number",
  key: "clusters",
  title: "Number of clusters",
  labelOf: (condition) => plural(clusterCountOf(condition), "cluster"),
  numberOf: clusterCountOf,
};

/** A condition whose method ignores the axis has no place on it, as if the method had no such parameter. */
function unlessIgnored(axis: Axis): Axis {
  const isIgnored = ({ ignored }: Condition): boolean => ignored?.includes(axis.key) ?? false;
  return {
    ...axis,
    labelOf: (condition) => (isIgnored(condition) ? "" : axis.labelOf(condition)),
    ...(isNumberAxis(axis) && {
      numberOf: (condition: Condition) => (isIgnored(condition) ? undefined : axis.numberOf(condition)),
    }),
  };
}

function optionAxis(name: string, conditions: Condition[]): Axis {
  const read = (parameters: Parameters): ReturnType<typeof sweptValueOf> => sweptValueOf(parameters, name);
  const axis = numberAxis(`option-${name}`, name, name, (parameters) => read(parameters) as number | undefined);
  const isNumber = conditions.every(({ parameters }) => typeof (read(parameters) ?? 0) === "number");
  return isNumber ? axis : { ...axis, kind: "method" };
}

function allAxes(conditions: Condition[]): Axis[] {
  const size: NumberAxis = {
    ...numberAxis("size", "Points in the sample", "sample", ({ size: count }) => count),
    labelOf: ({ parameters }) => `${formatCount(parameters.size)} points`,
    aliasOf: ({ parameters, dataset }) => parameters.size === dataset.rows && "all points",
    limitOf: ({ dataset, parameters }) => largestSample(dataset.counts, parameters.sampling),
  };
  return [
    axisOf("method", "search", "Search", ({ search }) =>
      search === DEFAULTS.config.search ? `${search} (the paper's)` : search,
    ),
    axisOf("method", "tree", "Tree", ({ tree }) => tree),
    axisOf("method", "stop", "Stop rule", ({ stop }) => stop),
    axisOf("setting", "scale", "Features", ({ scale }) => SCALE_WORDS[scale]),
    axisOf("setting", "distance", "Distance", ({ distance }) => DISTANCE_WORDS[distance ?? "euclidean"]),
    axisOf("setting", "sampling", "Sampling", ({ sampling }) => `${sampling} samples`),
    axisOf("setting", "colors", "Groups", ({ colors = "real" }) => `${colors} groups`),
    axisOf("setting", "inside", "Inside fairlets", ({ inside }) => `${inside} inside fairlets`),
    ...sweptOptionsIn(conditions).map((name) => optionAxis(name, conditions)),
    constraintAxis(conditions),
    CUT_AXIS,
    ...OWN_PARAMETERS.filter(({ key }) => key !== CUT_AXIS.key).map((own) =>
      numberAxis(own.key, own.title, own.key, (each) => ownValueOf(each, own)),
    ),
    numberAxis("epsilon", "Least gain ε of a swap", "ε", ({ epsilon }) => epsilon),
    size,
  ].map(unlessIgnored);
}

export function isNumberAxis(axis: Axis): axis is NumberAxis {
  return axis.kind === "number";
}

export function axisValuesOf(axis: NumberAxis, conditions: Condition[]): number[] {
  return distinct(conditions.flatMap((condition) => axis.numberOf(condition) ?? [])).sort(
    (first, second) => first - second,
  );
}

/**
 * Finds the parameters that take several values for one dataset. One that differs only between a config's methods does not
 * count.
 */
export function sweptAxes(conditions: Condition[], hasMethods: boolean): Axis[] {
  const groups = groupBy(conditions, ({ dataset, method }) => JSON.stringify([dataset.name, hasMethods && method]));
  const swept = allAxes(conditions).flatMap((axis) => {
    const labels = groups
      .map((group) => new Set(group.map(axis.labelOf).filter(Boolean)))
      .filter(({ size }) => size > 1);
    if (labels.length === 0) return [];
    const labelOf = (condition: Condition): string => {
      const label = axis.labelOf(condition);
      return !label || labels.every((each) => each.has(label)) ? label : axis.aliasOf?.(condition) || label;
    };
    const values = isNumberAxis(axis) ? axisValuesOf(axis, conditions) : [0];
    // Values that crowd at the low end were chosen by their ratios.
    const [low, high] = extentOf(values);
    return [{ ...axis, labelOf, isLog: low >= 0 && (median(values) as number) - low < (high - low) / 4 }];
  });
  const method: Axis = { kind: "method", key: "method", title: "Method", labelOf: (condition) => condition.method };
  return hasMethods ? [method, ...swept] : swept;
}

/** Finds the settings by which these conditions' plain trees or their cuts differ, whether a sweep or a method sets them. */
export function baselineAxesOf(conditions: Condition[]): Axis[] {
  return sweptAxes(conditions, false).filter(({ key }) => /^(scale|distance|sampling|size|clusters)$/.test(key));
}

/** Names the condition's place on these axes. */
export function placeOn(axes: Axis[], condition: Condition): string {
  return axes
    .map((axis) => axis.labelOf(condition))
    .filter(Boolean)
    .join(", ");
}

/**
 * Groups the conditions by their place on these axes. A condition whose method lacks a parameter belongs at every value of it.
 */
export function groupByPlace<Each extends Condition>(
  axes: Axis[],
  conditions: Each[],
): { place: string; conditions: Each[] }[] {
  const groups = groupBy(conditions, (condition) => JSON.stringify(axes.map((axis) => axis.labelOf(condition)))).map(
    (same) => ({
      labels: axes.map((axis) => axis.labelOf(same[0])),
      same,
    }),
  );
  type Group = (typeof groups)[number];
  const partial = groups.filter(({ labels }) => labels.includes(""));
  const covers = (whole: Group, part: Group): boolean =>
    whole !== part && part.labels.every((label, at) => label === "" || label === whole.labels[at]);
  return groups
    .filter((group) => !partial.includes(group) || !groups.some((other) => covers(other, group)))
    .map((group) => ({
      place: placeOn(axes, group.same[0]),
      conditions: [group, ...partial.filter((part) => covers(group, part))].flatMap(({ same }) => same),
    }));
}
