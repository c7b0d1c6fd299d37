// An array is a block of numbers that goes with a table, and has a row for each of the table's data rows.

/** These are the keys of a definition that name an array's file. Each is a flag too. */
export const ARRAY_KINDS = ["vectors", "distances", "similarities"] as const;
export type ArrayKind = (typeof ARRAY_KINDS)[number];

export interface NumberArray {
  /** The words that name the array in a message. */
  name: string;
  rows: number;
  columns: number;
  /** Returns NaN for a gap. */
  at(row: number, column: number): number;
  rowNames?: string[];
  /** This stands above the rows' names. */
  rowHeading?: string;
  columnNames?: string[];
  /** The cells of any further columns that hold text, by their index. */
  texts?: Map<number, string[]>;
}

/** A column of a file that may say which row is which. */
export interface RowKey {
  heading: string;
  names: string[];
}

export const ID_HEADING = /(^|[^a-z])(id|index|uuid|key)$|^(id[^a-z]|row|no\.?$|nr\.?$|#$|unnamed)/i;

export function areWholeAndDistinct(texts: string[]): boolean {
  return texts.every((text) => /^\d+$/.test(text)) && new Set(texts).size === texts.length;
}

/** Says whether the names only count their places from 0 or 1, as those that pandas and R make up do: 0, 1, 2 or V1, V2. */
export function areCounting(names: readonly string[]): boolean {
  return ["", "V", "X"].some((prefix) =>
    [0, 1].some((start) => names.every((name, at) => name === `${prefix}${start + at}`)),
  );
}

/** Returns how many numbers SciPy's condensed form has for this many points: one for each pair. */
export function pairsAmong(count: number): number {
  return (count * (count - 1)) / 2;
}
