// The line under a page's headline says what the experiment held fixed.
import { distinct } from "../../base/arrays.js";
import { canonicalJson } from "../../base/canonical-json.js";
import { formatCount, joined, plural } from "../../base/words.js";
import { describeIgnored } from "../../experiment/plan/ignored.js";
import { isUnconstrained } from "../../fairlets/constraint.js";
import { constraintLabel, DISTANCE_WORDS, SCALE_WORDS } from "../axes.js";
import type { Design } from "../design.js";
import { type Condition, type Experiment, groupBy } from "../results.js";
import { paragraphOf } from "./phrases.js";

export function contextOf({ manifest }: Experiment, design: Design): string {
  const hasMixedCuts = design.cut === undefined && design.leading !== "explained_variance";
  return paragraphOf(
    `Held fixed: ${joined([...fixedSettingsOf(design), plural(design.seeds, "seed")])}.`,
    ...describeIgnored(manifest.ignored ?? []),
    hasMixedCuts && "The methods are cut into different numbers of clusters, so their cuts are not compared.",
  );
}

/** A setting is fixed if each dataset has one value of it. The controls, which have no constraint, do not count. */
function fixedSettingsOf({ series, conditions: all }: Design): string[] {
  const constrained = series.filter(({ conditions }) =>
    conditions.some(({ parameters }) => !isUnconstrained(parameters.constraint)),
  );
  const conditions = constrained.length > 0 ? constrained.flatMap((each) => each.conditions) : all;
  const byDataset = groupBy(conditions, ({ dataset }) => dataset.name);
  const fixed = (labelOf: (condition: Condition) => string, perDataset: string): string[] => {
    if (byDataset.some((own) => distinct(own.map(labelOf)).length > 1)) return [];
    return [distinct(conditions.map(labelOf)).length === 1 ? labelOf(conditions[0]) : perDataset];
  };
  const isOwn = conditions.every(
    ({ dataset, parameters }) => canonicalJson(dataset.constraint) === canonicalJson(parameters.constraint),
  );
  return [
    ...fixed(({ parameters }) => `samples of ${formatCount(parameters.size)} points`, "all the points of each dataset"),
    ...(conditions.every(({ parameters }) => parameters.distance === "precomputed")
      ? []
      : fixed(({ parameters }) => `${SCALE_WORDS[parameters.scale]} features`, "each dataset's own scaling")),
    ...(conditions.some(({ parameters }) => parameters.distance)
      ? fixed(({ parameters }) => DISTANCE_WORDS[parameters.distance ?? "euclidean"], "each dataset's own distance")
      : []),
    ...fixed(
      ({ parameters: { constraint } }) =>
        isUnconstrained(constraint) ? "no constraint" : `the constraint ${constraintLabel(constraint)}`,
      isOwn ? "each dataset's own constraint" : "one constraint for each dataset",
    ),
  ];
}
