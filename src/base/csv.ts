import { stringify } from "csv-stringify/sync";

export type CsvValue = string | number | boolean | undefined;

const SIGNED_NUMBER = /^[-+]\d+(\.\d+)?$/;

/** Text that a spreadsheet would run as a formula gets a leading apostrophe. A number such as -5 runs nothing. */
export function toCsv(rows: readonly (readonly CsvValue[])[]): string {
  return stringify(rows as CsvValue[][], {
    escape_formulas: true,
    cast: {
      boolean: String,
      string: (value) => (SIGNED_NUMBER.test(value) ? { value, escape_formulas: false } : value),
    },
  });
}
