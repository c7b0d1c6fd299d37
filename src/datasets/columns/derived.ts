// Recognises the features that were derived from other columns, and would only repeat or undo what those say.
import { groups } from "d3-array";
import { countLabels, indexKeys, largestOf } from "../../base/arrays.js";
import { labelKey } from "../table/grid.js";
import type { Categories } from "./columns.js";
import type { Feature } from "./features.js";
import { wordsOf } from "./ids.js";

/** A feature must follow the protected column in this many rows that could have contradicted it, or it may be chance. */
const FEWEST_AGREEMENTS = 4;
const CLUSTERING_NAME = /(^| )(cluster(s|ing)?|fairlet|k ?means|h?dbscan|gmm|leiden|louvain)( |\d|$)/;
/** These words also head real categories, such as a market segment, so they count only above numbers. */
const LABEL_NAME = /(^| )(labels?|segment)( |\d|$)/;

/** Says whether the feature has only one value for each value of a protected column, as is_male has for sex. */
export function isRecoding({ values }: Feature, { values: groupOf, names }: Categories): boolean {
  const valueOfGroup = new Float64Array(names.length).fill(Number.NaN);
  const repeated: number[] = [];
  for (let row = 0; row < values.length; row++) {
    const [group, value] = [groupOf[row], values[row]];
    if (Number.isNaN(group + value)) continue;
    if (Number.isNaN(valueOfGroup[group])) valueOfGroup[group] = value;
    else if (valueOfGroup[group] === value) repeated.push(value);
    else return false;
  }
  // The rows that have the feature's commonest value would often agree anyway.
  const { indices, distinct } = indexKeys(repeated);
  return repeated.length - Math.max(0, largestOf(countLabels(indices, distinct.length))) >= FEWEST_AGREEMENTS;
}

/**
 * Says whether the feature holds the labels of a clustering. Its name must say so, or differ only in its digits from
 * that of the `audited` labels. If it has numbers, they must count up from −1, 0 or 1 without a hole.
 */
export function isClustering({ values, names }: Feature, name: string, audited = ""): boolean {
  const stemOf = (text: string): string => wordsOf(text).replace(/[\d ]+/g, "");
  const isNamedSo = CLUSTERING_NAME.test(wordsOf(name)) || (stemOf(name) !== "" && stemOf(name) === stemOf(audited));
  if (names || !(isNamedSo || LABEL_NAME.test(wordsOf(name)))) return isNamedSo;
  const labels = Float64Array.from(new Set(values.filter(Number.isFinite))).sort();
  return [-1, 0, 1].includes(labels[0]) && labels.every((label, at) => label === labels[0] + at);
}

/** Returns the features that equal an earlier one. Only those with the same checksum are compared. */
export function copiesAmong(features: Feature[]): Feature[] {
  const checksumOf = ({ values, names = [] }: Feature): string =>
    JSON.stringify([names.map(labelKey), values.reduce((sum, value, row) => sum + (value || 0) * (row + 1), 0)]);
  const areEqual = (first: Feature, second: Feature): boolean =>
    first.values.every((value, row) => value === second.values[row] || (first.gaps[row] && second.gaps[row]));
  return groups(features, checksumOf).flatMap(([, alike]) =>
    alike.filter((feature, at) => alike.findIndex((other) => areEqual(other, feature)) < at),
  );
}
