// An experiment's design says what it varies, and so which question its page must answer.

import { distinct } from "../base/arrays.js";
import { canonicalJson } from "../base/canonical-json.js";
import { methodsUsedBy } from "../experiment/parameters.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import type { Objective } from "../trees/objectives.js";
import { type Axis, axisValuesOf, isNumberAxis, type NumberAxis, placeOn, sweptAxes } from "./axes.js";
import type { ScoreName } from "./paired.js";
import { armNamesOf, clusterCountOf, type Experiment, groupBy, type SweepCell } from "./results.js";

/** An arm's role says whether it is ranked, or else why it is listed apart. */
export type Role = "ranked" | "incomplete" | "unfair" | "control";

/** An arm is one of the things compared: a method or, in a config with only one method, a value of a setting. */
export interface ComparedArm {
  name: string;
  role: Role;
  cells: SweepCell[];
}

export interface Design {
  cells: SweepCell[];
  datasets: string[];
  objectives: Objective[];
  arms: ComparedArm[];
  armAxes: Axis[];
  /** These are the swept numbers. The number of clusters comes first, and then those with the most values. */
  numbers: NumberAxis[];
  /** These are the other parameters that vary. */
  settings: Axis[];
  /** The page opens with this. It is the first of the scores that has values, and in a sweep of `clusters` that of a cut. */
  score: ScoreName;
  /** Every cell is scored at this number of clusters. It is unset if the cells differ in that. */
  cut?: number;
  /** This is the arm that the config names as its `reference`. */
  reference?: ComparedArm;
  /** Arms are ranked only if they are methods. */
  isRanked: boolean;
  seeds: number;
}

export function designOf(experiment: Experiment): Design {
  const { manifest, trials } = experiment;
  const cells = cellsWithoutRepeats(experiment);
  const axes = sweptAxes(cells, armNamesOf(experiment).length > 1);
  const numbers = axes.filter(isNumberAxis);
  const ofFirstDataset = cells.filter(({ dataset }) => dataset === cells[0].dataset);
  const countOn = (axis: NumberAxis): number =>
    axis.key === "clusters" ? Infinity : axisValuesOf(axis, ofFirstDataset).length;
  const methods = axes.filter(({ kind }) => kind === "method");
  const settings = axes.filter(({ kind }) => kind === "setting");
  const armAxes = methods.length > 0 || numbers.length > 1 ? methods : settings.slice(0, 1);
  const scores = (["explained_variance", "ratio_audited", "ratio_final"] as const).slice(
    numbers.some(({ key }) => key === "clusters") ? 0 : 1,
  );
  const cuts = distinct(cells.map(clusterCountOf));
  const arms = groupBy(cells, (cell) => placeOn(armAxes, cell)).map((own) => ({
    name: placeOn(armAxes, own[0]),
    role: roleOf(own),
    cells: own,
  }));
  const isReference = ({ method, parameters: { search, tree, stop } }: SweepCell): boolean =>
    (armNamesOf(experiment).length > 0 ? [method] : [search, tree, stop]).some((name) => name === manifest.reference);
  return {
    cells,
    datasets: distinct(cells.map(({ dataset }) => dataset.name)),
    objectives: distinct(cells.map(({ parameters }) => parameters.objective)),
    arms,
    reference: manifest.reference === undefined ? undefined : arms.find((arm) => isReference(arm.cells[0])),
    armAxes,
    numbers: numbers.toSorted((first, second) => countOn(second) - countOn(first)),
    settings: settings.filter((axis) => !armAxes.includes(axis)),
    score: scores.find((name) => cells.some(({ spreads }) => spreads?.[name])) ?? scores[0],
    cut: cuts.length === 1 ? cuts[0] : undefined,
    isRanked: methods.length > 0,
    seeds: distinct(trials.map(({ parameters }) => parameters.seed)).length,
  };
}

/** Returns the same design, judged by the variance that its cuts explain. */
export function atCut(design: Design): Design {
  return { ...design, score: "explained_variance" };
}

/** Cells that differ only in settings that their method ignores are one result, so only the first of them is kept. */
function cellsWithoutRepeats(experiment: Experiment): SweepCell[] {
  const { cells, manifest } = experiment;
  const hasArms = armNamesOf(experiment).length > 0;
  const marked = cells.map((cell) => ({
    ...cell,
    ignored: (manifest.ignored ?? []).flatMap(({ method, setting, values }) =>
      method === cell.method && !values ? setting : [],
    ),
  }));
  return groupBy(marked, ({ dataset, method, parameters, ignored }) => {
    const blanks = Object.fromEntries(ignored.map((setting) => [setting, undefined]));
    return canonicalJson([dataset.name, hasArms && method, { ...parameters, ...blanks }]);
  }).map(([first]) => first);
}

function roleOf(cells: SweepCell[]): Role {
  if (cells.some(({ trials }) => trials.some(({ status }) => status === "failed" || status === "missing")))
    return "incomplete";
  if (cells.some(({ spreads }) => spreads?.unfair_share.mean)) return "unfair";
  const isControl = ({ parameters }: SweepCell): boolean =>
    isUnconstrained(parameters.constraint) ||
    (!parameters.code &&
      methodsUsedBy(parameters).some(({ guarantees }) => guarantees?.some((rule) => rule.isControl)));
  return cells.every(isControl) ? "control" : "ranked";
}
