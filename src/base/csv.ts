import { stringify } from "csv-stringify/sync";

export type CsvValue = string | number | undefined;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function toCsv(rows: readonly (readonly CsvValue[])[]): string {
  return stringify(rows as CsvValue[][], { escape_formulas: true });
}
