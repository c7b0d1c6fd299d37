import type { CellObject, WorkSheet } from "@e965/xlsx";
import { unzipSync, zipSync } from "fflate";
import { InputError, messageOf } from "../../base/errors.js";
import { enforceLimit } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { listOf, plural, quote, setting, suggestName } from "../../base/words.js";
import { columnKey, fold, type Grid, rowsOf, type TableCell } from "./grid.js";
import { splitNames } from "./names.js";

type Library = typeof import("@e965/xlsx");

const ROWS_SEARCHED = 50;

/** The sheet that is `wanted`; or the first visible one with all the `columns`, or else with any table. */
export async function readWorkbook(
  bytes: Buffer,
  name: string,
  wanted: string | undefined,
  columns: string[],
): Promise<Grid> {
  const xlsx = await import("@e965/xlsx");
  const archive = readably(name, () => repacked(bytes, name));
  const read = (sheets: number[]): ReturnType<Library["read"]> =>
    readably(name, () =>
      xlsx.read(archive, { sheets, sheetStubs: true, cellDates: true, cellHTML: false, cellNF: true, UTC: true }),
    );
  const { SheetNames: names, Workbook } = read([]);
  const sheetAt = (at: number): Sheet =>
    new Sheet(xlsx, read([at]).Sheets[names[at]] ?? {}, `${name}, sheet ${quote(names[at])}`);
  if (wanted !== undefined) {
    const at = names.findIndex((each) => fold(each) === fold(wanted));
    const sheet = at < 0 ? undefined : sheetAt(at);
    if (sheet && !sheet.isEmpty) return sheet.toGrid();
    const others = names.filter((_, other) => other !== at);
    throw new InputError(`${name} has no sheet ${quote(wanted)} with data. ${suggestName(wanted, others)}`);
  }
  let chosen: { at: number; sheet: Sheet } | undefined;
  for (const at of [...names.keys()].filter((each) => !Workbook?.Sheets?.[each]?.Hidden)) {
    const sheet = sheetAt(at);
    const isRight = sheet.isTable && columns.every((column) => sheet.hasColumn(column));
    if (isRight || (!chosen?.sheet.isTable && sheet.isTable) || (!chosen && !sheet.isEmpty)) chosen = { at, sheet };
    if (isRight) break;
  }
  if (!chosen)
    throw new InputError(`${name} has no visible sheet with data. Name a hidden one with ${setting("sheet")}.`);
  const grid = chosen.sheet.toGrid();
  if (names.length > 1) {
    const others = listOf(names.toSpliced(chosen.at, 1).map(quote));
    grid.notes.push(
      note(`Read the sheet ${quote(names[chosen.at])}, not ${others}; choose another with ${setting("sheet")}.`),
    );
  }
  return grid;
}

function readably<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is a zip file but not a readable .xlsx workbook (${messageOf(error)}). Unpack it, or save it as CSV.`,
    );
  }
}

/** Unpacked within the limit, and packed again without compression, so that the reader meets only a sound archive. */
function repacked(bytes: Buffer, name: string): Uint8Array {
  let unpacked = 0;
  const members = unzipSync(bytes, {
    filter: ({ originalSize }) => {
      unpacked += originalSize;
      enforceLimit("sheetBytes", unpacked, name, "Save the sheet as CSV.");
      return true;
    },
  });
  if (!Object.keys(members).some((path) => /(^|\/)workbook[^/]*\.xml$/i.test(path)))
    throw new Error("it has no workbook");
  // Some programs leave out this list, which the reader wants and can do without.
  members["[Content_Types].xml"] ??= Buffer.from(
    '<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"></Types>',
  );
  return zipSync(members, { level: 0 });
}

/** Only the filled cells are held, so one in a far corner costs nothing until the sheet is chosen. */
class Sheet {
  private readonly rows = new Map<number, Map<number, TableCell>>();
  private readonly unsaved: string[] = [];

  constructor(
    private readonly xlsx: Library,
    private readonly source: WorkSheet,
    private readonly name: string,
  ) {
    for (const address of source["!type"] === "chart" ? [] : Object.keys(source)) {
      if (address.startsWith("!")) continue;
      const cell: CellObject = source[address];
      const { r: row, c: column } = xlsx.utils.decode_cell(address);
      if (cell.f !== undefined && (cell.t === "z" || cell.v === undefined)) this.unsaved.push(address);
      else if (row >= 0 && column >= 0) this.set(row, column, contentOf(cell));
    }
  }

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  get isTable(): boolean {
    return [...this.rows.values()].some(({ size }) => size > 1);
  }

  /** A column given by its number is in any table. */
  hasColumn(name: string): boolean {
    const keys = [...this.rows.values()]
      .slice(0, ROWS_SEARCHED)
      .flatMap((row) => (row.size > 1 ? [...row.values()].map(columnKey) : []));
    return [[name], splitNames(name)].some((parts) =>
      parts.every((part) => /^\d+$/.test(part) || keys.includes(columnKey(part))),
    );
  }

  toGrid(): Grid {
    const corner = { r: 0, c: 0 };
    for (const [row, cells] of this.rows) {
      corner.r = Math.max(corner.r, row);
      for (const column of cells.keys()) corner.c = Math.max(corner.c, column);
    }
    const fix = `It reaches to ${this.xlsx.utils.encode_cell(corner)}: clear any stray cells, and keep only what you need.`;
    enforceLimit("cells", (corner.r + 1) * (corner.c + 1), this.name, fix);
    this.fillMerges(corner.c);
    const filled = [...this.rows].sort(([first], [second]) => first - second);
    const rows = rowsOf(
      filled.map(([, cells]) => Array.from({ length: corner.c + 1 }, (_, column) => cells.get(column) ?? "")),
    );
    // A formula in the last row alone is a total, which is no data.
    const unsaved = this.unsaved.find((address) => this.xlsx.utils.decode_cell(address).r < corner.r);
    if (unsaved) {
      throw new InputError(
        `${this.name} has ${plural(this.unsaved.length, "formula")} without a stored value, as in ${unsaved}. ` +
          "Open the file in a spreadsheet program, and save it.",
      );
    }
    const lines = filled.map(([row]) => row + 1);
    const { source, xlsx } = this;
    const shown = (row: number, column: number): string | undefined => {
      const cell: CellObject | undefined = source[xlsx.utils.encode_cell({ r: lines[row] - 1, c: column })];
      // Without a format of its own, a long number is shown cut short.
      return cell?.z === "General" || cell?.z === "@" || cell?.t === "e" ? undefined : cell?.w?.trim();
    };
    return { rows: { ...rows, shown }, lines, lineName: "sheet row", notes: [] };
  }

  /** A merged label fills its range, in the rows that have other cells. So a merged title stays one cell. */
  private fillMerges(lastColumn: number): void {
    let work = 0;
    for (const { s: start, e: end } of this.source["!merges"] ?? []) {
      const label = this.rows.get(start.r)?.get(start.c);
      if (label === undefined) continue;
      const last = Math.min(end.c, lastColumn);
      work += (end.r - start.r + 1) * (last - start.c + 1);
      enforceLimit("cells", work, `The merged ranges of ${this.name}`, "Unmerge them.");
      for (let row = start.r; row <= end.r; row++) {
        if ((this.rows.get(row)?.size ?? 0) <= (row === start.r ? 1 : 0)) continue;
        for (let column = start.c; column <= last; column++) this.set(row, column, label);
      }
    }
  }

  private set(row: number, column: number, value: TableCell): void {
    if (value !== "") this.rows.set(row, (this.rows.get(row) ?? new Map()).set(column, value));
  }
}

function contentOf({ t: type, v: value }: CellObject): TableCell {
  // An error, such as #DIV/0!, is a gap.
  if (type === "z" || type === "e") return "";
  if (typeof value === "number") return Number.isNaN(value) ? "NaN" : value;
  return value instanceof Date ? (value.toJSON() ?? "") : String(value ?? "").trim();
}
