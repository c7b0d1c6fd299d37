import { formatCount, plural } from "../../base/words.js";
import { type Guarantee, holds } from "../../trees/guarantees.js";
import { type Experiment, isFinished } from "../results.js";
import { paragraphOf } from "./phrases.js";

export type GuaranteeCheck = Guarantee & { method: string; dataset: string; size: number };

export function checksOf({ trials }: Experiment): GuaranteeCheck[] {
  return trials
    .filter(isFinished)
    .flatMap(({ dataset, method, parameters, measurements }) =>
      measurements.guarantees.map((each) => ({ ...each, method, dataset: dataset.name, size: parameters.size })),
    );
}

/** Returns nothing if no theorem covers these trials or their controls. */
export function guaranteesFinding(experiment: Experiment): string | undefined {
  const checks = checksOf(experiment);
  const [covered, controls] = [false, true].map((kind) => checks.filter(({ isControl = false }) => isControl === kind));
  const tally = (among: GuaranteeCheck[]): string =>
    `${formatCount(among.filter(holds).length)} of ${plural(among.length, "check")}`;
  if (checks.length === 0) return undefined;
  return paragraphOf(
    covered.length > 0 && `Where one of the paper's theorems applies, it held in ${tally(covered)}.`,
    experiment.trials.some(({ parameters }) => parameters.distance) &&
      "Their proofs need only distances of 0 or more, and not the triangle inequality, so they apply to any distance.",
    controls.length > 0
      ? `The promises are loose: unsearched fairlets and random trees, which no theorem covers, passed ${tally(controls)}.`
      : "The promises are loose, so a pass does not show that a tree is good.",
  );
}
