import { resolve } from "node:path";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, DatasetLoader, readDataFile } from "../datasets/loader.js";
import { quotasFor } from "../datasets/sample.js";
import { readCatalog, type UciFile } from "../datasets/uci/catalog.js";
import { InfeasibleError, InputError } from "../errors.js";
import { sha256, shownPath } from "../files.js";
import { requireRunnable } from "../methods/decompose.js";
import { quote } from "../words.js";
import type { Config } from "./config/load.js";
import type { Settings } from "./config/schema.js";
import { codeOf } from "./entry/code.js";
import { armsOf, expand } from "./expand.js";
import type { Job } from "./job.js";
import { canonicalJson, keyOf } from "./key.js";

export interface PlannedDataset extends Dataset {
  name: string;
  definition: Definition;
  fileChecksum: string;
  /** Changes with the file's bytes, and with anything in the definition that changes the points or their colours. */
  fingerprint: string;
  /** Set for the built-in datasets. */
  credit?: string;
}

export interface PlannedTrial extends Job {
  dataset: PlannedDataset;
  /** The arm's name, where the config lists `methods`. Two arms may share a key. */
  method?: string;
}

export interface Plan {
  config: Config;
  datasets: PlannedDataset[];
  trials: PlannedTrial[];
}

function definitionOf(entry: Settings["datasets"][number]): Definition {
  return typeof entry === "string" ? (readCatalog().datasets.find(({ name }) => name === entry) as Definition) : entry;
}

export function uciFilesOf(configs: Config[]): UciFile[] {
  const builtIn = configs.flatMap(({ settings }) => settings.datasets.filter((entry) => typeof entry === "string"));
  return readCatalog().files.filter(({ name }) => builtIn.some((entry) => definitionOf(entry).file === name));
}

/** Expands configs into trials. `uciFiles` holds, by name, the files that `uciFilesOf` asks for, or stand-ins. */
export async function planExperiments(configs: Config[], uciFiles: Map<string, DataFile>): Promise<Plan[]> {
  const loader = new DatasetLoader();
  const loaded = new Map<string, Dataset>();
  const plans: Plan[] = [];
  for (const config of configs) {
    if (plans.some((plan) => plan.config.name.toLowerCase() === config.name.toLowerCase())) {
      throw new InputError(
        `Two configs are named ${quote(config.name)}, and would share their output. Give one another name:.`,
      );
    }
    const datasets: PlannedDataset[] = [];
    for (const entry of new Set(config.settings.datasets)) {
      const definition = definitionOf(entry);
      const { name } = definition;
      if (datasets.some((other) => other.name === name)) {
        throw new InputError(`${shownPath(config.path)} has two datasets named ${quote(name)}. Rename one.`);
      }
      const isBuiltIn = typeof entry === "string";
      const file = isBuiltIn
        ? (uciFiles.get(definition.file) as DataFile)
        : readDataFile(resolve(config.folder, definition.file));
      const identity = canonicalJson([file.checksum, definition]);
      const dataset = loaded.get(identity) ?? (await loader.load(file, definition));
      loaded.set(identity, dataset);
      requireSeveralColors(dataset, file.name);
      // The scale and the constraint are a trial's parameters, and names decide nothing.
      const unkeyed = {
        name: undefined,
        file: undefined,
        scale: undefined,
        alpha: undefined,
        balance: undefined,
        delta: undefined,
      };
      const content = dataset.isRevised ? [dataset.points.coordinates, dataset.coloring.colors].map(sha256) : [];
      const fingerprint = sha256(canonicalJson([file.checksum, { ...definition, ...unkeyed }, ...content]));
      const credit = isBuiltIn ? readCatalog().files.find((each) => each.name === definition.file)?.credit : undefined;
      datasets.push({ ...dataset, name, definition, fileChecksum: file.checksum, fingerprint, credit });
    }
    plans.push({ config, datasets, trials: trialsOf(config, datasets) });
  }
  return plans;
}

function trialsOf({ settings, folder }: Config, datasets: PlannedDataset[]): PlannedTrial[] {
  const arms = armsOf(settings).map((arm) => ({ arm, code: codeOf(arm, folder) }));
  return datasets.flatMap((dataset) =>
    arms.flatMap(({ arm, code }) => {
      const launch = code && { folder: resolve(folder), timeLimit: arm.time_limit };
      return distinctTrials(
        expand(arm, dataset, code).map((parameters) => ({
          key: keyOf(dataset, parameters),
          method: arm.name,
          dataset,
          parameters,
          launch,
        })),
      );
    }),
  );
}

export function distinctTrials<Trial extends { key: string }>(trials: Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.key, trial])).values()];
}

/** Why a trial cannot run, with the nearest value that works. The counts of the colours are enough to tell. */
export function infeasibilityOf({ dataset, parameters }: PlannedTrial): string | undefined {
  try {
    const quotas = quotasFor(dataset.counts, dataset.coloring.names, parameters.size, parameters.sampling);
    requireRunnable(quotas, dataset.coloring.names, parameters);
    return undefined;
  } catch (error) {
    if (error instanceof InfeasibleError) return error.message;
    throw error;
  }
}
