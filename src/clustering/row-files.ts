// The files of `fairhc cluster` that grow with the rows. None of them varies between runs.
import { type CsvValue, toCsv } from "../base/csv.js";
import { type Content, replaceFiles } from "../base/files.js";
import type { Dataset } from "../datasets/dataset.js";
import { type Groups, labelsOf } from "../geometry/groups.js";
import { newickOf, nodeListOf } from "../trees/export.js";
import { rootOf, type Tree } from "../trees/tree.js";
import type { Cut } from "./cuts.js";

const FORMAT_VERSION = 1;
const ROWS_AT_ONCE = 4_096;

/** Plain data, so that another thread can take it. */
interface Rows extends Pick<Dataset, "keptRows" | "rowsDropped" | "ids" | "coloring"> {
  tree: Tree;
  fairlets: Groups;
  cuts: Cut[];
}

export interface RowFilesRequest {
  rows: Rows;
  folder: string;
  input: string;
}

export function rowFiles(rows: Rows): Record<string, Content> {
  const { keptRows, ids, tree } = rows;
  return {
    "assignments.csv": assignmentsCsv(rows),
    "linkage.csv": linkageCsv(tree),
    "tree.json": treeJson(rows),
    "tree.nwk": newickOf(tree, (leaf) => ids?.[keptRows[leaf]] ?? String(keptRows[leaf])),
  };
}

export function writeRowFiles({ rows, folder, input }: RowFilesRequest): void {
  replaceFiles(folder, rowFiles(rows), [], [input]);
}

function* linkageCsv({ left, right, height, size }: Tree): Generator<string> {
  for (let merge = 0; merge < left.length; merge++)
    yield `${left[merge]},${right[merge]},${height[merge]},${size[merge]}\n`;
}

function* assignmentsCsv({ keptRows, rowsDropped, ids, fairlets, cuts }: Rows): Generator<string> {
  const fairletOf = labelsOf(fairlets);
  const listed = cuts.length > 1 ? cuts : [];
  let rows: CsvValue[][] = [
    ["row", "fairlet", "cluster", ...(ids ? ["id"] : []), ...listed.map(({ clusters }) => `cluster_${clusters}`)],
  ];
  for (let row = 0, next = 0; row < keptRows.length + rowsDropped; row++) {
    // A dropped row is no point, and gets no labels.
    const point = keptRows[next] === row ? next++ : keptRows.length;
    rows.push([
      row,
      fairletOf[point],
      cuts[0].labels[point],
      ...(ids ? [ids[row]] : []),
      ...listed.map(({ labels }) => labels[point]),
    ]);
    if (rows.length < ROWS_AT_ONCE) continue;
    yield toCsv(rows);
    rows = [];
  }
  yield toCsv(rows);
}

function* treeJson({ keptRows, coloring, ids, tree }: Rows): Generator<string> {
  yield `{"format_version":${FORMAT_VERSION},"root":${rootOf(tree)},"nodes":[\n`;
  const colors = coloring.names.map((name) => JSON.stringify(name));
  const leafFields = (leaf: number): string => {
    const row = keptRows[leaf];
    return `"row":${row},"color":${colors[coloring.colors[leaf]]}${ids ? `,"name":${JSON.stringify(ids[row])}` : ""}`;
  };
  let left = rootOf(tree);
  for (const node of nodeListOf(tree, leafFields)) yield node + (left-- > 0 ? ",\n" : "\n]}\n");
}
