import { piecesOf, textOf } from "../../base/text.js";
import { isArff, readArff } from "./arff.js";
import { readDelimited, readOneColumn } from "./delimited.js";
import { columnKey, type Grid } from "./grid.js";
import { isParquet, readParquet } from "./parquet.js";
import { refuseOtherFormats, startsWith, unpacked } from "./signatures.js";
import { readWorkbook } from "./workbook.js";

export interface GridOptions {
  delimiter?: string;
  encoding?: string;
  sheet?: string;
  /** They choose a workbook's sheet. */
  protectedNames: string[];
  /** Is set if the groups may be all that the file has. */
  mayBeOneColumn?: boolean;
}

const ZIP_SIGNATURE = "504b0304";

export async function readGrid(stored: Buffer, name: string, options: GridOptions): Promise<Grid> {
  const bytes = unpacked(stored, name, "fileBytes");
  refuseOtherFormats(bytes, name);
  if (startsWith(bytes, ZIP_SIGNATURE)) return readWorkbook(bytes, name, options.sheet, options.protectedNames);
  if (isParquet(bytes)) return readParquet(bytes, name);
  const file = { name, bytes, encoding: options.encoding };
  const [head = ""] = piecesOf(file);
  const firstLine = columnKey(head.split("\n", 1)[0].replaceAll('"', ""));
  if (options.mayBeOneColumn && options.protectedNames.map(columnKey).includes(firstLine)) return readOneColumn(file);
  return isArff(head) ? readArff(textOf(file), name) : readDelimited(file, options.delimiter);
}
