import { parseAlpha } from "../../src/fairlets/constraint.js";
import { designOf } from "../../src/results/design.js";
import { cutHeadlineOf, headlineOf } from "../../src/results/findings/headline.js";
import { PAPER_PARAMETERS } from "./parameters.js";

const spreadOf = (values) => ({ mean: values.reduce((sum, value) => sum + value) / values.length, values });

/** A made-up cell. `scores` has a percentage for each seed, or the status of a seed without one. */
export function cellOf({
  method = "m",
  on = "A",
  scores,
  alpha = 0.75,
  unfair = 0,
  seconds = 1,
  fairlets = 50,
  variances,
  plainVariances = [80, 80, 80],
  ...more
}) {
  const dataset = { name: on };
  const parameters = { ...PAPER_PARAMETERS, size: 100, constraint: parseAlpha(alpha), ...more };
  const trials = scores.map((score, seed) => ({
    ...{ method, dataset, parameters: { ...parameters, seed } },
    ...(typeof score === "number"
      ? { status: "ok", measurements: { score, cuts: {} } }
      : { status: score, reason: "It broke." }),
  }));
  const finished = trials.filter(({ status }) => status === "ok");
  const each = (value) => spreadOf(finished.map(() => value));
  const spreads = finished.length > 0 && {
    ratio_audited: spreadOf(finished.map(({ measurements }) => measurements.score / 100)),
    ...(variances && {
      explained_variance: spreadOf(variances.map((each) => each / 100)),
      baseline_explained_variance: spreadOf(plainVariances.map((each) => each / 100)),
    }),
    ...{
      ratio_random: each(parameters.objective === "cost" ? 1.5 : 0.8),
      unfair_share: each(unfair),
      fair_seconds: each(seconds),
      fairlets: each(fairlets),
    },
  };
  return { method, dataset, parameters, trials, finished, ...(spreads && { spreads }) };
}

export function experimentOf(descriptions) {
  const cells = descriptions.map(cellOf);
  const datasets = new Map(cells.map(({ dataset }) => [dataset.name, dataset]));
  for (const cell of cells) cell.dataset = datasets.get(cell.dataset.name);
  const trials = cells.flatMap((cell) => cell.trials);
  return {
    cells,
    trials,
    manifest: { reproduces: [], trials: descriptions.some(({ method }) => method) ? trials : [] },
  };
}

export function headlineFor(descriptions) {
  const experiment = experimentOf(descriptions);
  return headlineOf(experiment, designOf(experiment));
}

export function cutHeadlineFor(descriptions) {
  const experiment = experimentOf(descriptions);
  return cutHeadlineOf(experiment, designOf(experiment));
}
