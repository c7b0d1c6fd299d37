// The files of `fairhc cluster` that grow with the rows. None of them varies between runs.
import { type CsvValue, toCsv } from "../../base/csv.js";
import type { Content } from "../../base/files.js";
import { labelsOf } from "../../base/partition.js";
import { newickOf, nodeListOf } from "../../trees/export.js";
import { rootOf } from "../../trees/tree.js";
import type { Clustering } from "./clustering.js";

const FORMAT_VERSION = 1;
const ROWS_AT_ONCE = 4_096;

const WRITERS: Record<string, (clustering: Clustering) => Generator<string>> = {
  "assignments.csv": assignmentsCsv,
  "linkage.csv": linkageCsv,
  "tree.json": treeJson,
  "tree.nwk": treeNewick,
};

export const ROW_FILES: string[] = Object.keys(WRITERS);

export function rowFiles(clustering: Clustering): Record<string, Content> {
  return Object.fromEntries(ROW_FILES.map((name) => [name, WRITERS[name](clustering)]));
}

function treeNewick({ dataset: { keptRows, ids }, fair }: Clustering): Generator<string> {
  return newickOf(fair.tree, (leaf) => ids?.[keptRows[leaf]] ?? String(keptRows[leaf]));
}

function* linkageCsv({ fair }: Clustering): Generator<string> {
  const { left, right, height, size } = fair.tree;
  for (let merge = 0; merge < left.length; merge++)
    yield `${left[merge]},${right[merge]},${height[merge]},${size[merge]}\n`;
}

function* assignmentsCsv({ dataset: { keptRows, rowsDropped, ids }, fairlets, cuts }: Clustering): Generator<string> {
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

function* treeJson({ dataset: { keptRows, grouping, ids }, fair: { tree } }: Clustering): Generator<string> {
  yield `{"format_version":${FORMAT_VERSION},"root":${rootOf(tree)},"nodes":[\n`;
  const names = grouping.names.map((name) => JSON.stringify(name));
  const leafFields = (leaf: number): string => {
    const row = keptRows[leaf];
    return `"row":${row},"color":${names[grouping.groupOf[leaf]]}${ids ? `,"name":${JSON.stringify(ids[row])}` : ""}`;
  };
  let left = rootOf(tree);
  for (const node of nodeListOf(tree, leafFields)) yield node + (left-- > 0 ? ",\n" : "\n]}\n");
}
