// Reads what `fairhc audit` is given: the data, which may lack features, and a column of labels or a linkage matrix.
import { InputError } from "../base/errors.js";
import { readInput, shownPath } from "../base/files.js";
import { note, warning } from "../base/messages.js";
import { formatCount, plural, quote } from "../base/words.js";
import { GapMarks } from "../datasets/columns/gaps.js";
import type { Dataset } from "../datasets/dataset.js";
import type { Definition } from "../datasets/definition.js";
import { type DataFile, DatasetLoader } from "../datasets/loader.js";
import { defaultConstraint } from "../fairlets/constraint.js";
import { countLabels, indexKeys } from "../geometry/groups.js";
import { selectPoints } from "../geometry/points.js";
import { LinkageError, linkageRowsOf, treeOfLinkage } from "../trees/linkage-matrix.js";
import type { Tree } from "../trees/tree.js";
import type { Labelling } from "./audit.js";

const NOISE = "-1";
const NUMPY_SIGNATURE = "\x93NUMPY";
const HOW_TO_SAVE = 'In Python, numpy.savetxt("Z.csv", Z, delimiter=",") writes one.';

export async function loadForAudit(
  file: DataFile,
  definition: Definition,
  column?: string,
): Promise<{ dataset: Dataset; labelling?: Labelling }> {
  const whole = await new DatasetLoader().load(file, definition, { mayLackFeatures: true, labels: column });
  const { labels } = whole;
  if (column === undefined || !labels) return { dataset: whole };
  const gaps = new GapMarks(definition.missing);
  const dataset = withoutUnlabelled(whole, definition, column, (row) => !gaps.match(labels[row]));
  const labelling = labellingOf(dataset.keptRows.map((row) => labels[row]));
  if (labelling.names.includes(NOISE))
    dataset.notes.push(
      warning(`the label ${NOISE} is audited as a cluster. If it marks noise, leave those cells empty.`),
    );
  return { dataset, labelling };
}

function withoutUnlabelled(
  dataset: Dataset,
  { alpha, balance, delta }: Definition,
  column: string,
  hasLabel: (row: number) => boolean,
): Dataset {
  const { points, coloring, keptRows, rowsDropped, notes } = dataset;
  const kept = [...keptRows.keys()].filter((point) => hasLabel(keptRows[point]));
  const lost = points.count - kept.length;
  if (lost === 0) return dataset;
  const colors = Int32Array.from(kept, (point) => coloring.colors[point]);
  const counts = countLabels(colors, coloring.names.length);
  if (counts.includes(0)) {
    throw new InputError(
      `No row of the group ${quote(coloring.names[counts.indexOf(0)])} has a label in ${quote(column)}. Label its rows, or remove them.`,
    );
  }
  return {
    ...dataset,
    points: { ...points, ...selectPoints(points, kept) },
    coloring: { ...coloring, colors },
    crossed: dataset.crossed?.map((own) => ({ ...own, colors: Int32Array.from(kept, (point) => own.colors[point]) })),
    classes: dataset.classes && Int32Array.from(kept, (point) => dataset.classes?.[point] as number),
    counts,
    constraint:
      (alpha ?? balance ?? delta) ? dataset.constraint : defaultConstraint(counts, dataset.constraint.unbounded),
    keptRows: kept.map((point) => keptRows[point]),
    rowsDropped: rowsDropped + lost,
    notes: [...notes, note(`Dropped ${plural(lost, "row")} without a label in ${quote(column)}.`)],
  };
}

/** pandas writes a column of whole numbers that has a gap as 0.0, 1.0 and so on. */
function labellingOf(written: string[]): Labelling {
  const { indices, distinct } = indexKeys(written.map((label) => label.replace(/^(-?\d+)\.0+$/, "$1")));
  const names = distinct.toSorted(new Intl.Collator("en", { numeric: true }).compare);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  return { labels: indices.map((index) => placeOf.get(distinct[index]) as number), names };
}

export function readLinkage(path: string, dataset: Dataset, dataName: string): Tree {
  const [bytes, name] = [readInput(path, "fileBytes"), shownPath(path)];
  if (bytes.toString("latin1", 0, NUMPY_SIGNATURE.length) === NUMPY_SIGNATURE)
    throw new InputError(`${name} is in NumPy's binary format, and the matrix must be text. ${HOW_TO_SAVE}`);
  const allRows = dataset.points.count + dataset.rowsDropped;
  try {
    const rows: number[][] = [];
    let leaves = 1;
    // A matrix that is too long is counted, and not held.
    for (const row of linkageRowsOf(bytes.toString())) if (leaves++ < allRows) rows.push(row);
    if (leaves === dataset.points.count) return treeOfLinkage(rows);
    if (leaves === 1) throw new InputError(`${name} is empty, and must hold a linkage matrix. ${HOW_TO_SAVE}`);
    throw new InputError(
      `${name} is a tree of ${formatCount(leaves)} leaves, and ${dataName} has ${plural(dataset.points.count, "usable row")}. ${mismatchOf(leaves, dataset)}`,
    );
  } catch (error) {
    if (!(error instanceof LinkageError)) throw error;
    throw new InputError(`${name} is no linkage matrix: its ${error.message}. ${HOW_TO_SAVE}`);
  }
}

function mismatchOf(leaves: number, { points, rowsDropped }: Dataset): string {
  if (leaves > points.count && leaves <= points.count + rowsDropped) {
    return (
      `The likely cause is the ${plural(rowsDropped, "row")} that fairhc dropped for a missing value. Name only the ` +
      "tree's own columns with --features, say what marks a gap with --missing, or build the tree without those rows."
    );
  }
  const cause =
    leaves < points.count ? "If rows were dropped or sampled before it was built, leave them out here too. " : "";
  return `${cause}The file must have the rows that the tree was built from, in the same order.`;
}
