// Compares recomputed trials with their records, for `fairhc run --check` and `--force`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { SystemError } from "../base/errors.js";
import { formatCount, plural } from "../base/words.js";
import type { Agenda } from "../experiment/plan/agenda.js";
import type { PlannedTrial } from "../experiment/plan/plan.js";
import { type Outcome, Store } from "../experiment/store/store.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { metricNamed, metricsIn } from "../results/metrics.js";
import { describeTrial, type ExecutorOptions, execute } from "./execute.js";
import type { Interrupt } from "./interrupt.js";
import { say } from "./progress.js";

const MOST_CHANGES_SAID = 20;
/** These parts of a record vary between runs. */
const TIMES = /(^|[._])(seconds|reused)(\.|$)/;

/** Gives every number of an outcome by its name: the columns of trials.csv, and then all that the record holds. */
function numbersOf(outcome: Outcome, { parameters }: PlannedTrial, isWhole: boolean): Map<string, unknown> {
  const numbers = new Map<string, unknown>([["status", outcome.status]]);
  if (outcome.status !== "ok") return numbers;
  for (const name of metricsIn([{ result: outcome.measurements }]))
    numbers.set(name, metricNamed(name).of(outcome.measurements, parameters));
  const add = (value: unknown, path: string): void => {
    if (typeof value !== "object" || value === null) numbers.set(path, value);
    else for (const [key, inner] of Object.entries(value)) add(inner, `${path}.${key}`);
  };
  if (isWhole) add(outcome.measurements, "record");
  return numbers;
}

function nameOf(trial: PlannedTrial): string {
  const { constraint, objective } = trial.parameters;
  return `${describeTrial(trial)}, ${formatConstraint(constraint)}, ${objective} (${trial.key.slice(0, 8)})`;
}

function differencesIn(trial: PlannedTrial, before: Outcome, after: Outcome, isWhole: boolean): string[] {
  const [stored, computed] = [before, after].map((outcome) => numbersOf(outcome, trial, isWhole));
  const names = before.status === after.status ? new Set([...stored.keys(), ...computed.keys()]) : ["status"];
  return [...names]
    .filter((name) => !TIMES.test(name) && stored.get(name) !== computed.get(name))
    .map(
      (name) =>
        `${nameOf(trial)}: ${name} was ${stored.get(name) ?? "empty"}, and is now ${computed.get(name) ?? "empty"}`,
    );
}

/** Reads these trials' records now, and returns the function that says which of their numbers have changed since. */
export function watchRecords(trials: PlannedTrial[], store: Store): () => void {
  const before = trials.map(({ key }) => store.result(key)?.outcome);
  return () => {
    const changes = trials.flatMap((trial, at) => {
      const [old, now] = [before[at], before[at] && store.result(trial.key)?.outcome];
      return old && now ? differencesIn(trial, old, now, false) : [];
    });
    if (changes.length === 0) return;
    const shown = changes.slice(0, MOST_CHANGES_SAID).map((line) => `\n  ${line}`);
    say(
      `--force changed ${plural(changes.length, "stored number")}${changes.length > shown.length ? ", such as" : ""}:${shown.join("")}`,
    );
  };
}

/** The new records go to a temporary folder, so that nothing of the user's changes. */
export async function checkTrials(
  { trials, infeasible }: Agenda,
  store: Store,
  options: ExecutorOptions,
  interrupt: Interrupt,
): Promise<void> {
  const unrecorded = trials.filter((trial) => !store.result(trial.key));
  const recorded = trials.filter((trial) => store.result(trial.key));
  const fresh = new Store(mkdtempSync(join(tmpdir(), "fairhc-check-")));
  let differing = 0;
  try {
    const runnable = recorded.filter((trial) => !infeasible.has(trial));
    if (runnable.length > 0) await execute(runnable, fresh, options, interrupt.signal);
    await interrupt.check();
    for (const trial of recorded) {
      const computed = (fresh.result(trial.key) ?? fresh.failure(trial.key))?.outcome ?? {
        status: "infeasible",
        reason: "",
      };
      const lines = differencesIn(trial, store.result(trial.key)?.outcome as Outcome, computed, true);
      for (const line of lines) console.log(line);
      differing += Math.sign(lines.length);
    }
  } finally {
    rmSync(fresh.folder, { recursive: true, force: true });
  }
  for (const trial of unrecorded) console.log(`${nameOf(trial)}: there is no record of this version`);
  const verdict = `Compared ${plural(recorded.length, "trial")} with ${store.folder}: ${differing === 0 ? "no number differs" : `${formatCount(differing)} of them differ`}.`;
  if (differing + unrecorded.length === 0) return console.log(verdict);
  const missing = ` ${plural(unrecorded.length, "trial")} could not be compared, for want of a record of this version.`;
  throw new SystemError(verdict + (unrecorded.length > 0 ? missing : ""));
}
