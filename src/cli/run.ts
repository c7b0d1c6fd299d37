import { InputError, SystemError } from "../base/errors.js";
import { packagePath, requireWritable } from "../base/files.js";
import { formatCount, plural } from "../base/words.js";
import { loadConfig } from "../experiment/config/load.js";
import { PAPER_PARTS, type SlurmSettings } from "../experiment/config/schema.js";
import { requireSlurm } from "../experiment/executors/slurm/commands.js";
import { codeWarning } from "../experiment/own-method/code.js";
import { distinctTrials, infeasibilityOf, type PlannedTrial, withRows } from "../experiment/plan/plan.js";
import { manifestOf, readManifests, writeManifest } from "../experiment/store/manifest.js";
import { type Provenance, provenanceOf } from "../experiment/store/provenance.js";
import { Store } from "../experiment/store/store.js";
import { describeWork, type ExecutorOptions, execute } from "./execute.js";
import { commandLine, Interrupt } from "./interrupt.js";
import { type DataChoice, type Folders, foldersFor, knownReadings, preparePlans } from "./prepare.js";
import { say, tell } from "./progress.js";
import { describeReplacements } from "./replacement.js";
import { loadPublisher, publish } from "./report.js";

export interface RunOptions extends Folders {
  workers?: number;
  set?: string[];
  dryRun?: boolean;
  force?: boolean;
  allowCode?: boolean;
  synthetic?: boolean;
  executor: "local" | "slurm";
  partition?: string;
  time?: string;
  memory?: string;
  tasks?: number;
  sbatchOption?: string[];
}

const MOST_REASONS_SHOWN = 8;

export async function reproduce(options: RunOptions & { requireData?: boolean }): Promise<void> {
  const paths = PAPER_PARTS.map((part) => packagePath("experiments", `${part}.yaml`));
  await run(paths, options, options.requireData ? "real" : "real-if-available");
}

export async function run(paths: string[], options: RunOptions, data: DataChoice = "real"): Promise<void> {
  const configs = [...new Set(paths)].map((path) => loadConfig(path, options.set));
  const warning = codeWarning(configs);
  if (warning && !options.allowCode) {
    if (!options.dryRun) throw new InputError(warning);
    say(warning);
  }
  const executor: ExecutorOptions = { workers: options.workers };
  if (options.executor === "slurm") {
    executor.slurm = slurmSettings(Object.assign({}, ...configs.map(({ settings }) => settings.slurm)), options);
    if (!options.dryRun) await requireSlurm();
  }
  const known = options.force ? [] : knownReadings(options);
  const { plans, synthetic } = await preparePlans(configs, options.synthetic ? "synthetic" : data, known);
  const folders = foldersFor(options, synthetic);
  const interrupt = new Interrupt();
  const store = new Store(folders.results, options.dryRun ? undefined : tell);

  const trials = distinctTrials(plans.flatMap((plan) => plan.trials));
  // Reading even under --force refuses a record of a newer format before any work is done.
  const stored = new Set(trials.filter((trial) => store.result(trial.key) && !options.force));
  const reasons = new Map(trials.map((trial) => [trial, infeasibilityOf(trial)]));
  const wanted = trials.filter((trial) => !stored.has(trial));
  const toRun = wanted.filter((trial) => !reasons.get(trial));
  const counts = `${plural(trials.length, "trial")}: ${formatCount(stored.size)} stored already, ${formatCount(toRun.length)} to run`;
  const summary = toRun.length > 0 ? `${counts}, ${describeWork(toRun, executor)}.` : `${counts}.`;
  (options.dryRun ? console.log : say)(summary);
  sayInfeasible(reasons);
  const manifests = plans.map((plan) => manifestOf(plan, commandLine(), synthetic));
  // This refuses a folder of a newer format, too.
  const earlier = readManifests(folders.results, () => {});
  const replaced = describeReplacements(
    earlier,
    manifests,
    store,
    folders,
    options.dryRun ? "would replace" : "replaces",
  );
  if (replaced) say(replaced);
  if (options.dryRun) return;

  for (const folder of [folders.reports, store.records]) requireWritable(folder);
  for (const manifest of manifests) writeManifest(folders.results, manifest);
  let provenance: Provenance | undefined;
  for (const trial of wanted) {
    const reason = reasons.get(trial);
    if (!reason) continue;
    provenance ??= provenanceOf(1);
    store.save(trial, { status: "infeasible", reason }, provenance);
    await interrupt.check();
  }
  const [failed] =
    toRun.length > 0
      ? await Promise.all([execute(await withRows(toRun), store, executor, interrupt.signal), loadPublisher()])
      : [0];
  await interrupt.check();
  await publish(
    options,
    synthetic,
    interrupt,
    configs.map(({ name }) => name),
  );
  if (failed > 0) {
    throw new SystemError(
      `${plural(failed, "trial")} failed; trials.csv has the reasons. Run the same command again to retry.`,
    );
  }
}

function slurmSettings(configured: SlurmSettings, flags: RunOptions): SlurmSettings {
  return {
    partition: flags.partition ?? configured.partition,
    time: flags.time ?? configured.time,
    memory: flags.memory ?? configured.memory,
    tasks: flags.tasks ?? configured.tasks,
    options: [...(configured.options ?? []), ...(flags.sbatchOption ?? [])],
  };
}

export function sayInfeasible(reasons: Map<PlannedTrial, string | undefined>, most: number = MOST_REASONS_SHOWN): void {
  const lines = [...reasons].flatMap(([{ dataset }, reason]) => (reason ? [`  ${dataset.name}: ${reason}`] : []));
  if (lines.length === 0) return;
  const distinct = [...new Set(lines)];
  say(`${plural(lines.length, "infeasible trial")}:`);
  distinct.slice(0, most).forEach(say);
  if (distinct.length > most) say("  trials.csv has the other reasons.");
}
