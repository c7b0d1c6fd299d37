// The files that one state of the page offers. The browser makes them on request, and Node writes the first state's.
import { range } from "d3-array";
import { totalOf } from "../../../base/arrays.js";
import { toCsv } from "../../../base/csv.js";
import { formatCount, plural } from "../../../base/words.js";
import { blocksByCluster } from "../../../own-data/explorer/blocks.js";
import { formatDescription, type OutlineRows, type RowData } from "../../../own-data/explorer/data.js";
import { significant } from "../../../results/format.js";
import { type TableModel, texts } from "../../../results/tables/model.js";
import type { View } from "./state.js";

/** The columns are those of assignments.csv. */
export function cutCsv({ blocks, labels, names, fairlets }: OutlineRows, step: number, { ids }: RowData): string {
  let point = 0;
  const rows = blocks.map((block, row) => {
    const label = labels[step][block];
    const fairlet = fairlets ? [block >= 0 ? fairlets[point++] : undefined] : [];
    return [row, ...fairlet, names?.[label] ?? label, ...(ids ? [ids[row]] : [])];
  });
  return toCsv([["row", ...(fairlets ? ["fairlet"] : []), "cluster", ...(ids ? ["id"] : [])], ...rows]);
}

/** Gives every cluster's mean of every feature, however small the cluster is. */
export function profilesCsv(own: OutlineRows, step: number, { features }: RowData): string {
  const sizes = own.sums.map(() => 0);
  for (const block of own.blocks) if (block >= 0) sizes[block]++;
  const rows = blocksByCluster(own.labels[step]).map((set, label) => [
    own.names?.[label] ?? label,
    totalOf(set.map((block) => sizes[block])),
    ...range(features.length).map((axis) => {
      const [sum, filled] = [own.sums, own.filled].map((table) => totalOf(set.map((block) => table[block][axis])));
      return filled > 0 ? significant(sum / filled, 10) : undefined;
    }),
  ]);
  return toCsv([["cluster", "rows", ...features], ...rows]);
}

export function clustersTable({ data: { groups }, outline, cut, listed }: View): TableModel {
  const names = groups.names.length > 1 ? groups.names : [];
  const described = listed[0].description ? ["Description"] : [];
  const part = listed.length < cut.clusters ? `${listed.length} of the` : "The";
  return {
    id: `clusters-${outline.key}-${cut.clusters}`,
    title: `${part} ${plural(cut.clusters, "cluster")} of ${outline.title}`,
    columns: ["Cluster", ...described, "Rows", ...names],
    textColumns: 1 + described.length,
    rows: listed
      .toSorted((first, second) => first.label - second.label)
      .map(({ name, description, size, counts }) => [
        ...texts(name, ...(description ? [formatDescription(description)] : [])),
        ...[size, ...counts.slice(0, names.length)].map((value) => ({ text: formatCount(value), value })),
      ]),
  };
}
