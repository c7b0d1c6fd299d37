import { quote, shellWord } from "../../base/words.js";
import { DEFAULT_MISSING } from "../definition.js";
import type { TableCell } from "../table/grid.js";
import { joinNames } from "../table/names.js";
import { type DecimalMark, markOf, parseNumber, splitUnit } from "../table/numbers.js";

/** Such as #NULL!, #DIV/0! and #NAME?, in any language, and LibreOffice's Err:502. */
const SPREADSHEET_ERROR = /^(#[¡¿]?[\p{Lu}/0]{3,12}[!?]|#N\/A|#NV|Err:\d{3})$/u;
/** Stata and SAS write further kinds of their `.` so. */
const LETTERED_DOT = /^\.[a-z]$/i;

/** The marks of a missing value. An empty cell and a spreadsheet's error are gaps whatever the marks. */
export class GapMarks {
  private readonly words: Set<string>;
  private readonly longest: number;
  private readonly values: number[];

  constructor(private readonly marks: readonly string[] = DEFAULT_MISSING) {
    this.words = new Set(["", ...marks].map((mark) => mark.trim().toLowerCase()));
    this.longest = Math.max(...Array.from(this.words, (word) => word.length));
    this.values = Array.from(this.words, (word) => parseNumber(word, markOf(word) === "," ? "," : ".")).filter(
      Number.isFinite,
    );
  }

  with(further: readonly string[]): GapMarks {
    return new GapMarks([...this.marks, ...further]);
  }

  get hasNumbers(): boolean {
    return this.values.length > 0;
  }

  /** A numeric mark matches by value. A cell such as 9.999 has one only once the decimal mark is known. */
  match(cell: TableCell, decimal?: DecimalMark): boolean {
    const text = String(cell);
    if (text.length <= this.longest && this.words.has(text.toLowerCase())) return true;
    if ((text[0] === "#" || text[0] === "E") && SPREADSHEET_ERROR.test(text)) return true;
    if (text[0] === "." && this.words.has(".") && LETTERED_DOT.test(text)) return true;
    if (!this.hasNumbers) return false;
    const digits = splitUnit(cell)?.digits ?? "";
    const mark = markOf(digits);
    if (mark === "text" || (mark === "ambiguous" && !decimal)) return false;
    return this.values.includes(parseNumber(digits, mark === "." || mark === "," ? mark : (decimal ?? ".")));
  }
}

/** The flag that makes this mark a gap in this column alone. It has placeholders for text that is unfit to print. */
export function missingInFlag(column: string, mark: string): string {
  if (!isPrintable(column) || !isPrintable(mark)) return "--missing-in COLUMN=MARK";
  return `--missing-in ${shellWord(`${column.includes("=") ? `"${column}"` : column}=${joinNames([mark])}`)}`;
}

/** The same, for messages that serve both the command line and configs. */
export function missingInSetting(column: string, mark: string): string {
  return `${missingInFlag(column, mark)} (in a config, missing_in: { ${quote(column)}: [${quote(mark)}] })`;
}

function isPrintable(text: string): boolean {
  return /^\P{Cc}{1,200}$/u.test(text);
}
