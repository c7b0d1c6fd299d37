import { gunzipSync } from "node:zlib";
import { codeOf, InputError, messageOf } from "../../base/errors.js";
import { LIMITS, limitMessage } from "../../base/limits.js";
import type { Message } from "../../base/messages.js";
import { isArff, readArff } from "./arff.js";
import { decodeText, GZIP_SIGNATURE, startsWith } from "./decode.js";
import { readDelimited, readOneColumn } from "./delimited.js";
import { columnKey, type Grid } from "./grid.js";
import { isParquet, readParquet } from "./parquet.js";
import { withUnixLineEnds } from "./text.js";
import { readWorkbook } from "./workbook.js";

export interface GridOptions {
  delimiter?: string;
  sheet?: string;
  /** They choose a workbook's sheet. */
  protectedNames: string[];
  /** Is set if the groups may be all that the file has. */
  mayBeOneColumn?: boolean;
}

const ZIP_SIGNATURE = "504b0304";

/** The format goes by the content, never by the name. */
export async function readGrid(stored: Buffer, name: string, options: GridOptions): Promise<Grid> {
  const bytes = startsWith(stored, GZIP_SIGNATURE) ? unpacked(stored, name) : stored;
  if (startsWith(bytes, ZIP_SIGNATURE)) return readWorkbook(bytes, name, options.sheet, options.protectedNames);
  if (isParquet(bytes)) return readParquet(bytes, name);
  const notes: Message[] = [];
  const text = withUnixLineEnds(decodeText(bytes, name, notes), name);
  const firstLine = columnKey(text.split("\n", 1)[0].replaceAll('"', ""));
  const isOneColumn = options.mayBeOneColumn && options.protectedNames.map(columnKey).includes(firstLine);
  const grid = isOneColumn
    ? readOneColumn(text)
    : isArff(text)
      ? readArff(text, name)
      : await readDelimited(text, name, options.delimiter);
  return { ...grid, notes: [...notes, ...grid.notes] };
}

function unpacked(bytes: Buffer, name: string): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes.most });
  } catch (error) {
    if (codeOf(error) === "ERR_BUFFER_TOO_LARGE")
      throw new InputError(limitMessage("fileBytes", `${name}, unpacked,`, "Keep only the rows and columns you need."));
    throw new InputError(`${name} is a damaged gzip file (${messageOf(error)}). Fetch it again.`);
  }
}
