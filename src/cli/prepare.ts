import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { isSamePlace, packagePath } from "../base/files.js";
import { formatMessage, note } from "../base/messages.js";
import { describeUses } from "../datasets/columns/describe.js";
import type { DataFile } from "../datasets/loader.js";
import { poolMessage } from "../datasets/pool.js";
import { readCatalog, type UciFile } from "../datasets/uci/catalog.js";
import { UnavailableError } from "../datasets/uci/download.js";
import { obtainUciFiles } from "../datasets/uci/obtain.js";
import { syntheticFiles } from "../datasets/uci/synthetic.js";
import type { Config } from "../experiment/config/load.js";
import { checkSweep } from "../experiment/plan/expand.js";
import { describeIgnored } from "../experiment/plan/ignored.js";
import { type Plan, planExperiments, uciFilesOf } from "../experiment/plan/plan.js";
import type { PreparedPlan } from "../experiment/store/manifest.js";
import { rareGroupAdvice, truncationAdvice } from "../fairlets/constraint.js";
import { say } from "./progress.js";

export interface Folders {
  results: string;
  reports: string;
}

/** Whether the built-in datasets must be the real files, may be stand-ins if those cannot be had, or are stand-ins. */
export type DataChoice = "real" | "real-if-available" | "synthetic";

const SYNTHETIC_FOLDER = "synthetic";

/** Synthetic output has folders of its own, so that it can neither replace nor join a real result. */
export function foldersFor({ results, reports }: Folders, synthetic: boolean): Folders {
  if (isSamePlace(results, packagePath("results", "reference"))) {
    throw new InputError(
      "results/reference holds a finished run for reading only. Choose another folder with --results.",
    );
  }
  return synthetic
    ? { results: join(results, SYNTHETIC_FOLDER), reports: join(reports, SYNTHETIC_FOLDER) }
    : { results, reports };
}

export async function preparePlans(
  configs: Config[],
  choice: DataChoice,
): Promise<{ plans: PreparedPlan[]; synthetic: boolean }> {
  configs.forEach(checkSweep);
  const needed = uciFilesOf(configs);
  const dispensable = needed.filter((file) => configs.every((config) => canDoWithout(config, file)));
  let files: Map<string, DataFile> | undefined;
  try {
    if (choice !== "synthetic" || needed.length === 0) files = await obtainUciFiles(needed, say, dispensable);
  } catch (error) {
    if (choice === "real" || !(error instanceof UnavailableError)) throw error;
    say(`${error.message}\nGoing on with synthetic stand-ins.`);
  }
  const plans = await planWith(configs, files ?? syntheticFiles(needed));
  for (const line of new Set(plans.flatMap(notesOf))) say(line);
  for (const line of new Set(plans.flatMap(({ ignored }) => describeIgnored(ignored)))) say(line);
  return { plans, synthetic: files === undefined };
}

/** True if the config has no use for the file, or the catalog lets it go on without and some dataset is sure to remain. */
function canDoWithout(config: Config, file: UciFile): boolean {
  if (!uciFilesOf([config]).includes(file)) return true;
  const optional = readCatalog().files.filter(({ optionalIn }) => optionalIn?.includes(config.name));
  return optional.includes(file) && datasetsIn(config, optional).length < new Set(config.settings.datasets).size;
}

/** The config's built-in datasets that are read from these files. */
function datasetsIn({ settings }: Config, files: UciFile[]): string[] {
  return readCatalog()
    .datasets.filter(({ name, file }) => settings.datasets.includes(name) && files.some((each) => each.name === file))
    .map(({ name }) => name);
}

/** Leaves out the built-in datasets whose files are not at hand, and says so. */
async function planWith(configs: Config[], files: Map<string, DataFile>): Promise<PreparedPlan[]> {
  const lacking = readCatalog().files.filter(({ name }) => !files.has(name));
  const unavailable = configs.map((config) => datasetsIn(config, lacking));
  const reduced = configs.map((config, at) => {
    if (unavailable[at].length > 0) say(`${config.name} goes on without ${unavailable[at].join(" and ")}.`);
    const datasets = config.settings.datasets.filter((listed) => !unavailable[at].some((name) => name === listed));
    return { ...config, settings: { ...config.settings, datasets } };
  });
  const plans = await planExperiments(reduced, files);
  return plans.map((plan, at) => (unavailable[at].length > 0 ? { ...plan, unavailable: unavailable[at] } : plan));
}

function notesOf({ datasets, trials }: Plan): string[] {
  return datasets.flatMap((dataset) => {
    const { name, notes, credit, counts, grouping, pool, columns } = dataset;
    const used = new Set(
      trials.filter((trial) => trial.dataset === dataset).map((trial) => trial.parameters.constraint),
    );
    const advice = [...used].flatMap(
      (constraint) => truncationAdvice(counts, constraint) ?? rareGroupAdvice(counts, grouping.names, constraint) ?? [],
    );
    // What reading the built-in files drops is documented, and on every page. A pool is the config's own doing.
    const news = credit
      ? pool
        ? [poolMessage(pool)]
        : []
      : [...describeUses(columns).map((text) => note(text)), ...notes];
    return [...news.map(formatMessage), ...advice].map((line) => `${name}: ${line}`);
  });
}
