import { join } from "node:path";
import { canonicalJson } from "../base/canonical-json.js";
import { InputError, messageOf, SystemError } from "../base/errors.js";
import { requireWritable } from "../base/files.js";
import { enforceLimit } from "../base/limits.js";
import { formatCount, plural } from "../base/words.js";
import { loadConfig } from "../experiment/config/load.js";
import { differsFromRecord, exportTrial } from "../experiment/export.js";
import { codeWarning } from "../experiment/own-method/code.js";
import { describeFailure } from "../experiment/own-method/run.js";
import { defaultMethodName } from "../experiment/parameters.js";
import { infeasibleAmong } from "../experiment/plan/agenda.js";
import type { PlannedTrial } from "../experiment/plan/plan.js";
import { type Failure, Store } from "../experiment/store/store.js";
import { formatConstraint } from "../fairlets/constraint.js";
import { sayInfeasible } from "./agenda.js";
import { foldersFor, preparePlans } from "./prepare.js";
import { say } from "./progress.js";

export interface ExportOptions {
  out: string;
  results: string;
  set?: string[];
  allowCode?: boolean;
  synthetic?: boolean;
}

const MOST_TRIALS = { most: 100, unit: "trials in an export" };
const NARROWER = "Narrow it, as in --set sizes=400 --set seeds=1 --set methods=NAME.";
const NAME_BYTES = 150;

export async function exportTrials(path: string, options: ExportOptions): Promise<void> {
  const config = loadConfig(path, options.set);
  const warning = codeWarning([config]);
  if (warning && !options.allowCode) throw new InputError(warning);
  const { plans, synthetic } = await preparePlans([config], options.synthetic ? "synthetic" : "real");
  const planned = withoutCuts(plans[0].trials);
  enforceLimit(MOST_TRIALS, planned.length, "The number of trials", NARROWER);
  const reasons = infeasibleAmong(planned);
  sayInfeasible(reasons, Infinity);
  const trials = planned.filter((trial) => !reasons.get(trial));
  if (trials.length === 0) throw new InputError("No trial of this config can run, so there is nothing to export.");
  const store = new Store(foldersFor({ results: options.results, reports: "" }, synthetic).results);
  requireWritable(options.out);

  let [faults, unchecked] = [0, 0];
  for (const [at, name] of folderNamesOf(trials).entries()) {
    const folder = join(options.out, name);
    const result = await exportTrial(trials[at], folder, store).catch(asFailure);
    console.log(folder);
    if ("reason" in result) {
      faults++;
      say(`Failed: ${describeFailure(result)}`);
    } else if (differsFromRecord(result)) {
      faults++;
      const advice = trials[at].launch
        ? "Draw the method's random numbers from settings.seed, and list the data that it reads under files:. "
        : "";
      say(
        `This tree scores ${result.score}, but the stored trial ${result.storedScore}. ${advice}To replace the record, use fairhc run --force.`,
      );
    } else if (result.storedScore === undefined) unchecked++;
  }
  const tally = [
    [trials.length - faults - unchecked, "with the stored score"] as const,
    [unchecked, `with no result in ${store.folder} to check against`] as const,
  ].flatMap(([count, kind]) => (count > 0 ? `${formatCount(count)} ${kind}` : []));
  const data = synthetic ? " of SYNTHETIC stand-in data" : "";
  if (tally.length > 0) say(`Exported ${plural(trials.length, "trial")}${data}: ${tally.join(", and ")}.`);
  if (faults > 0) throw new SystemError(`${plural(faults, "trial")} failed, or did not give the stored score.`);
}

/** A tree that is scored at several cuts is exported once. */
function withoutCuts(trials: PlannedTrial[]): PlannedTrial[] {
  const uncut = trials.map((trial) => ({ ...trial, parameters: { ...trial.parameters, cut: undefined } }));
  return [
    ...new Map(uncut.map((each) => [canonicalJson([each.dataset.name, each.method, each.parameters]), each])).values(),
  ];
}

/** A built-in method that throws costs its own trial, as in a run. */
function asFailure(error: unknown): Failure {
  if (error instanceof SystemError || error instanceof InputError) throw error;
  return { reason: messageOf(error) };
}

/** Dataset, method, size, seed, whatever else varies among these trials, and the start of the key. */
function folderNamesOf(trials: PlannedTrial[]): string[] {
  const settings = trials.map(({ parameters: { size, seed, constraint, code, search, tree, ...others } }) => ({
    ...others,
    constraint: formatConstraint(constraint),
  })) as Record<string, unknown>[];
  return trials.map(({ key, dataset, method, parameters }, at) => {
    const siblings = settings.filter(
      (_, other) => trials[other].dataset === dataset && trials[other].method === method,
    );
    const varied = Object.entries(settings[at]).filter(([name, value]) =>
      siblings.some((each) => each[name] !== value),
    );
    const parts = [
      dataset.name,
      method ?? defaultMethodName(parameters),
      `size ${parameters.size}`,
      `seed ${parameters.seed}`,
      ...Object.entries(parameters.code?.swept ?? {}).map(([name, value]) => `${name} ${value}`),
      ...varied.flatMap(([name, value]) =>
        value === undefined ? [] : name === "constraint" ? `${value}` : `${name} ${value}`,
      ),
    ];
    // Two entries may share a key, and differ only in signs that a name cannot hold.
    const twins = trials.slice(0, at).filter((other) => other.key === key).length;
    return `${safeName(parts)}_${key.slice(0, 8)}${twins > 0 ? `-${twins + 1}` : ""}`;
  });
}

function safeName(parts: string[]): string {
  const whole = parts.map((part) => part.replace(/[^\p{L}\p{N}.-]+/gu, "-")).join("_");
  const { read } = new TextEncoder().encodeInto(whole, new Uint8Array(NAME_BYTES));
  return whole.slice(0, read).replace(/^[._-]+/, "");
}
