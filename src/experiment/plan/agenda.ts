// Sorts the trials of a run into those that are stored, those that cannot run, and those that must.
import { showsTimes } from "../config/schema.js";
import { hasReusedWork, type Store } from "../store/store.js";
import { distinctTrials, infeasibilityOf, type Plan, type PlannedTrial } from "./plan.js";

export interface Agenda {
  /** Trials that share a record are listed once. */
  trials: PlannedTrial[];
  stored: Set<PlannedTrial>;
  /** The reason for each trial that cannot run, whether or not it is stored. */
  infeasible: Map<PlannedTrial, string>;
  toRun: PlannedTrial[];
}

export function agendaOf(plans: Plan[], store: Store, isForced = false): Agenda {
  const timed = plans.filter(({ config }) => showsTimes(config.settings.reproduces));
  const timedKeys = new Set(timed.flatMap((plan) => plan.trials.map(({ key }) => key)));
  const trials = distinctTrials(plans.flatMap((plan) => plan.trials)).map((trial) => ({
    ...trial,
    isTimed: timedKeys.has(trial.key),
  }));
  const infeasible = infeasibleAmong(trials);
  // Reading even under --force refuses a record of a newer format before any work is done.
  const isStored = (trial: PlannedTrial): boolean => {
    const [{ isTimed }, record] = [trial, store.result(trial.key)];
    // This version may be able to run what an earlier one could not.
    if (record?.outcome.status === "infeasible" && !infeasible.has(trial)) return false;
    return record !== undefined && !isForced && !(isTimed && hasReusedWork(record));
  };
  const stored = new Set(trials.filter(isStored));
  return { trials, stored, infeasible, toRun: trials.filter((trial) => !stored.has(trial) && !infeasible.has(trial)) };
}

export function infeasibleAmong(trials: PlannedTrial[]): Map<PlannedTrial, string> {
  const reasons = trials.map((trial) => [trial, infeasibilityOf(trial)] as const);
  return new Map(reasons.filter((entry): entry is [PlannedTrial, string] => entry[1] !== undefined));
}
