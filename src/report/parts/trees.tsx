import { least } from "d3-array";
import type { JSX } from "preact";
import { totalOf } from "../../base/arrays.js";
import { formatCount } from "../../base/words.js";
import { promisesFairness } from "../../experiment/parameters.js";
import { Bounds } from "../../fairlets/bounds.js";
import { formatConstraint, isUnconstrained } from "../../fairlets/constraint.js";
import { methodsNamed } from "../../methods/list.js";
import { constraintMetBy } from "../../methods/pipeline.js";
import { type Experiment, type FinishedTrial, isFinished } from "../../results/results.js";
import { dendrogramChart } from "../charts/dendrogram.js";
import { worstShareChart } from "../charts/tree-curves.js";
import { Figure } from "./figure.js";
import { Fold } from "./views.js";

const MOST_CLUSTERS = 64;
const FIRST_CUT = 12;
const BEST_SIZE = 200;

/** Shows the plain and the fair tree side by side, cut by one slider. */
function TreeViews({ dataset: { colors: groupNames }, method, parameters, measurements }: FinishedTrial): JSX.Element {
  const { plain, fair } = measurements.portraits;
  const constraint = constraintMetBy(methodsNamed(parameters), parameters.constraint);
  const trees = Object.entries({ plain, fair });
  const most = Math.min(MOST_CLUSTERS, ...trees.flatMap(([, { tips, fairlets }]) => [tips.length, fairlets]));
  const cut = { start: Math.min(FIRST_CUT, most), most };
  const counts = groupNames.map((_, group) => totalOf(plain.tips.map((tip) => tip[group])));
  const bounds = new Bounds(constraint, counts);
  const fairRange =
    groupNames.length === 2
      ? [
          Math.max(bounds.sharesOf(0)[0], 1 - bounds.sharesOf(1)[1]),
          Math.min(bounds.sharesOf(0)[1], 1 - bounds.sharesOf(1)[0]),
        ]
      : [];
  const fairTitle = promisesFairness(parameters) ? "The fair tree" : method;
  const dendrograms = trees.map(([name, dendrogram]) => {
    const title = name === "plain" ? "Plain average linkage" : fairTitle;
    return dendrogramChart({ id: `tree-${name}`, title, dendrogram, groupNames, fairRange, cut });
  });
  const isWhole = plain.tips.every((counts) => totalOf(counts) === 1);
  const caption =
    `${isWhole ? "Each tip is one point" : "Only the top of each tree is drawn: a tip is a cluster, whatever its size"}. ` +
    "Below the tips is each cluster at the dashed cut, as wide as it is large, with its mix of groups" +
    `${groupNames.length === 2 ? "; in a fair one, the two groups meet between the dotted lines" : ""}. The constraint is ${formatConstraint(constraint)}.`;
  return (
    <Figure
      charts={[...dendrograms, worstShareChart(trees, bounds.cap)]}
      slider={{ parameter: "clusters", label: "Clusters at the cut", least: 1, ...cut }}
      caption={caption}
    />
  );
}

/**
 * Shows the trees of one trial. It prefers a trial with a constraint, and then the size that is nearest to `BEST_SIZE`.
 */
export function SampleTrees({ experiment }: { experiment: Experiment }): JSX.Element | null {
  const trial = least(
    experiment.trials.filter(isFinished),
    ({ parameters }) =>
      (isUnconstrained(parameters.constraint) || !promisesFairness(parameters) ? 100 : 0) +
      Math.abs(Math.log(parameters.size / BEST_SIZE)),
  );
  if (!trial) return null;
  const { dataset, parameters } = trial;
  return (
    <Fold title="What fairness does to one tree">
      <p>
        One sample of {dataset.name}: {formatCount(parameters.size)} points, seed {parameters.seed}, linked for{" "}
        {parameters.objective}.
      </p>
      <TreeViews {...trial} />
    </Fold>
  );
}
