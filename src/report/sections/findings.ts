import { canonicalJson } from "../../base/canonical-json.js";
import { formatCount, formatPercent, plural } from "../../base/words.js";
import { methodsUsedBy, promisesFairness } from "../../experiment/parameters.js";
import { METHODS, methodNamed, TREES } from "../../methods/list.js";
import type { SureMetricName } from "../../results/metrics.js";
import { distinct, type Experiment, groupBy, isMeasured, type MeasuredCell, STATUSES } from "../../results/results.js";
import { meanOf } from "../../results/statistics.js";
import { capitalized, formatPercentRange, formatValue, significant } from "../format.js";
import { type TableModel, texts } from "../parts/table-model.js";
import { type Axis, settingOf, sweptAxes } from "../sweep.js";

/** One method under one setting of the other parameters, averaged over the datasets on which every method ran. */
interface Arm {
  setting: string;
  label: string;
  datasets: number;
  /** By objective. */
  ratios: Map<string, number>;
  /** The mean over datasets of φ over the first method's; absent where that is 0. */
  relativePhi?: number;
  searchSeconds: number;
  fairSeconds: number;
}

export function statusOf({ trials }: Experiment): string {
  const words = { ok: "finished", infeasible: "infeasible", failed: "failed", missing: "not run" };
  const counts = STATUSES.map(
    (status) => [trials.filter((trial) => trial.status === status).length, words[status]] as const,
  ).filter(([count]) => count > 0);
  return `${plural(trials.length, "trial")}: ${counts.map(([count, word]) => `${counts.length === 1 ? "all" : formatCount(count)} ${word}`).join(", ")}.`;
}

/** The range of the cells' means, for each objective. */
export function rangeFinding({ cells }: Experiment): string {
  const parts = groupBy(cells.filter(isMeasured), ({ parameters }) => parameters.objective).map(
    (group) =>
      `${formatPercentRange(group.map(({ spreads }) => spreads.ratio_final.mean))} of its ${group[0].parameters.objective}`,
  );
  return parts.length === 0
    ? "No trial has a result."
    : `Against plain average linkage, the ${cells.every(({ parameters }) => promisesFairness(parameters)) ? "fair " : ""}tree has ${parts.join(" and ")}.`;
}

function armsOf(experiment: Experiment): { axis: Axis; groups: Arm[][] } | undefined {
  const { cells } = experiment;
  const [axis, ...others] = sweptAxes(experiment);
  // A config's own list of methods has a section of its own.
  if (!axis || axis.numberOf || axis.key === "method") return undefined;
  const labels = distinct(cells.map(axis.labelOf));
  const groups = groupBy(cells, (cell) => settingOf(cell, others)).flatMap((group) => {
    const paired = groupBy(group, ({ dataset }) => dataset.name).filter((each) =>
      each.every(isMeasured),
    ) as MeasuredCell[][];
    const byLabel = labels
      .map((label) => paired.flat().filter((cell) => axis.labelOf(cell) === label))
      .filter((arm) => arm.length > 0);
    const isPaired = byLabel.length > 1 && byLabel.every((arm) => arm.length === byLabel[0].length);
    const means = (arm: MeasuredCell[], metric: SureMetricName): number[] =>
      arm.map(({ spreads }) => spreads[metric].mean);
    const arms = byLabel.map((arm): Arm => {
      const relativePhi = meanOf(
        means(arm, "phi_ratio_final").map((phi, at) => phi / byLabel[0][at]?.spreads.phi_ratio_final.mean),
      );
      const byObjective = groupBy(arm, ({ parameters }) => parameters.objective);
      return {
        setting: settingOf(arm[0], others),
        label: axis.labelOf(arm[0]),
        datasets: paired.length,
        ratios: new Map(byObjective.map((each) => [each[0].parameters.objective, meanOf(means(each, "ratio_final"))])),
        relativePhi: Number.isFinite(relativePhi) ? relativePhi : undefined,
        searchSeconds: meanOf(means(arm, "search_seconds")),
        fairSeconds: meanOf(means(arm, "fair_seconds")),
      };
    });
    return isPaired ? [arms] : [];
  });
  return groups.length > 0 ? { axis, groups } : undefined;
}

/** Each method against the first, in words. */
export function armFindings(experiment: Experiment): string[] {
  const { axis, groups = [] } = armsOf(experiment) ?? {};
  if (!axis) return [];
  return groups.flatMap(([first, ...rest]) =>
    rest.map(({ setting, label, ratios, relativePhi, searchSeconds, fairSeconds }) => {
      const changes = [...ratios].map(
        ([objective, ratio]) =>
          `${objective} ${formatPercent(ratio, 2)} against ${formatPercent(first.ratios.get(objective) ?? 0, 2)}`,
      );
      if (relativePhi !== undefined && axis.key !== "tree" && relativePhi !== 1)
        changes.push(`${significant(relativePhi, 2)} times the φ`);
      if (axis.key === "search" || axis.key === "stop")
        changes.push(
          `${significant(searchSeconds / first.searchSeconds, 2)} times the time for the search, and ${significant(fairSeconds / first.fairSeconds, 2)} for the whole tree`,
        );
      return `${axis.title} “${label}” against “${first.label}”${setting && ` (${setting})`}: ${changes.join(", ")}.`;
    }),
  );
}

export function armsTable(experiment: Experiment, budget: number): TableModel | undefined {
  const { axis, groups = [] } = armsOf(experiment) ?? {};
  if (!axis) return undefined;
  const arms = groups.flat().slice(0, budget);
  const objectives = [...arms[0].ratios.keys()];
  const heads = ({ setting, label }: Pick<Arm, "setting" | "label">): string[] =>
    arms[0].setting ? [setting, label] : [label];
  return {
    id: "methods",
    title: "The methods side by side",
    note: "Means over the datasets, on the same samples. Objectives are percentages of plain average linkage's.",
    columns: [
      ...heads({ setting: "Setting", label: axis.title }),
      ...objectives.map((each) => `${capitalized(each)} (%)`),
      "φ, of the first's",
      "Search (s)",
      "Datasets",
    ],
    textColumns: heads(arms[0]).length,
    rows: arms.map((arm) =>
      texts(
        ...heads(arm),
        ...objectives.map((objective) => formatValue(arm.ratios.get(objective) ?? 0, "percent")),
        arm.relativePhi?.toFixed(2) ?? "–",
        formatValue(arm.searchSeconds, "seconds"),
        arm.datasets,
      ),
    ),
  };
}

/** Which tree costs least, where trees are compared by cost. */
export function costFinding({ cells }: Experiment): string | undefined {
  const costed = cells
    .filter(isMeasured)
    .filter(({ parameters }) => parameters.objective === "cost" && promisesFairness(parameters));
  return (
    groupBy(costed, ({ parameters }) => parameters.inside)
      .flatMap(cheapestTree)
      .join(" ") || undefined
  );
}

/** What each method has to say of its own runs. */
export function methodRemarks({ trials }: Experiment): string[] {
  const withFacts = trials.filter(({ measurements }) => measurements?.facts);
  return METHODS.flatMap((method) => {
    const own = withFacts.filter(({ parameters }) => methodsUsedBy(parameters).includes(method));
    // The facts of a sample do not depend on how its tree is scored.
    const samples = groupBy(own, ({ dataset, parameters }) =>
      canonicalJson([dataset.name, { ...parameters, objective: undefined, inside: undefined }]),
    );
    return (own.length > 0 && method.describe?.(samples.map(([{ measurements }]) => measurements?.facts ?? {}))) || [];
  });
}

const INSIDE_WORDS = {
  flat: "Of trees that are fair all the way down",
  linkage: "With unfair linkage inside the smallest fair clusters",
};

function cheapestTree(cells: MeasuredCell[]): string[] {
  const [best, next] = groupBy(cells, ({ parameters }) => parameters.tree)
    .map((group) => ({
      name: methodNamed(TREES, group[0].parameters.tree).title,
      cost: meanOf(group.map(({ spreads }) => spreads.ratio_final.mean)),
    }))
    .sort((first, second) => first.cost - second.cost);
  if (!next) return [];
  return [
    `${INSIDE_WORDS[cells[0].parameters.inside]}, ${best.name} costs least: ${formatPercent(best.cost)} of plain average ` +
      `linkage's cost, against ${formatPercent(next.cost)} for ${next.name}.`,
  ];
}
