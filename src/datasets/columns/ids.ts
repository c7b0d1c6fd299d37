import { median } from "d3-array";
import { type DecimalMark, parseNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";

const FEWEST_ROWS_OF_AN_INDEX = 5;
/** Counts repeat and are mostly small. Numbers that name things do not, or are not. */
const SERIAL = { distinctShare: 0.9, leastMedian: 10_000 };

const NUMBER_WORD = "(number|nbr|num|no|nr|#)";
const NUMBERED_THING =
  "(account|acct|case|client|customer|employee|invoice|member|order|participant|patient|phone|record|respondent|serial|student|subject)";

// These three read a name in lower case, with one space between its words.
const ID_NAME = new RegExp(`(^|[ \\d#])(id|uuid|guid|ssn|mrn)([ \\d#]|$)|^${NUMBERED_THING} ?${NUMBER_WORD}$`);
const SERIAL_NAME = new RegExp(`^(?!(total|mean|average|avg|max|min) ).+( ${NUMBER_WORD}|#|nummer)$`);
const INDEX_NAME = /^(index|key|row|row ?(names?|no|num|number)|number|no|nr|#|unnamed \d+)$/;

function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])|(ID)([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

/** Whether a numeric column names its rows and measures nothing. Its name must say so, and its values agree. */
export function isId({ columns, rows, lines, hasRowNames }: Table, column: number, decimal: DecimalMark): boolean {
  const valueAt = (row: number): number => parseNumber(rows.cell(row, column), decimal);
  const isLong = rows.count >= FEWEST_ROWS_OF_AN_INDEX;
  const first = valueAt(0);
  if (isLong && (first === 0 || first === 1) && lines.every((_, row) => valueAt(row) === first + row)) return true;
  const name = wordsOf(columns[column]);
  const isIndex = INDEX_NAME.test(name) || columns[column] === "...1" || (column === 0 && hasRowNames);
  if (!isIndex && !ID_NAME.test(name) && !SERIAL_NAME.test(name)) return false;
  const values = lines.map((_, row) => valueAt(row)).filter(Number.isFinite);
  if (values.length === 0 || !values.every(Number.isInteger)) return false;
  // By their text, since long ids may round to one number.
  const { size } = new Set(lines.map((_, row) => rows.cell(row, column)));
  if (ID_NAME.test(name)) return size > 2;
  if (isIndex) return size === rows.count;
  return isLong && (size >= SERIAL.distinctShare * rows.count || (median(values) ?? 0) >= SERIAL.leastMedian);
}
