import { checkExpected, largestZFor } from "../../results/expected.js";
import type { Experiment } from "../../results/results.js";
import { type TableModel, texts } from "../parts/table-model.js";

/** Stand-ins are never compared with published figures. */
function checksOf(experiment: Experiment): ReturnType<typeof checkExpected> {
  return experiment.manifest.synthetic ? [] : checkExpected(experiment);
}

export function expectedFinding(experiment: Experiment): string | undefined {
  const checks = checksOf(experiment);
  const matches = checks.filter(({ verdict }) => verdict === "matches").length;
  return checks.length > 0 ? `${matches} of the ${checks.length} published figures match.` : undefined;
}

export function expectedTable(experiment: Experiment): TableModel | undefined {
  const { expected } = experiment.manifest;
  const checks = checksOf(experiment);
  if (!expected || checks.length === 0) return undefined;
  return {
    id: "expected",
    title: "Against the published figures",
    note: `Mean ± standard error of ${expected.seeds} seeds, above the figure of ${expected.source}. They match if z ≤ ${largestZFor(expected.seeds).toFixed(2)}, a two-sided test at 1%.`,
    columns: ["Dataset", "Metric", "Mean", "z"],
    textColumns: 2,
    rows: checks.map(({ figure, ours, verdict }) => {
      const digits = figure.mean.split(".")[1]?.length ?? 0;
      return [
        ...texts(figure.dataset, figure.metric),
        {
          text: ours ? `${ours.mean.toFixed(digits)} ± ${ours.error.toFixed(digits)}` : "not run",
          published: `${figure.mean} ± ${figure.error}`,
          verdict,
        },
        ...texts(ours?.z.toFixed(2) ?? "–"),
      ];
    }),
  };
}
