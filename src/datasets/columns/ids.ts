// Recognises the columns that name things and measure nothing: ids, indices, postcodes and dates.
import { extent, median } from "d3-array";
import type { Columns } from "./columns.js";

/** Fewer rows than this are too few for their numbers to show that they are an index. */
const FEWEST_ROWS_OF_AN_INDEX = 5;
/** An index spans fewer numbers than this many times the rows, which allows for some rows that were filtered out. */
const WIDEST_INDEX = 1.2;
/** Numbers that count from 0 or 1 without a hole are an index even if they repeat, once there are more than any scale has. */
const MOST_STEPS_OF_A_SCALE = 30;
/** A spreadsheet gives this number to a day in 1927. A date written as 20240131, or in seconds since 1970, is greater. */
const LEAST_DATE = 10_000;
/** Counts repeat and are mostly small. Numbers that name things do not, or are not. */
const SERIAL = { distinctShare: 0.9, leastMedian: 10_000 };

const NUMBER_WORD = "(number|nbr|num|no|nr|#)";
const NUMBERED_THING =
  "(account|acct|case|client|customer|employee|invoice|member|order|participant|patient|phone|record|respondent|serial|student|subject|user)";

// These patterns read a name in lower case, with one space between its words.
const ID_NAME = new RegExp(`(^|[ \\d#])(id|uuid|guid|ssn|mrn)([ \\d#]|$)|^${NUMBERED_THING} ?(id|${NUMBER_WORD})$`);
const SERIAL_NAME = new RegExp(`^(?!(total|mean|average|avg|max|min) ).+( ${NUMBER_WORD}|#|nummer)$`);
const INDEX_NAME = new RegExp(
  `^(index|key|row ?(names?|no|num|number)?|number|no|nr|#|unnamed \\d+|seqn|([cegprsu]|resp|subj|obs|hh)id|${NUMBERED_THING})$`,
);
/** A name such as "income by zip" is that of a measurement. */
const POSTCODE_NAME =
  /(^|(?<!\b(by|per|in|of)) )(zip|postal|(zip|post|postal|pin) ?code|plz|postleitzahl|fips)( ?\d)?$/;

const DATE_NAME =
  /(^| )(date(time)?|timestamp|dob|birth ?(date|day)|datum|fecha)( |$)|^(joined|created|updated|hired|born|admitted|registered|started|ended)$|ed (at|on)$/;
/** A name such as "sales to date" or "pay at hire date" is that of a measurement. */
const MEASURED_AT = / (to|at|on|by|per|since|until|before|after) /;

export function wordsOf(name: string): string {
  return name
    .replace(/([a-z])([A-Z])|(ID)([A-Z][a-z])/g, "$1$3 $2$4")
    .toLowerCase()
    .replace(/[^\p{L}\d#]+/gu, " ")
    .trim();
}

export function isPostcode(name: string): boolean {
  return POSTCODE_NAME.test(wordsOf(name));
}

/** Says whether a column's numbers are dates, which must then be read as the same dates in text would be. */
export function holdsDates(columns: Columns, column: number): boolean {
  const name = wordsOf(columns.table.columns[column]);
  return (
    DATE_NAME.test(name) &&
    !MEASURED_AT.test(name) &&
    columns.unitOf(column) === "" &&
    (median(columns.numbersIn(column)) ?? 0) >= LEAST_DATE
  );
}

/** Says whether a column names or counts the rows. Its name must say so and its values agree, or they alone show it. */
export function isId(columns: Columns, column: number): boolean {
  const { rows, lines, declared, hasRowNames, columns: names } = columns.table;
  if (declared?.[column] === "index") return true;
  const name = wordsOf(names[column]);
  // A column such as has_id says yes or no.
  const isNamedId =
    ID_NAME.test(name) && (!columns.spellingsOf(column) || columns.categoriesIn(column).names.length > 2);
  if (!columns.isNumeric(column)) return isNamedId;
  const all = columns.numbersIn(column);
  if (!all.every((value) => Number.isInteger(value) || Number.isNaN(value))) return false;
  const [lowest = 0, highest = Infinity] = extent(all);
  const isLong = rows.count >= FEWEST_ROWS_OF_AN_INDEX;
  const mayCountRows = isLong && highest - lowest + 1 < WIDEST_INDEX * rows.count && highest - lowest + 1 >= rows.count;
  const isUnnamed = /^(unnamed: 0(\.\d+)?|\.\.\.1)$/i.test(names[column]) || (column === 0 && hasRowNames);
  const isNamedIndex = INDEX_NAME.test(name);
  const isNamedSerial = isLong && SERIAL_NAME.test(name);
  if (isNamedId || isUnnamed) return true;
  if (!(mayCountRows || isNamedIndex || isNamedSerial)) return false;
  // The cells are compared as text, since long ids may round to one number.
  const { size } = new Set(lines.map((_, row) => rows.cell(row, column)));
  // The index of several tables that were joined starts again in each of them.
  const countsUp = lowest <= 1 && size === highest - lowest + 1 && size > MOST_STEPS_OF_A_SCALE;
  if (!isNamedSerial || isNamedIndex) return size === rows.count || (isNamedIndex && countsUp);
  return size >= SERIAL.distinctShare * rows.count || (median(all) ?? 0) >= SERIAL.leastMedian;
}
