import { resolve } from "node:path";
import { type Dataset, requireSeveralColors } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, DatasetLoader, readDataFile } from "../datasets/loader.js";
import { largestSample, quotasFor } from "../datasets/sample.js";
import { readCatalog, type UciFile } from "../datasets/uci/catalog.js";
import { InfeasibleError, InputError } from "../errors.js";
import { requireFeasible } from "../fairlets/constraint.js";
import { sha256, shownPath } from "../files.js";
import { enforceLimit } from "../limits.js";
import { requireDensestCutFits } from "../trees/densest-cut.js";
import { requireEqualPair } from "../trees/fair-cost.js";
import { quote } from "../words.js";
import type { Config } from "./config/load.js";
import type { Settings } from "./config/schema.js";
import { ALGORITHM_VERSION, type Parameters } from "./parameters.js";

export interface PlannedDataset extends Dataset {
  name: string;
  definition: Definition;
  fileChecksum: string;
  /** Changes with the file's bytes, and with anything in the definition that changes the points or their colours. */
  fingerprint: string;
  /** Set for the built-in datasets. */
  credit?: string;
}

export interface PlannedTrial {
  key: string;
  dataset: PlannedDataset;
  parameters: Parameters;
}

export interface Plan {
  config: Config;
  datasets: PlannedDataset[];
  trials: PlannedTrial[];
}

/** Refuses an oversized sweep from its config alone, before any data is read. */
export function checkSweep({ settings, path }: Config): void {
  const { datasets, sizes, seeds, epsilon, objectives, stop, search, tree, inside, sampling } = settings;
  const optional = [settings.alpha, settings.balance, settings.scale, settings.cost_t, settings.cost_l];
  const lists = [datasets, sizes, seeds, epsilon, objectives, stop, search, tree, inside, sampling, ...optional];
  const trials = lists.reduce((product, list) => product * (list?.length ?? 1), 1);
  enforceLimit("trials", trials, shownPath(path), "Lists multiply: shorten some, or split the config.");
  if (tree.includes("densest-cut")) for (const size of sizes) if (size !== "all") requireDensestCutFits(size);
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
      const fingerprint = sha256(canonicalJson([file.checksum, { ...definition, ...unkeyed }]));
      const credit = isBuiltIn ? readCatalog().files.find((each) => each.name === definition.file)?.credit : undefined;
      datasets.push({ ...dataset, name, definition, fileChecksum: file.checksum, fingerprint, credit });
    }
    plans.push({ config, datasets, trials: datasets.flatMap((dataset) => expand(config.settings, dataset)) });
  }
  return plans;
}

function expand(settings: Settings, dataset: PlannedDataset): PlannedTrial[] {
  const choices = {
    sampling: settings.sampling,
    size: settings.sizes,
    constraint: (settings.alpha ?? settings.balance ?? [undefined]).map((each) => each ?? dataset.constraint),
    epsilon: settings.epsilon,
    stop: settings.stop,
    search: settings.search,
    tree: settings.tree,
    inside: settings.inside,
    scale: settings.scale ?? [dataset.definition.scale ?? "none"],
    costT: settings.cost_t ?? [undefined],
    costL: settings.cost_l ?? [undefined],
    seed: settings.seeds,
    objective: settings.objectives,
    trace: [settings.trace],
  } satisfies Record<keyof Parameters, unknown[]>;
  const combinations = Object.entries(choices).reduce<object[]>(
    (partial, [key, values]) => partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  ) as (Omit<Parameters, "size"> & { size: number | "all" })[];
  const trials = combinations.map((chosen) => {
    const size = chosen.size === "all" ? largestSample(dataset.counts, chosen.sampling) : chosen.size;
    if (chosen.tree === "densest-cut") requireDensestCutFits(size);
    const parameters = { ...chosen, size, ...(chosen.tree !== "fair-cost" && { costT: undefined, costL: undefined }) };
    return {
      key: sha256(canonicalJson([ALGORITHM_VERSION, dataset.fingerprint, parameters])).slice(0, 32),
      dataset,
      parameters,
    };
  });
  return distinctTrials(trials);
}

export function distinctTrials<Trial extends { key: string }>(trials: Trial[]): Trial[] {
  return [...new Map(trials.map((trial) => [trial.key, trial])).values()];
}

/** JSON with sorted keys, so that the order in which a config or the code lists them does not matter. */
export function canonicalJson(value: unknown): string {
  return JSON.stringify(value, (_key, inner) =>
    inner && typeof inner === "object" && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([first], [second]) => (first < second ? -1 : 1)))
      : inner,
  );
}

/** Why a trial cannot run, with the nearest value that works. The counts of the colours are enough to tell. */
export function infeasibilityOf({ dataset, parameters }: PlannedTrial): string | undefined {
  try {
    const quotas = quotasFor(dataset.counts, dataset.coloring.names, parameters.size, parameters.sampling);
    if (parameters.tree === "fair-cost") requireEqualPair(quotas);
    requireFeasible(quotas, dataset.coloring.names, parameters.constraint);
    return undefined;
  } catch (error) {
    if (error instanceof InfeasibleError) return error.message;
    throw error;
  }
}
