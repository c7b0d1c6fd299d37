// An experiment's design says what it varies, and so what its page must show.

import { distinct } from "../base/arrays.js";
import { canonicalJson } from "../base/canonical-json.js";
import { methodsUsedBy } from "../experiment/parameters.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import type { Objective } from "../trees/objectives.js";
import { type Axis, axisValuesOf, isNumberAxis, type NumberAxis, placeOn, sweptAxes } from "./axes.js";
import { type Condition, clusterCountOf, type Experiment, groupBy, methodNamesOf } from "./results.js";

/** A method's role says whether it is ranked, or else why it is listed apart. */
export type Role = "ranked" | "incomplete" | "unfair" | "control";

/** A series is a line of a chart or a row of a table: a method or, in a config with only one, a value of a setting. */
export interface Series {
  name: string;
  conditions: Condition[];
}

export interface Design {
  experiment: Experiment;
  conditions: Condition[];
  datasets: string[];
  objectives: Objective[];
  /** These are all the settings that vary. */
  axes: Axis[];
  series: Series[];
  seriesAxes: Axis[];
  /** These are the swept numbers. The number of clusters comes first, and then those with the most values. */
  numbers: NumberAxis[];
  /** These are the other settings that vary. */
  settings: Axis[];
  /** The page opens with the first of these that has values. A sweep of `clusters`, or a flat method, starts at a cut. */
  leading: "explained_variance" | "ratio_audited" | "ratio_final";
  /** Every condition is scored at this number of clusters. It is unset if they differ in that. */
  cut?: number;
  /** Series are ranked only if they are methods. */
  isRanked: boolean;
  seeds: number;
}

export function designOf(experiment: Experiment): Design {
  const { manifest, trials } = experiment;
  const conditions = withoutRepeats(experiment);
  const axes = sweptAxes(conditions, methodNamesOf(experiment).length > 1);
  const numbers = axes.filter(isNumberAxis);
  const ofFirstDataset = conditions.filter(({ dataset }) => dataset === conditions[0].dataset);
  const countOn = (axis: NumberAxis): number =>
    axis.key === "clusters" ? Infinity : axisValuesOf(axis, ofFirstDataset).length;
  const methods = axes.filter(({ kind }) => kind === "method");
  const settings = axes.filter(({ kind }) => kind === "setting");
  const seriesAxes = methods.length > 0 || numbers.length > 1 ? methods : settings.slice(0, 1);
  const isOfCuts =
    numbers.some(({ key }) => key === "clusters") ||
    manifest.opensWith === "trade-off" ||
    conditions.some(({ parameters }) => parameters.code?.flat);
  const measures = (["explained_variance", "ratio_audited", "ratio_final"] as const).slice(isOfCuts ? 0 : 1);
  const cuts = distinct(conditions.map(clusterCountOf));
  return {
    ...{ experiment, conditions, axes, seriesAxes },
    datasets: distinct(conditions.map(({ dataset }) => dataset.name)),
    objectives: distinct(conditions.map(({ parameters }) => parameters.objective)),
    series: groupBy(conditions, (each) => placeOn(seriesAxes, each)).map((own) => ({
      name: placeOn(seriesAxes, own[0]),
      conditions: own,
    })),
    numbers: numbers.toSorted((first, second) => countOn(second) - countOn(first)),
    settings: settings.filter((axis) => !seriesAxes.includes(axis)),
    leading: measures.find((name) => conditions.some(({ spreads }) => spreads?.[name])) ?? measures[0],
    cut: cuts.length === 1 ? cuts[0] : undefined,
    isRanked: methods.length > 0,
    seeds: distinct(trials.map(({ parameters }) => parameters.seed)).length,
  };
}

/** Conditions that differ only in settings that their method ignores are one result, so only the first of them is kept. */
function withoutRepeats(experiment: Experiment): Condition[] {
  const { conditions, manifest } = experiment;
  const hasMethods = methodNamesOf(experiment).length > 0;
  const marked = conditions.map((condition) => ({
    ...condition,
    ignored: (manifest.ignored ?? []).flatMap(({ method, setting, values }) =>
      method === condition.method && !values ? setting : [],
    ),
  }));
  return groupBy(marked, ({ dataset, method, parameters, ignored }) => {
    const blanks = Object.fromEntries(ignored.map((setting) => [setting, undefined]));
    return canonicalJson([dataset.name, hasMethods && method, { ...parameters, ...blanks }]);
  }).map(([first]) => first);
}

/** For a measure of a cut, a method is fair if that cut is. For any other, all its clusters must be, as a flat method's are its cut's. */
export function roleOf(conditions: Condition[], { isOfCut }: { isOfCut?: boolean }): Role {
  if (conditions.some(({ trials }) => trials.some(({ status }) => status === "failed" || status === "missing")))
    return "incomplete";
  if (conditions.every(({ parameters }) => isUnconstrained(parameters.constraint))) return "control";
  const isUnfair = ({ spreads }: Condition): boolean => {
    const [inCut, inTree] = [spreads?.unfair_points_share, spreads?.unfair_share];
    return Boolean((isOfCut ? (inCut ?? inTree) : (inTree ?? inCut))?.mean);
  };
  if (conditions.some(isUnfair)) return "unfair";
  const isControl = ({ parameters }: Condition): boolean =>
    !parameters.code && methodsUsedBy(parameters).some(({ guarantees }) => guarantees?.some((rule) => rule.isControl));
  return conditions.every(isControl) ? "control" : "ranked";
}

/** These words follow a method's name wherever it stands among ranked ones. */
export const ROLE_MARKS: Record<Role, string> = {
  ranked: "",
  incomplete: " (incomplete)",
  unfair: " (unfair)",
  control: " (control)",
};
