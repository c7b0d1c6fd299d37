// Tells the user what a run is about to do.
import { totalOf } from "../base/arrays.js";
import { formatCount, formatDuration, plural } from "../base/words.js";
import type { Agenda } from "../experiment/plan/agenda.js";
import { chooseWorkers, estimateSeconds } from "../experiment/plan/estimate.js";
import type { PlannedTrial } from "../experiment/plan/plan.js";
import type { ExecutorOptions } from "./execute.js";
import { say } from "./progress.js";

const MOST_REASONS_SHOWN = 8;

/** The count is the result of a dry run, so it then goes to standard output. */
export function sayAgenda(
  { trials, stored, infeasible, toRun }: Agenda,
  executor: ExecutorOptions,
  isDry = false,
): void {
  const counts = `${plural(trials.length, "trial")}: ${formatCount(stored.size)} stored already, ${formatCount(toRun.length)} to run`;
  (isDry ? console.log : say)(toRun.length > 0 ? `${counts}, ${describeWork(toRun, executor)}.` : `${counts}.`);
  sayInfeasible(infeasible);
}

function describeWork(trials: PlannedTrial[], { workers: asked, slurm }: ExecutorOptions): string {
  const seconds = totalOf(trials.map(estimateSeconds));
  if (slurm) return `about ${formatDuration(seconds)} of one core's time, on Slurm`;
  const workers = chooseWorkers(trials, asked);
  const isShort = workers < chooseWorkers(trials, asked, Infinity);
  return `about ${formatDuration(seconds / workers)} on ${plural(workers, "worker")}${isShort ? ", as many as fit in memory" : ""}`;
}

export function sayInfeasible(reasons: Agenda["infeasible"], most: number = MOST_REASONS_SHOWN): void {
  if (reasons.size === 0) return;
  const lines = [...new Set(Array.from(reasons, ([{ dataset }, reason]) => `  ${dataset.name}: ${reason}`))];
  say(`${plural(reasons.size, "infeasible trial")}:`);
  lines.slice(0, most).forEach(say);
  if (lines.length > most) say("  trials.csv has the other reasons.");
}
