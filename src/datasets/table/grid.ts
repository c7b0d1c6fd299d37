/** Text, trimmed; or a number that a workbook stored as one. */
export type Cell = string | number;

/** A file's rows that are not blank, before any is taken for a title or a header. */
export interface Grid {
  rows: Cell[][];
  /** The line of the file, or row of the sheet, on which each row ends; from 1. */
  lines: number[];
  /** Absent for a workbook. */
  delimiter?: string;
}

export function filledLength(row: readonly Cell[]): number {
  return row.findLastIndex((cell) => cell !== "") + 1;
}

/** The value that occurs most often, and how often. Of equals, the last to get there wins: bodies follow titles. */
export function commonest<Value>(values: Iterable<Value>): [Value | undefined, number] {
  const counts = new Map<Value, number>();
  let best: [Value | undefined, number] = [undefined, 0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= best[1]) best = [value, count];
  }
  return best;
}

/** What is left of a name or label once letter case, width and spacing are set aside. */
export function fold(cell: Cell): string {
  return String(cell).normalize("NFKC").toLowerCase().replace(/\s+/g, " ").trim();
}
