import { unzipSync } from "fflate";
import { InputError, messageOf } from "../../errors.js";
import { enforceLimit } from "../../limits.js";
import { listOf, quote, setting, suggestName } from "../../words.js";
import { type Cell, filledLength, fold, type Grid } from "./grid.js";

type Sheet = { sheet: string; data: unknown[][] };

export async function readWorkbook(
  bytes: Buffer,
  name: string,
  wanted: string | undefined,
  notes: string[],
): Promise<Grid> {
  const sheets = (await readSheets(bytes, name)).filter(({ data }) => data.length > 0);
  const names = sheets.map(({ sheet }) => sheet);
  const chosen = wanted === undefined ? sheets[0] : sheets.find(({ sheet }) => fold(sheet) === fold(wanted));
  if (!chosen) {
    if (wanted === undefined) return { rows: [], lines: [] };
    throw new InputError(`${name} has no sheet ${quote(wanted)} with data. ${suggestName(wanted, names)}`);
  }
  if (wanted === undefined && sheets.length > 1) {
    notes.push(`Read the first of the sheets ${listOf(names.map(quote))}; choose another with ${setting("sheet")}.`);
  }
  enforceLimit("cells", chosen.data.length * chosen.data[0].length, name, "Keep only the rows and columns you need.");
  const rows = chosen.data.map((row) => row.map(toCell));
  const lines = rows.flatMap((row, index) => (filledLength(row) > 0 ? [index + 1] : []));
  return { rows: lines.map((line) => rows[line - 1]), lines };
}

async function readSheets(bytes: Buffer, name: string): Promise<Sheet[]> {
  try {
    let unpacked = 0;
    unzipSync(bytes, {
      filter: ({ originalSize }) => {
        unpacked += originalSize;
        return false;
      },
    });
    enforceLimit("sheetBytes", unpacked, name, "Save the sheet as CSV.");
    const { default: readExcelFile } = await import("read-excel-file/node");
    return await readExcelFile(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is a zip file but not a readable .xlsx workbook (${messageOf(error)}). Unpack it, or save it as CSV.`,
    );
  }
}

function toCell(value: unknown): Cell {
  if (typeof value === "number") return value;
  return value instanceof Date ? (value.toJSON() ?? "") : String(value ?? "").trim();
}
