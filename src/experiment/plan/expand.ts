import { shownPath } from "../../base/files.js";
import { enforceLimit } from "../../base/limits.js";
import { givenConstraintOf } from "../../datasets/dataset.js";
import { constraintOrDefault } from "../../datasets/pool.js";
import { largestSample } from "../../datasets/sample.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import { methodNamed, methodsNamed, OWN_PARAMETERS, SEARCHES, TREES } from "../../methods/list.js";
import { takeOnlyCap } from "../../methods/pipeline.js";
import { CLUSTERS_PARAMETER } from "../../methods/through-clusters.js";
import { type MethodEntry, methodEntriesOf } from "../config/entries.js";
import type { Config } from "../config/load.js";
import type { Parameters, UserCode } from "../parameters.js";
import { MOST_CLUSTERS_MEASURED } from "../recorded-cuts.js";
import type { PlannedDataset } from "./planned-dataset.js";

/** Each parameter's values; `undefined` stands for the dataset's own, or the method's. */
function choicesOf(entry: MethodEntry): Record<string, unknown[]> {
  const lists = entry as unknown as Record<string, number[] | undefined>;
  return {
    sampling: entry.sampling,
    size: entry.sizes,
    constraint: entry.alpha ?? entry.balance ?? entry.delta ?? [undefined],
    epsilon: entry.epsilon,
    stop: entry.stop,
    search: entry.search,
    tree: entry.tree,
    inside: entry.inside,
    scale: entry.scale ?? [undefined],
    distance: entry.distance.map((each) => (each === "euclidean" ? undefined : each)),
    colors: entry.colors.map((each) => (each === "real" ? undefined : each)),
    ...Object.fromEntries(OWN_PARAMETERS.map(({ key, field }) => [field, lists[key] ?? [undefined]])),
    seed: entry.seeds,
    objective: entry.objectives,
    trace: [entry.trace],
  } satisfies Record<Exclude<keyof Parameters, "code" | "judgedBy" | "clusters" | "cut" | "extraCuts">, unknown[]>;
}

function countOf(choices: Record<string, unknown[]>): number {
  return Object.values(choices).reduce((product, list) => product * list.length, 1);
}

function combinationsOf<Value>(choices: Record<string, Value[]>): Record<string, Value>[] {
  return Object.entries(choices).reduce<Record<string, Value>[]>(
    (partial, [key, values]) => partial.flatMap((chosen) => values.map((value) => ({ ...chosen, [key]: value }))),
    [{}],
  );
}

/** Refuses an oversized sweep from its config alone, before any data is read. */
export function checkSweep({ settings, path }: Config): void {
  let trials = 0;
  for (const entry of methodEntriesOf(settings)) {
    trials += entry.datasets.length * countOf(choicesOf(entry)) * countOf(entry.sweep ?? {});
  }
  enforceLimit("trials", trials, shownPath(path), "Lists multiply: shorten some, or split the config.");
  for (const { search, tree, sizes } of methodEntriesOf(settings)) {
    const methods = [
      ...search.map((name) => methodNamed(SEARCHES, name)),
      ...tree.map((name) => methodNamed(TREES, name)),
    ];
    for (const method of new Set(methods)) for (const size of sizes) if (size !== "all") method.requireFits?.(size);
  }
}

type Chosen = Omit<Parameters, "size" | "constraint" | "scale"> &
  Partial<Pick<Parameters, "constraint" | "scale">> & { size: number | "all" };

/** Every combination of an entry's lists, on one dataset. */
export function expand(entry: MethodEntry, dataset: PlannedDataset, code: UserCode | undefined): Parameters[] {
  const codes = combinationsOf(entry.sweep ?? {}).map((swept) =>
    code && Object.keys(swept).length > 0 ? { ...code, swept } : code,
  );
  const combinations = combinationsOf<unknown>({ code: codes, ...choicesOf(entry) }) as unknown as Chosen[];
  const extraCuts = [
    ...new Set(combinations.flatMap(({ clusters = 0 }) => (clusters > MOST_CLUSTERS_MEASURED ? clusters : []))),
  ];
  extraCuts.sort((first, second) => first - second);
  return combinations.map((chosen) => {
    const size = chosen.size === "all" ? largestSample(dataset.counts, chosen.sampling) : chosen.size;
    const { search, tree } = methodsNamed(chosen);
    const methods = [search, tree];
    for (const method of methods) method.requireFits?.(size);
    const unread = OWN_PARAMETERS.filter((own) =>
      code?.flat ? own !== CLUSTERS_PARAMETER : !methods.some(({ parameters }) => parameters?.includes(own)),
    );
    const isTuned = !unread.some(({ field }) => field === "clusters");
    return {
      ...chosen,
      ...(!isTuned && { cut: chosen.clusters, extraCuts: extraCuts.length > 0 ? extraCuts : undefined }),
      ...Object.fromEntries(unread.map(({ field }) => [field, undefined])),
      ...(code?.flat && { clusters: chosen.clusters ?? DEFAULT_CLUSTERS }),
      size,
      constraint: constraintOrDefault(
        dataset,
        chosen.constraint ?? givenConstraintOf(dataset.definition),
        takeOnlyCap({ search, tree }),
      ),
      scale: chosen.scale ?? dataset.scale,
      ...(dataset.isMatrix && ({ scale: "none", distance: "precomputed" } as const)),
    };
  });
}
