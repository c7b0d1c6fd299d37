import { CsvError, type Options, parse } from "csv-parse/sync";
import { InputError } from "../../errors.js";
import { enforceLimit } from "../../limits.js";
import { commonest, filledLength, type Grid } from "./grid.js";

/** In order of preference: a comma may be a decimal mark or part of a name, but a tab seldom is. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SNIFFED_CHARACTERS = 200_000;
const FIX_SIZE = "Split the file, or keep only the rows and columns you need.";

const LENIENT: Options = { relax_column_count: true, relax_quotes: true, trim: true, record_delimiter: "\n" };

export function readDelimited(content: string, name: string, givenDelimiter?: string): Grid {
  const unified = content.replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  // Excel's own hint. Its line stays, empty, to keep the line numbers.
  const [hint = "", hinted] = /^"?sep=(.)"?(?=\n)/i.exec(unified) ?? [];
  const text = unified.slice(hint.length);
  enforceLimit("rows", occurrences(text, "\n") - 1, name, FIX_SIZE);
  const delimiter = givenDelimiter ?? hinted ?? sniffDelimiter(text);
  enforceLimit("cells", occurrences(text, delimiter), name, FIX_SIZE);

  const grid: Grid = { rows: [], lines: [], delimiter };
  let line = 0;
  let parsed: string[][];
  try {
    parsed = parse(text, { ...LENIENT, delimiter });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(
      `${name} has a quotation mark that is not closed, or text after a closing one, in row ` +
        `${Number(error.records) + 1} of the file. Inside a quoted field, write a quotation mark twice.`,
    );
  }
  for (const row of parsed) {
    line++;
    for (let column = 0; column < row.length; column++) {
      line += occurrences(row[column], "\n");
      row[column] = row[column].trim();
    }
    if (filledLength(row) === 0) continue;
    grid.rows.push(row);
    grid.lines.push(line);
  }
  return grid;
}

function occurrences(text: string, character: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}

/** The delimiter that cuts the most of the first rows into one same number of fields. */
function sniffDelimiter(text: string): string {
  const head = text.slice(0, SNIFFED_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => {
    const rows: string[][] = parse(head, { ...LENIENT, delimiter, to: 100, skip_records_with_error: true });
    return commonest(rows.filter((row) => filledLength(row) > 1).map((row) => row.length))[1];
  });
  return Math.max(...scores) === 0 ? "," : DELIMITERS[scores.indexOf(Math.max(...scores))];
}
