import type { Criterion } from "../../results/arms.js";
import { METRICS } from "../../results/metrics.js";
import type { Objective } from "../../trees/objectives.js";
import { capitalized, formatValue } from "../format.js";

export interface Column extends Criterion {
  heading: string;
  /** As a sentence calls it. */
  name: string;
}

export const UNFAIR_SHARE: Column = {
  metric: "unfair_share",
  isLessBetter: true,
  heading: "Unfair clusters (%)",
  name: "unfair clusters",
};
export const SHARE_ERROR: Column = {
  metric: "largest_share_error",
  isLessBetter: true,
  heading: "Largest share error (%)",
  name: "share error",
};
export const CLUSTERS: Column = { metric: "clusters", isLessBetter: false, heading: "Clusters", name: "resolution" };
export const SECONDS: Column = { metric: "fair_seconds", isLessBetter: true, heading: "Seconds", name: "time" };

export function scoreColumn(objective: Objective, isFlat: boolean): Column {
  return {
    metric: isFlat ? "ratio_flat" : "ratio_final",
    objective,
    isLessBetter: objective === "cost",
    heading: `${capitalized(objective)}${isFlat ? ", flat" : ""} (%)`,
    name: isFlat ? `flat ${objective}` : objective,
  };
}

export function columnsFor(objectives: Objective[]): Column[] {
  const scores = objectives.flatMap((objective) => [scoreColumn(objective, false), scoreColumn(objective, true)]);
  return [...scores, UNFAIR_SHARE, SHARE_ERROR, CLUSTERS, SECONDS];
}

export function withUnit(value: number, { metric }: Criterion): string {
  const { unit } = METRICS[metric];
  return formatValue(value, unit) + (unit === "percent" ? "%" : unit === "seconds" ? " s" : "");
}
