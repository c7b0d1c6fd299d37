import type { JSX } from "preact";
import { distinct } from "../../base/arrays.js";
import { formatCount, listOf } from "../../base/words.js";
import { describeUses } from "../../datasets/columns/describe.js";
import type { DatasetSummary } from "../../experiment/store/manifest.js";
import { formatConstraint } from "../../fairlets/constraint.js";
import { numberEntry, texts } from "../../results/tables/model.js";
import { ReportTable } from "./table.js";

export function DatasetTable({
  id,
  title,
  datasets,
}: {
  id: string;
  title: string;
  datasets: DatasetSummary[];
}): JSX.Element | null {
  const rows = datasets.map(
    ({ name, rows: kept, rowsDropped, features, protectedColumns, colors, counts, constraint }) => [
      ...texts(
        name,
        protectedColumns.join(" × "),
        listOf(
          colors.map((color, at) => `${color} (${formatCount(counts[at])})`),
          12,
        ),
        formatConstraint(constraint),
      ),
      ...[kept, rowsDropped].map((count) => numberEntry(count, "count")),
      ...(features.length === 0 ? texts("a matrix") : [numberEntry(features.length, "count")]),
    ],
  );
  const columns = ["Dataset", "Protected", "Groups", "Constraint", "Rows", "Dropped", "Features"];
  const table = { id, title, columns, textColumns: 4, rows };
  return rows.length === 0 ? null : <ReportTable table={table} />;
}

/** Lists each file's checksum, features and credit, and what reading it assumed or dropped. */
export function DatasetNotes({
  datasets,
  synthetic,
}: {
  datasets: DatasetSummary[];
  synthetic?: boolean;
}): JSX.Element {
  const lines = datasets.flatMap(({ file, checksum, credit, features, columns, notes }) => {
    const uses = credit || !columns ? [] : describeUses(columns);
    const listed = uses.length === 0 && features.length > 0 ? `: ${listOf(features)}` : "";
    return [
      `${file} (${credit && synthetic ? "a generated stand-in, " : ""}SHA-256 ${checksum.slice(0, 16)}…)${listed}.${credit && !synthetic ? ` ${credit}.` : ""}`,
      ...[...uses, ...notes].map((note) => `${file}: ${note}`),
    ];
  });
  return (
    <ul class="aside">
      {distinct(lines)
        .slice(0, 100)
        .map((line) => (
          <li key={line}>{line}</li>
        ))}
    </ul>
  );
}
