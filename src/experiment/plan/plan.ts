import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { canonicalJson } from "../../base/canonical-json.js";
import { InfeasibleError, InputError } from "../../base/errors.js";
import { shownPath } from "../../base/files.js";
import { quote } from "../../base/words.js";
import { openArrayFile } from "../../datasets/arrays/array-file.js";
import { requireSeveralGroups } from "../../datasets/dataset.js";
import type { Definition } from "../../datasets/definition.js";
import { type DataFile, DatasetLoader, readDataFile } from "../../datasets/loader.js";
import { quotasFor } from "../../datasets/sample.js";
import { generatedFileOf, readCatalog, type UciFile } from "../../datasets/uci/catalog.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { methodsNamed } from "../../methods/list.js";
import { requireRunnable } from "../../methods/pipeline.js";
import { methodEntriesOf } from "../config/entries.js";
import type { Config } from "../config/load.js";
import type { ConfigSettings } from "../config/schema.js";
import { codeOf } from "../own-method/code.js";
import { expand } from "./expand.js";
import { type IgnoredSetting, ignoredSettingsOf } from "./ignored.js";
import { type Job, placedPointsOf } from "./job.js";
import { keyOf } from "./key.js";
import { fingerprintOf, type PlannedDataset } from "./planned-dataset.js";

export interface PlannedTrial extends Omit<Job, "dataset"> {
  dataset: PlannedDataset;
  /** The entry's name, where the config lists `methods`. Two entries may share a key. */
  method?: string;
}

export interface Plan {
  config: Config;
  datasets: PlannedDataset[];
  /** One for each row of trials.csv. Rows that have the same key are computed once. */
  trials: PlannedTrial[];
  ignored: IgnoredSetting[];
}

function definitionOf(listed: ConfigSettings["datasets"][number]): Definition {
  return typeof listed === "string"
    ? (readCatalog().datasets.find(({ name }) => name === listed) as Definition)
    : listed;
}

/** A definition may give a generated dataset's name as its `file`, unless the config's folder has a file of that name. */
function sourceOf(
  listed: ConfigSettings["datasets"][number],
  folder: string,
  uciFiles: Map<string, DataFile>,
): { file: DataFile; credit?: string } {
  if (typeof listed !== "string") {
    const path = resolve(folder, listed.file);
    return { file: readDataFile(existsSync(path) ? path : (generatedFileOf(listed.file) ?? path)) };
  }
  const uciFile = readCatalog().files.find(({ name }) => name === definitionOf(listed).file);
  if (uciFile) return { file: uciFiles.get(uciFile.name) as DataFile, credit: uciFile.credit };
  return { file: readDataFile(generatedFileOf(listed) as string) };
}

export function uciFilesOf(configs: Config[]): UciFile[] {
  const builtIn = configs.flatMap(({ settings }) => settings.datasets.filter((listed) => typeof listed === "string"));
  return readCatalog().files.filter(({ name }) => builtIn.some((listed) => definitionOf(listed).file === name));
}

/** Expands configs into trials. `uciFiles` holds, by name, the files that `uciFilesOf` asks for, or stand-ins. */
export async function planExperiments(configs: Config[], uciFiles: Map<string, DataFile>): Promise<Plan[]> {
  const [loader, read] = [new DatasetLoader(), new Map<string, PlannedDataset>()];
  const plans: Plan[] = [];
  for (const config of configs) {
    if (plans.some((plan) => plan.config.name.toLowerCase() === config.name.toLowerCase())) {
      throw new InputError(
        `Two configs are named ${quote(config.name)}, and would share their output. Give one another name:.`,
      );
    }
    const datasets: PlannedDataset[] = [];
    for (const listed of new Set(config.settings.datasets)) {
      const { min_group } = config.settings;
      const definition = { ...definitionOf(listed), ...(min_group && { min_group }) };
      const { name } = definition;
      if (datasets.some((other) => other.name === name)) {
        throw new InputError(`${shownPath(config.path)} has two datasets named ${quote(name)}. Rename one.`);
      }
      // Many configs of one run name the same datasets.
      const key = JSON.stringify([definition, config.folder]);
      if (!read.has(key))
        read.set(key, await readDataset(definition, sourceOf(listed, config.folder, uciFiles), config.folder, loader));
      datasets.push(read.get(key) as PlannedDataset);
    }
    plans.push({ config, datasets, ...trialsOf(config, datasets) });
  }
  // This refuses a row that has no cosine distance, before any trial runs.
  for (const { trials } of plans) trials.forEach(placedPointsOf);
  return plans;
}

async function readDataset(
  definition: Definition,
  { file, credit }: ReturnType<typeof sourceOf>,
  folder: string,
  loader: DatasetLoader,
): Promise<PlannedDataset> {
  const dataset = await loader.load({ ...file, array: openArrayFile(definition, folder) }, definition);
  requireSeveralGroups(dataset, file.name);
  return {
    ...dataset,
    name: definition.name,
    definition,
    fingerprint: fingerprintOf(dataset),
    fileChecksum: file.checksum,
    credit,
  };
}

function trialsOf({ settings, folder }: Config, datasets: PlannedDataset[]): Pick<Plan, "trials" | "ignored"> {
  const entries = methodEntriesOf(settings).map((entry) => ({ entry, code: codeOf(entry, folder) }));
  const trials = datasets.flatMap((dataset) => {
    const expanded = entries.map(({ entry, code }) => expand(entry, dataset, code));
    const constraints = expanded.flat().flatMap(({ constraint }) => (isUnconstrained(constraint) ? [] : constraint));
    const judgedBy = new Set(constraints.map(canonicalJson)).size === 1 ? constraints[0] : undefined;
    return entries.flatMap(({ entry, code }, at) => {
      const launch = code && { folder: resolve(folder), timeLimit: entry.time_limit };
      const isFree = judgedBy && expanded[at].every(({ constraint }) => isUnconstrained(constraint));
      const distinct = new Map(
        expanded[at].map((each) => [canonicalJson(each), isFree ? { ...each, judgedBy } : each]),
      );
      return Array.from(distinct.values(), (parameters) => ({
        key: keyOf(dataset.fingerprint, parameters),
        method: entry.name,
        dataset,
        parameters,
        launch,
      }));
    });
  });
  const ignored = entries.flatMap(({ entry }) =>
    ignoredSettingsOf(
      entry,
      trials.flatMap(({ method, parameters }) => (method === entry.name ? parameters : [])),
    ),
  );
  return { trials, ignored };
}

export function distinctTrials<Trial extends { key: string }>(trials: Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.key, trial])).values()];
}

/** Why a trial cannot run, with the nearest value that works. The counts of the groups are enough to tell. */
export function infeasibilityOf({ dataset, parameters }: PlannedTrial): string | undefined {
  try {
    const quotas = quotasFor(dataset.counts, dataset.grouping.names, parameters.size, parameters.sampling);
    requireRunnable(quotas, dataset.grouping.names, parameters, methodsNamed(parameters));
    return undefined;
  } catch (error) {
    if (error instanceof InfeasibleError) return error.message;
    throw error;
  }
}
