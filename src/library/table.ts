import { InputError } from "../base/errors.js";
import { formatMessage } from "../base/messages.js";
import { toLists } from "../base/partition.js";
import { listVectorsOf } from "../datasets/arrays/vectors.js";
import type { ColumnUse } from "../datasets/columns/describe.js";
import { datasetOf, requireSeveralGroups } from "../datasets/dataset.js";
import { definitionFrom, type TableReading } from "../datasets/options.js";
import { select, tableOptionsOf } from "../datasets/selection.js";
import type { Lists } from "../datasets/table/grid.js";
import { tableOf } from "../datasets/table/table.js";
import { DISTANCES } from "../geometry/distances.js";
import { purposeOf } from "../own-data/choice.js";
import { buildChosenTree } from "../own-data/cluster/clustering.js";
import type { Tree } from "../trees/tree.js";
import { choiceFrom, requireKnownOptions, requireWholeNumber } from "./arguments.js";
import { choicesFrom, TREE_OPTIONS, type TreeOptions } from "./build.js";
import { gridOfRows, type Rows } from "./rows.js";
import { namingOptions, withOptionNames } from "./wording.js";

/** These are the flags of `fairhc cluster` in camel case, without those for files. */
export interface ClusterTableOptions extends TableReading, TreeOptions {
  distance?: "euclidean" | "cosine";
  minSize?: number;
  noFairness?: boolean;
}

export interface TableClustering {
  /** Each row's cluster, numbered as in assignments.csv, or null if the row was dropped. */
  labels: (number | null)[];
  /** Its leaves are the rows that were not dropped, in their order. */
  tree: Tree;
  /** Each fairlet's rows, as indices into `rows`. */
  fairlets: number[][];
  /** The use of each column, as in summary.json. */
  columns: ColumnUse[];
  /** What was assumed in reading the rows, and any warnings. */
  notes: string[];
}

const OPTIONS = [
  ...["protected", "features", "exclude", "categorical", "id", "classes", "bins", "minGroup", "missing", "missingIn"],
  ...["drop", "decimal", "scale", "alpha", "balance", "delta", "noFairness", "minSize", ...TREE_OPTIONS],
];
const NAME = "the table";

/** Gives the clusters that `fairhc cluster` gives for a file of the same rows. */
export function clusterTable(rows: Rows, options: ClusterTableOptions = {}): TableClustering {
  requireKnownOptions(options, OPTIONS);
  const fairness = !options.noFairness;
  if (fairness && !options.protected)
    throw new InputError("protected is required: name the column that gives each row its group, or set noFairness.");
  if (!fairness && (options.alpha ?? options.balance ?? options.delta) !== undefined)
    throw new InputError("noFairness cannot be combined with alpha, balance or delta. Give one of them.");
  choiceFrom("distance", options.distance ?? "euclidean", DISTANCES);
  const choices = {
    ...choicesFrom(options),
    fairness,
    minSize: requireWholeNumber("minSize", options.minSize ?? 1, 1),
  };

  return namingOptions(() => {
    const definition = definitionFrom(NAME, options);
    const grid = gridOfRows(rows);
    const selection = select(tableOf(grid, NAME, { ...tableOptionsOf(definition), header: true }), definition);
    const { plan, columns, keptRows } = selection;
    const vectors = plan.lists.map((list) => listVectorsOf(columns.table, list, list.read() as Lists, keptRows));
    const dataset = datasetOf(selection, vectors, purposeOf(choices));
    if (fairness) requireSeveralGroups(dataset, NAME);
    const { built, asked } = buildChosenTree(dataset, choices);

    // A row's line is its index, which also allows for any row of captions or of totals.
    const indices = keptRows.map((row) => columns.table.lines[row]);
    const labels = new Array<number | null>(grid.rows.count - 1).fill(null);
    for (const [point, label] of built.cutter.labels(asked[0]).entries()) labels[indices[point]] = label;
    return {
      labels,
      tree: built.tree,
      fairlets: toLists(built.fairlets).map((points) => points.map((point) => indices[point])),
      columns: dataset.columns,
      notes: dataset.notes.map((each) => withOptionNames(formatMessage(each))),
    };
  });
}
