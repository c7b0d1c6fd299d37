// What an experiment varies, which is the question that its page must answer.

import { canonicalJson } from "../base/canonical-json.js";
import { methodsUsedBy } from "../experiment/parameters.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import type { Objective } from "../trees/objectives.js";
import { type Axis, isNumberAxis, type NumberAxis, placeOn, sweptAxes, valuesOn } from "./axes.js";
import type { ScoreName } from "./paired.js";
import { armNamesOf, clusterCountOf, distinct, type Experiment, groupBy, type SweepCell } from "./results.js";

/** Why an arm is ranked, or stands apart. */
export type Role = "ranked" | "incomplete" | "unfair" | "control";

/** One of the things compared: a method, or in a config without several, a value of a setting. */
export interface Arm {
  name: string;
  role: Role;
  cells: SweepCell[];
}

export interface Design {
  cells: SweepCell[];
  datasets: string[];
  objectives: Objective[];
  arms: Arm[];
  armAxes: Axis[];
  /** The swept numbers. The number of clusters comes first, and then those with the most values. */
  numbers: NumberAxis[];
  /** The other parameters that vary. */
  settings: Axis[];
  /** What the arms are compared by: the whole tree's score, or the explained variance in a sweep of `clusters`. */
  score: ScoreName;
  /** The audited score, or the paper's where an earlier release stored some of the trials. */
  treeScore: "ratio_audited" | "ratio_final";
  /** The number of clusters that every cell is scored at. It is unset if they differ, or if the records have no cuts. */
  cut?: number;
  /** The arm that the config names as its `reference`. */
  reference?: Arm;
  /** Whether the arms are methods, and their scores cannot be won for free. */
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
    axis.key === "clusters" ? Infinity : valuesOn(axis, ofFirstDataset).length;
  const methods = axes.filter(({ kind }) => kind === "method");
  const settings = axes.filter(({ kind }) => kind === "setting");
  const armAxes = methods.length > 0 || numbers.length > 1 ? methods : settings.slice(0, 1);
  const isAudited = cells.every(({ spreads }) => !spreads || spreads.ratio_audited);
  const treeScore = isAudited ? "ratio_audited" : "ratio_final";
  const hasCuts = trials.every(({ measurements }) => !measurements || measurements.cuts);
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
    score: hasCuts && numbers.some(({ key }) => key === "clusters") ? "explained_variance" : treeScore,
    treeScore,
    cut: hasCuts && cuts.length === 1 ? cuts[0] : undefined,
    isRanked: isAudited && methods.length > 0,
    seeds: distinct(trials.map(({ parameters }) => parameters.seed)).length,
  };
}

/** The same experiment, judged by the variance that its cuts explain. */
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
