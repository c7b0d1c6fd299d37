// The line under a page's headline says what the experiment held fixed.
import { distinct } from "../../base/arrays.js";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatCount, joined, plural } from "../../base/words.js";
import { describeIgnored } from "../../experiment/plan/ignored.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { constraintLabel, DISTANCE_WORDS, SCALE_WORDS } from "../axes.js";
import type { Design } from "../design.js";
import { type Experiment, groupBy, type SweepCell } from "../results.js";
import { paragraphOf } from "./phrases.js";

export function contextOf({ manifest }: Experiment, design: Design): string {
  const hasMixedCuts = design.cut === undefined && design.score !== "explained_variance";
  return paragraphOf(
    `Held fixed: ${joined([...fixedSettingsOf(design), plural(design.seeds, "seed")])}.`,
    ...describeIgnored(manifest.ignored ?? []),
    hasMixedCuts && "The methods are cut into different numbers of clusters, so their cuts are not compared.",
  );
}

/** A setting is fixed if each dataset has one value of it. The controls, which have no constraint, do not count. */
function fixedSettingsOf({ arms, cells: all }: Design): string[] {
  const constrained = arms.filter(({ cells }) =>
    cells.some(({ parameters }) => !isUnconstrained(parameters.constraint)),
  );
  const cells = constrained.length > 0 ? constrained.flatMap((arm) => arm.cells) : all;
  const byDataset = groupBy(cells, ({ dataset }) => dataset.name);
  const fixed = (labelOf: (cell: SweepCell) => string, perDataset: string): string[] => {
    if (byDataset.some((own) => distinct(own.map(labelOf)).length > 1)) return [];
    return [distinct(cells.map(labelOf)).length === 1 ? labelOf(cells[0]) : perDataset];
  };
  const isOwn = cells.every(
    ({ dataset, parameters }) => canonicalJson(dataset.constraint) === canonicalJson(parameters.constraint),
  );
  return [
    ...fixed(({ parameters }) => `samples of ${formatCount(parameters.size)} points`, "all the points of each dataset"),
    ...(cells.every(({ parameters }) => parameters.distance === "precomputed")
      ? []
      : fixed(({ parameters }) => `${SCALE_WORDS[parameters.scale]} features`, "each dataset's own scaling")),
    ...(cells.some(({ parameters }) => parameters.distance)
      ? fixed(({ parameters }) => DISTANCE_WORDS[parameters.distance ?? "euclidean"], "each dataset's own distance")
      : []),
    ...fixed(
      ({ parameters: { constraint } }) =>
        isUnconstrained(constraint) ? "no constraint" : `the constraint ${constraintLabel(constraint)}`,
      isOwn ? "each dataset's own constraint" : "one constraint for each dataset",
    ),
  ];
}
