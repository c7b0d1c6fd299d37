// What an experiment varies, which is the question that its page must answer.

import { methodsUsedBy } from "../experiment/parameters.js";
import { isUnconstrained } from "../fairlets/constraint.js";
import type { Objective } from "../trees/objectives.js";
import { type Axis, isNumberAxis, type NumberAxis, placeOn, sweptAxes, valuesOn } from "./axes.js";
import { type Cell, distinct, type Experiment, groupBy } from "./results.js";

/** Why an arm is ranked, or stands apart. */
export type Role = "ranked" | "incomplete" | "unfair" | "control";

/** One of the things compared: a method, or in a config without several, a value of a setting. */
export interface Arm {
  name: string;
  role: Role;
  cells: Cell[];
}

export interface Design {
  cells: Cell[];
  datasets: string[];
  objectives: Objective[];
  arms: Arm[];
  armAxes: Axis[];
  /** The one with the most values first. */
  numbers: NumberAxis[];
  /** The other parameters that vary. */
  settings: Axis[];
  /** The audited score, or the paper's where an earlier release stored some of the trials. */
  score: "ratio_audited" | "ratio_final";
  /** Whether the arms are methods, and their scores cannot be won for free. */
  isRanked: boolean;
  seeds: number;
}

export function designOf(experiment: Experiment): Design {
  const { cells, trials } = experiment;
  const axes = sweptAxes(experiment);
  const numbers = axes.filter(isNumberAxis);
  const countOn = (axis: NumberAxis): number =>
    valuesOn(
      axis,
      cells.filter(({ dataset }) => dataset === cells[0].dataset),
    ).length;
  const methods = axes.filter(({ kind }) => kind === "method");
  const settings = axes.filter(({ kind }) => kind === "setting");
  const armAxes = methods.length > 0 || numbers.length > 1 ? methods : settings.slice(0, 1);
  const isAudited = cells.every(({ spreads }) => !spreads || spreads.ratio_audited);
  return {
    cells,
    datasets: distinct(cells.map(({ dataset }) => dataset.name)),
    objectives: distinct(cells.map(({ parameters }) => parameters.objective)),
    arms: groupBy(cells, (cell) => placeOn(armAxes, cell)).map((own) => ({
      name: placeOn(armAxes, own[0]),
      role: roleOf(own),
      cells: own,
    })),
    armAxes,
    numbers: numbers.toSorted((first, second) => countOn(second) - countOn(first)),
    settings: settings.filter((axis) => !armAxes.includes(axis)),
    score: isAudited ? "ratio_audited" : "ratio_final",
    isRanked: isAudited && methods.length > 0,
    seeds: distinct(trials.map(({ parameters }) => parameters.seed)).length,
  };
}

function roleOf(cells: Cell[]): Role {
  if (cells.some(({ trials }) => trials.some(({ status }) => status === "failed" || status === "missing")))
    return "incomplete";
  if (cells.some(({ spreads }) => spreads?.unfair_share.mean)) return "unfair";
  const isControl = ({ parameters }: Cell): boolean =>
    isUnconstrained(parameters.constraint) ||
    (!parameters.code &&
      methodsUsedBy(parameters).some(({ guarantees }) => guarantees?.some((rule) => rule.isControl)));
  return cells.every(isControl) ? "control" : "ranked";
}
