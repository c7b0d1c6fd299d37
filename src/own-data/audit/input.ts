// Reads what `fairhc audit` is given, and matches the labels or the tree to the rows of the data file.

import { basename } from "node:path";
import { bisectLeft } from "d3-array";
import { indexKeys } from "../../base/arrays.js";
import { InputError } from "../../base/errors.js";
import { enforceLimit } from "../../base/limits.js";
import { note, warning } from "../../base/messages.js";
import { formatCount, plural, quote } from "../../base/words.js";
import { GapMarks, missingInFlag } from "../../datasets/columns/gaps.js";
import type { Dataset } from "../../datasets/dataset.js";
import type { Definition } from "../../datasets/definition.js";
import { type DataFile, DatasetLoader } from "../../datasets/loader.js";
import type { AuditNeeds } from "../../datasets/selection.js";
import { DEFAULT_CLUSTERS } from "../../methods/defaults.js";
import { requireCuttable } from "../../trees/cut.js";
import { pruneTree } from "../../trees/prune.js";
import type { GivenTree, Labelling } from "./audit.js";
import { labelsFor, readLabelsFile } from "./labels-file.js";
import { type LinkageFile, readLinkageFile } from "./linkage-file.js";

const NOISE = "-1";

/** Where the clustering is: in the file `linkage`, in `labelsFile`, or in the data file's column `labels`. */
export interface ClusteringSource {
  linkage?: string;
  labelsFile?: string;
  labels?: string;
  /** Where a tree is cut. */
  clusters?: number;
}

export interface AuditInput {
  dataset: Dataset;
  given: GivenTree | Labelling;
}

export function loadForAudit(file: DataFile, definition: Definition, source: ClusteringSource): Promise<AuditInput> {
  return source.linkage === undefined
    ? loadWithLabels(file, definition, source)
    : loadWithTree(file, definition, source.linkage, source.clusters);
}

async function loadWithLabels(file: DataFile, definition: Definition, source: ClusteringSource): Promise<AuditInput> {
  const own =
    source.labelsFile === undefined
      ? undefined
      : await readLabelsFile(source.labelsFile, source.labels, definition.encoding);
  const name = own ? basename(own.name) : (source.labels as string);
  const labels: AuditNeeds["labels"] = {
    name,
    cellsFor: own && ((table) => labelsFor(table, own, definition.id, source.labels)),
  };
  const loader = new DatasetLoader();
  const load = (missing_in = definition.missing_in): Promise<Dataset> =>
    loader.load(file, { ...definition, missing_in }, {}, { labels });
  const labellingIn = ({ keptRows, labels: written = [] }: Dataset): Labelling =>
    labellingOf(keptRows.map((row) => written[row]));
  let dataset = await load();
  let given = labellingIn(dataset);
  // scikit-learn numbers clusters from 0, and gives this label to the rows that are in none.
  if (
    !definition.missing &&
    given.names.includes("0") &&
    given.names.filter((each) => each[0] === "-").join() === NOISE
  ) {
    dataset = await load({ ...definition.missing_in, [name]: [NOISE, ...(definition.missing_in?.[name] ?? [])] });
    given = labellingIn(dataset);
    dataset.notes.push(note(`Took the label ${NOISE} for noise. To audit it as a cluster, add --missing NA.`));
  }

  const mayBeId = `${quote(name)} may be an id. Give the labels that say which cluster each row is in.`;
  if (given.names.length === dataset.points.count)
    throw new InputError(`Each row has a label of its own, so ${mayBeId}`);
  requireAuditable(given.names.length, dataset, mayBeId);
  const marks = new GapMarks(definition.missing);
  const lost = [...new Set(marks.hasNumbers ? dataset.labels : [])].find(
    (label) => marks.match(label) && Number.parseFloat(label) >= 0,
  );
  if (lost !== undefined) {
    throw new InputError(
      `--missing holds for the labels too, so the rows labelled ${lost} would not be audited. Give the mark to its own ` +
        `column with --missing-in COLUMN=MARK, which for the labels is ${missingInFlag(name, lost)}.`,
    );
  }
  return { dataset, given };
}

/** pandas may write the label 3 as 3.0, and numpy.savetxt as 3.000000000000000000e+00. */
function labellingOf(written: string[]): Labelling {
  const isWhole = (label: string): boolean => /^-?\d+\.\d+e[-+]\d+$/.test(label) && Number.isSafeInteger(Number(label));
  const { indices, distinct } = indexKeys(
    written.map((label) => (isWhole(label) ? String(Number(label)) : label.replace(/^(-?\d+)\.0+$/, "$1"))),
  );
  const names = distinct.toSorted(new Intl.Collator("en", { numeric: true }).compare);
  const placeOf = new Map(names.map((name, place) => [name, place]));
  return { labels: indices.map((index) => placeOf.get(distinct[index]) as number), names };
}

async function loadWithTree(file: DataFile, definition: Definition, path: string, asked?: number): Promise<AuditInput> {
  const linkage = await readLinkageFile(path, definition.encoding);
  const { leafCount } = linkage.tree;
  let leaves: number[] = [];
  const rowsOfTree = (sets: number[][]): number[] => {
    leaves = leavesAmong(sets, linkage, file.name);
    return leaves;
  };
  const dataset = await new DatasetLoader().load(file, definition, {}, { rowsOfTree });
  const { keptRows, rowsDropped, notes } = dataset;
  notes.push(...linkage.notes);
  if (rowsDropped > 0) {
    const kept = `the ${plural(keptRows.length, "row")} that were kept`;
    notes.push(
      note(
        leafCount > keptRows.length
          ? `The tree is cut over all its ${formatCount(leafCount)} leaves. Shares and bounds are over ${kept}.`
          : `The tree has a leaf for each of ${kept}, and none for the dropped rows.`,
      ),
    );
  }
  const keptLeaves = keptRows.map((row) => bisectLeft(leaves, row));
  const { tree, wholeCuts } = pruneTree(linkage.tree, keptLeaves);
  const wholeCut = asked ?? Math.min(DEFAULT_CLUSTERS, leafCount);
  requireCuttable(wholeCut, leafCount, leafCount);
  const clusters = wholeCuts.findLastIndex((cut) => cut <= wholeCut) + 1;
  if (clusters < wholeCut) {
    notes.push(
      warning(
        `the cut into ${plural(wholeCut, "cluster")} has ${formatCount(wholeCut - clusters)} in which no row has a group. ` +
          "Such clusters are left out, also from the numbers of clusters on the page's slider and charts.",
      ),
    );
  }
  requireAuditable(clusters, dataset, "Lower --clusters.");
  return { dataset, given: { tree, wholeCuts, clusters } };
}

/** Tells from the number of leaves which of these sets of rows the tree was built from. The first set has all the rows. */
function leavesAmong(sets: number[][], { name, tree: { leafCount } }: LinkageFile, dataName: string): number[] {
  const leaves = sets.find((rows) => rows.length === leafCount);
  if (leaves) return leaves;
  const [all, grouped, complete] = [sets[0], sets[1], sets[sets.length - 1]].map((rows) => rows.length);
  const parts =
    complete < all ? `, of which ${formatCount(grouped)} have a group and ${formatCount(complete)} have no gap` : "";
  const cause =
    leafCount > all
      ? ""
      : leafCount > complete
        ? "If it was built without the rows that have gaps, name its own columns with --features. "
        : "If rows were dropped or sampled before it was built, leave them out here too. ";
  throw new InputError(
    `${name} is a tree of ${formatCount(leafCount)} leaves, and ${dataName} has ${plural(all, "data row")}${parts}. ` +
      `${cause}The file must have the rows that the tree was built from, in the same order.`,
  );
}

function requireAuditable(clusters: number, { counts }: Dataset, fix: string): void {
  const subject = `An audit of ${plural(clusters, "cluster")} and ${plural(counts.length, "group")}`;
  enforceLimit("auditCounts", clusters * counts.length, subject, fix);
}
