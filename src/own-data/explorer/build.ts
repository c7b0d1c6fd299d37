// From a clustering, ours or an audited one, to what its page shows: the words for every cut of each of its trees.
import { largestOf } from "../../base/arrays.js";
import { formatForPage, formatWarnings } from "../../base/messages.js";
import { labelsOf } from "../../base/partition.js";
import { poolMessage } from "../../datasets/pool.js";
import { attributeFindings, attributeWarnings } from "../attribute-shares.js";
import type { ClusteringAudit } from "../audit/audit.js";
import { chanceFinding } from "../audit/chance.js";
import { auditMethod, balanceFinding, missingTreeFinding, treeFindings } from "../audit/findings.js";
import { classesFinding } from "../class-scores.js";
import type { Clustering } from "../cluster/clustering.js";
import {
  fairnessFinding,
  plainTitleOf,
  proportionWarnings,
  varianceFinding,
  wholeTreeFindings,
} from "../cluster/findings.js";
import { offeredCuts } from "../cuts.js";
import {
  type CutOutline,
  type ExactFigures,
  type ExplorerData,
  FEWEST_DESCRIBED,
  type Outline,
  type OutlineRows,
  type RowData,
} from "./data.js";
import { withoutIsolated } from "./isolated.js";
import { type MeasuredCut, type MeasuredOutline, measureOutline, type Setting } from "./outline.js";

const RECOUNTED = `Here any set of under ${FEWEST_DESCRIBED} rows counts with another cluster. In its folder, this page shows the exact variance.`;
const WITHHELD =
  "This cut's explained variance shows only while the page is in its folder, since it could give a row away.";

export interface Exploration {
  data: ExplorerData;
  rows: RowData;
}

interface ShownTree extends Omit<Outline, "cuts">, MeasuredOutline {
  /** Is set if the tree was built under the constraint. */
  isFair: boolean;
  /** Gives what only this kind of tree says of a cut. It follows the words that every cut has. */
  more?(cut: MeasuredCut): Partial<CutOutline>;
}

export function exploreClustering(clustering: Clustering): Exploration {
  const { dataset, points, isFair, audited, fair, plain, fairlets, cuts } = clustering;
  const offered = offeredCuts(cuts.map(({ clusters }) => clusters)).filter((clusters) => clusters <= fair.cutter.most);
  const masked = withoutIsolated(dataset, fair.cutter.labels(largestOf(offered)));
  const setting = { dataset, points, masked, constraint: audited };
  const trees = (isFair ? [true, false] : [false]).map(
    (own): ShownTree => ({
      ...measureOutline((own ? fair : plain).cutter, offered, setting),
      ...(own ? { key: "fair", title: "the fair tree" } : { key: "plain", title: plainTitleOf(clustering) }),
      isFair: own,
      about: wholeTreeFindings(clustering, own),
      more: (cut) => ({ warnings: own ? formatWarnings(proportionWarnings(clustering, cut)) : [] }),
    }),
  );
  trees[0].rows.fairlets = Array.from(labelsOf(fairlets));
  return explorationOf(trees, cuts[0].clusters, setting);
}

export function exploreAudit(audit: ClusteringAudit): Exploration {
  const { dataset, points, constraint, cutter, cut, ours, chanceAt } = audit;
  const offered = cutter ? offeredCuts([cut.clusters]).filter((clusters) => clusters <= cutter.most) : [cut.clusters];
  const masked = withoutIsolated(dataset, cutter?.labels(largestOf(offered)) ?? cut.labels);
  const setting = { dataset, points, masked, constraint };
  const own: ShownTree = {
    ...measureOutline(cutter ?? cut, offered, setting),
    ...{ key: "yours", title: cutter ? "your tree" : "your clustering", isFair: false },
    about: [...treeFindings(audit), ...missingTreeFinding(audit), auditMethod(audit)],
    more({ clusters }) {
      const chance = chanceAt.get(clusters);
      return chance
        ? { headline: [chanceFinding(chance)], findings: [balanceFinding(chance)], shuffled: chance.shuffled.unfair }
        : {};
    },
  };
  if (!ours || offered[0] > ours.cutter.most) return explorationOf([own], cut.clusters, setting);
  const about = [`Our fair tree is the one that fairhc cluster builds with --tree ${ours.method.name}.`];
  const other = {
    ...measureOutline(ours.cutter, offered, setting),
    key: "fair",
    title: "our fair tree",
    isFair: true,
    about,
  };
  return explorationOf([own, other], cut.clusters, setting);
}

function explorationOf(
  trees: ShownTree[],
  start: number,
  { dataset, points, constraint, masked }: Setting,
): Exploration {
  const { grouping, counts, protectedColumns, features, ids, pool, notes } = dataset;
  const hasDistances = points.dimensions > 0;
  const withheldFrom = Math.min(...trees.map(({ revealingFrom }) => revealingFrom));
  const worded = trees.map(({ title, isFair, cuts, more }, which) =>
    cuts.map((cut): { own: CutOutline; exact: ExactFigures } => {
      const { clusters, attributes, nameOf, outline, groupDistances } = cut;
      const other = trees[1 - which];
      const rival = other?.cuts.find((each) => each.clusters === clusters);
      const [exact, counted] = (["explained", "countedExplained"] as const).map((figure) =>
        varianceFinding(
          { clusters, explained: cut[figure] },
          rival && { title: other.title, explained: rival[figure] },
          title,
        ),
      );
      const { headline = [], warnings = [], findings = [], shuffled } = more?.(cut) ?? {};
      const fairness = counts.length > 1 ? [fairnessFinding(dataset, constraint, { ...cut, ...outline }, isFair)] : [];
      const figuresOf = (finding: string, explained?: number): ExactFigures => ({
        explained: hasDistances && explained !== undefined ? Number(explained.toFixed(3)) : undefined,
        headline: [...(hasDistances ? [finding] : []), ...fairness, ...headline],
      });
      const forPage = counted === exact ? exact : `${counted} ${RECOUNTED}`;
      const classes = classesFinding([cut]);
      return {
        exact: { ...figuresOf(exact, cut.explained), groupDistances },
        own: {
          ...outline,
          ...(clusters >= withheldFrom ? figuresOf(WITHHELD) : figuresOf(forPage, cut.countedExplained)),
          shuffled,
          warnings: [...formatWarnings(attributeWarnings(attributes, nameOf)), ...warnings],
          findings: [...attributeFindings(attributes, nameOf), ...(classes ? [classes] : []), ...findings],
          listed:
            which === 0 ? outline.listed : outline.listed.map((cluster) => ({ ...cluster, description: undefined })),
        },
      };
    }),
  );
  const outlines = trees.map(
    ({ key, title, about }, which): Outline => ({ key, title, about, cuts: worded[which].map(({ own }) => own) }),
  );
  const ofFile = [...(pool ? [poolMessage(pool)] : []), ...notes.filter(({ level }) => level === "warning")];
  const descriptionsOf = ({ cuts }: ShownTree): OutlineRows["descriptions"] =>
    cuts.map(({ outline }) => outline.listed.map(({ description }) => description));
  return {
    data: {
      ...{ outlines, start, constraint, hasDistances },
      groups: { attribute: protectedColumns.join(" × "), names: grouping.names, counts },
      warnings: [...new Set(ofFile.map(formatForPage))],
      hasFeatures: features.length > 0,
    },
    rows: {
      features,
      isolated: masked.columns,
      ids,
      outlines: trees.map((tree, which) => ({
        ...tree.rows,
        exact: worded[which].map(({ exact }) => exact),
        descriptions: which === 0 ? undefined : descriptionsOf(tree),
      })),
    },
  };
}
