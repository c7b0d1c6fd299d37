import type { JSX } from "preact";
import { totalOf } from "../../base/groups.js";
import { formatCount } from "../../base/words.js";
import { promisesFairness } from "../../experiment/parameters.js";
import { Bounds } from "../../fairlets/bounds.js";
import { type Constraint, formatConstraint, isUnconstrained } from "../../fairlets/constraint.js";
import { methodsNamed } from "../../methods/list.js";
import { constraintMetBy } from "../../methods/pipeline.js";
import { type Experiment, isFinished } from "../../results/results.js";
import type { Dendrogram } from "../../trees/dendrogram.js";
import { dendrogramChart } from "../charts/dendrogram.js";
import { worstShareChart } from "../charts/worst-share.js";
import { Figure } from "./figure.js";
import { Fold } from "./views.js";

interface TreeViewsProps {
  plain: Dendrogram;
  fair?: Dendrogram;
  colors: string[];
  constraint: Constraint;
  clusters?: number;
  titles?: { plain: string; fair: string };
}

const MOST_CLUSTERS = 64;
const FIRST_CUT = 12;
const BEST_SIZE = 200;
const TITLES = { plain: "Plain average linkage", fair: "The fair tree" };

/** The plain and the fair tree side by side, cut by one slider. */
function TreeViews({
  plain,
  fair,
  colors,
  constraint,
  clusters = FIRST_CUT,
  titles = TITLES,
}: TreeViewsProps): JSX.Element {
  const trees: [string, Dendrogram][] = fair
    ? [
        ["plain", plain],
        ["fair", fair],
      ]
    : [["plain", plain]];
  const most = Math.min(MOST_CLUSTERS, ...trees.flatMap(([, { tips, fairlets }]) => [tips.length, fairlets]));
  const cut = { start: Math.min(clusters, most), most };
  const counts = colors.map((_, color) => totalOf(plain.tips.map((tip) => tip[color])));
  const bounds = new Bounds(constraint, counts);
  const fairRange =
    colors.length === 2
      ? [
          Math.max(bounds.sharesOf(0)[0], 1 - bounds.sharesOf(1)[1]),
          Math.min(bounds.sharesOf(0)[1], 1 - bounds.sharesOf(1)[0]),
        ]
      : [];
  const dendrograms = trees.map(([name, dendrogram]) =>
    dendrogramChart({
      id: `tree-${name}`,
      title: name === "plain" ? titles.plain : titles.fair,
      dendrogram,
      colors,
      fairRange,
      cut,
    }),
  );
  const isWhole = plain.tips.every((counts) => totalOf(counts) === 1);
  const caption =
    `${isWhole ? "Each tip is one point" : "Only the top of each tree is drawn: a tip is a cluster, whatever its size"}. ` +
    "Below the tips is each cluster at the dashed cut, as wide as it is large, with its colour mix" +
    `${colors.length === 2 ? "; in a fair one, the colours meet between the dotted lines" : ""}. The constraint is ${formatConstraint(constraint)}.`;
  return (
    <Figure
      charts={[...dendrograms, worstShareChart("worst-share", trees, bounds.cap)]}
      slider={{ parameter: "clusters", label: "Clusters at the cut", least: 1, ...cut }}
      caption={caption}
    />
  );
}

/** The views for one trial of an experiment: the first under a real constraint, at the size that draws best. */
export function SampleTrees({ experiment }: { experiment: Experiment }): JSX.Element | null {
  const finished = experiment.trials.filter(isFinished);
  const misfit = ({ parameters }: (typeof finished)[number]): number =>
    (isUnconstrained(parameters.constraint) || !promisesFairness(parameters) ? 100 : 0) +
    Math.abs(Math.log(parameters.size / BEST_SIZE));
  if (finished.length === 0) return null;
  const { dataset, method, parameters, measurements } = finished.reduce((best, trial) =>
    misfit(trial) < misfit(best) ? trial : best,
  );
  return (
    <Fold title="What fairness does to one tree">
      <p>
        One sample of {dataset.name}: {formatCount(parameters.size)} points, seed {parameters.seed}, linked for{" "}
        {parameters.objective}.
      </p>
      <TreeViews
        {...measurements.portraits}
        colors={dataset.colors}
        constraint={constraintMetBy(methodsNamed(parameters), parameters.constraint)}
        titles={promisesFairness(parameters) ? TITLES : { ...TITLES, fair: method }}
      />
    </Fold>
  );
}
