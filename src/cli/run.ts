import { existsSync } from "node:fs";
import { InputError, SystemError } from "../base/errors.js";
import { packagePath, requireWritable } from "../base/files.js";
import { plural } from "../base/words.js";
import { type Config, loadConfig } from "../experiment/config/load.js";
import { PAPER_PARTS, type SlurmSettings } from "../experiment/config/schema.js";
import { requireSlurm } from "../experiment/executors/slurm/commands.js";
import { codeWarning } from "../experiment/own-method/code.js";
import { type Agenda, agendaOf } from "../experiment/plan/agenda.js";
import { manifestOf, writeManifest } from "../experiment/store/manifest.js";
import { type Provenance, provenanceOf } from "../experiment/store/provenance.js";
import { Store } from "../experiment/store/store.js";
import { drawer } from "../report/charts/drawer.js";
import { sayAgenda } from "./agenda.js";
import { checkTrials, watchRecords } from "./check.js";
import { type ExecutorOptions, execute } from "./execute.js";
import { commandLine, Interrupt } from "./interrupt.js";
import { requireOwnReports } from "./ownership.js";
import { type DataChoice, type Folders, foldersFor, preparePlans } from "./prepare.js";
import { say, tell } from "./progress.js";
import { sayReplacements } from "./replacement.js";
import { loadPublisher, publish } from "./report.js";

export interface RunOptions extends Folders {
  workers?: number;
  set?: string[];
  dryRun?: boolean;
  force?: boolean;
  check?: boolean;
  allowCode?: boolean;
  synthetic?: boolean;
  executor: "local" | "slurm";
  partition?: string;
  time?: string;
  memory?: string;
  tasks?: number;
  sbatchOption?: string[];
}

export async function reproduce(options: RunOptions & { requireData?: boolean }): Promise<void> {
  const paths = PAPER_PARTS.map((part) => packagePath("experiments", `${part}.yaml`));
  await run(paths, options, options.requireData ? "real" : "real-if-available");
}

export async function run(paths: string[], options: RunOptions, data: DataChoice = "real"): Promise<void> {
  // 1. Read the configs, and check that they may run here.
  const configs = [...new Set(paths)].map((path) => loadConfig(path, options.set));
  requireCodeAllowed(configs, options);
  const executor = await executorFor(configs, options);

  // 2. Expand them into trials, and see which of those are stored. A first run is sure to draw, and a core is idle now.
  if (!options.dryRun && !options.check && !existsSync(new Store(options.results).records)) drawer.start();
  const { plans, synthetic } = await preparePlans(configs, options.synthetic ? "synthetic" : data);
  const folders = foldersFor(options, synthetic);
  const names = configs.map(({ name }) => name);
  if (!options.check) requireOwnReports(folders, names);
  const interrupt = new Interrupt();
  const store = new Store(folders.results, options.dryRun || options.check ? undefined : tell);
  const agenda = agendaOf(plans, store, options.force);
  if (options.check) return checkTrials(agenda, store, executor, interrupt);
  const manifests = plans.map((plan) => manifestOf(plan, commandLine(), synthetic));

  // 3. Say what will happen.
  sayAgenda(agenda, executor, options.dryRun);
  sayReplacements(manifests, store, folders, options.dryRun ? "would replace" : "replaces");
  if (options.dryRun) return;

  // 4. Store the plan, and run the trials that are missing.
  for (const folder of [folders.reports, store.records]) requireWritable(folder);
  for (const manifest of manifests) writeManifest(folders.results, manifest);
  await storeInfeasible(agenda, store, interrupt);
  if (agenda.toRun.length > 0) drawer.start();
  const sayChanges = watchRecords(options.force ? agenda.toRun : [], store);
  const [failed] =
    agenda.toRun.length > 0
      ? await Promise.all([execute(agenda.toRun, store, executor, interrupt.signal), loadPublisher()])
      : [0];
  sayChanges();
  await interrupt.check();

  // 5. Write the tables and the pages.
  await publish(options, synthetic, interrupt, names);
  if (failed > 0) {
    throw new SystemError(
      `${plural(failed, "trial")} failed; trials.csv has the reasons. Run the same command again to retry.`,
    );
  }
}

function requireCodeAllowed(configs: Config[], { allowCode, dryRun }: RunOptions): void {
  const warning = codeWarning(configs);
  if (!warning || allowCode) return;
  if (!dryRun) throw new InputError(warning);
  say(warning);
}

async function executorFor(configs: Config[], flags: RunOptions): Promise<ExecutorOptions> {
  if (flags.executor === "local") return { workers: flags.workers };
  if (!flags.dryRun) await requireSlurm();
  const configured: SlurmSettings = Object.assign({}, ...configs.map(({ settings }) => settings.slurm));
  const slurm = {
    partition: flags.partition ?? configured.partition,
    time: flags.time ?? configured.time,
    memory: flags.memory ?? configured.memory,
    tasks: flags.tasks ?? configured.tasks,
    options: [...(configured.options ?? []), ...(flags.sbatchOption ?? [])],
  };
  return { workers: flags.workers, slurm };
}

async function storeInfeasible({ infeasible, stored }: Agenda, store: Store, interrupt: Interrupt): Promise<void> {
  let provenance: Provenance | undefined;
  for (const [trial, reason] of infeasible) {
    if (stored.has(trial)) continue;
    provenance ??= provenanceOf(1);
    store.save(trial, { status: "infeasible", reason }, provenance);
    await interrupt.check();
  }
}
