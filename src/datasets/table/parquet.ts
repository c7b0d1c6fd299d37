import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { Compressors, DecodedArray, FileMetaData, SchemaElement } from "hyparquet";
import { z } from "zod";
import { InputError, messageOf } from "../../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { listOf, quote } from "../../base/words.js";
import type { Cell, Declared, Grid } from "./grid.js";

/** What pandas says of a frame that it wrote. An index that is only a range is an object here, and has no column. */
const pandasSchema = z.object({
  index_columns: z.array(z.unknown()),
  columns: z.array(z.object({ field_name: z.unknown(), pandas_type: z.unknown() })),
});

/** A CSV's first name may be PAR1 too, but no page's header follows that. */
export function isParquet(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 5) === "PAR1\x15";
}

export async function readParquet(bytes: Buffer, name: string): Promise<Grid> {
  try {
    return await gridOf(new Uint8Array(bytes).buffer, name);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is a Parquet file that cannot be read (${messageOf(error)}). Check that it is whole, and save it again ` +
        "with Snappy, gzip or Zstandard, or as CSV.",
    );
  }
}

async function gridOf(file: ArrayBuffer, name: string): Promise<Grid> {
  const { parquetMetadata, parquetRead, parquetSchema } = await import("hyparquet");
  const metadata = parquetMetadata(file);
  const fields = parquetSchema(metadata).children;
  const isFlat = ({ element, children }: (typeof fields)[number]): boolean =>
    children.length === 0 && element.repetition_type !== "REPEATED";
  const elements = fields.filter(isFlat).map(({ element }) => element);
  const names = elements.map((element) => element.name);
  const count = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  enforceLimit("rows", count, name, FIX_TABLE_SIZE);
  enforceLimit("cells", count * names.length, name, FIX_TABLE_SIZE);
  const chunks = metadata.row_groups.flatMap((group) => group.columns.flatMap((chunk) => chunk.meta_data ?? []));
  const size = chunks
    .filter((chunk) => chunk.path_in_schema.length === 1)
    .reduce((total, chunk) => total + Number(chunk.total_uncompressed_size), 0);
  enforceLimit("fileBytes", size, `${name}, unpacked`, FIX_TABLE_SIZE);

  const pieces: { columnName: string; columnData: DecodedArray; rowStart: number }[] = [];
  const compressors = await boundedCompressors(name);
  await parquetRead({ file, metadata, compressors, columns: names, onChunk: (piece) => pieces.push(piece) });
  const values = new Map(names.map((column) => [column, new Array<unknown>(count)]));
  for (const { columnName, columnData, rowStart } of pieces) {
    const column = values.get(columnName) ?? [];
    for (let at = 0; at < columnData.length; at++) column[rowStart + at] = columnData[at];
  }
  const columns = names.map((column) => values.get(column) ?? []);
  const nested = fields.filter((field) => !isFlat(field)).map(({ element }) => quote(element.name));
  return {
    rows: {
      count: count + 1,
      lengthOf: () => names.length,
      cell: (row, column) => cellOf(row === 0 ? names[column] : columns[column]?.[row - 1]),
    },
    lines: Array.from({ length: count + 1 }, (_, row) => row),
    lineName: "row",
    declared: declarationsOf(elements, metadata),
    notes: nested.length > 0 ? [note(`Did not read the columns of lists or records: ${listOf(nested)}.`)] : [],
  };
}

/** Each page states its own size, which need not agree with the file's footer. So the pages are counted as well. */
async function boundedCompressors(name: string): Promise<Compressors> {
  const [{ snappyUncompress }, zstd] = await Promise.all([import("hyparquet"), import("fzstd")]);
  let unpacked = 0;
  const bounded =
    (unpack: (page: Uint8Array, size: number) => Uint8Array) =>
    (page: Uint8Array, size: number): Uint8Array => {
      unpacked += size;
      enforceLimit("fileBytes", unpacked, `${name}, unpacked`, FIX_TABLE_SIZE);
      return size === 0 ? new Uint8Array() : unpack(page, size);
    };
  return {
    SNAPPY: bounded((page, size) => {
      const output = new Uint8Array(size);
      snappyUncompress(page, output);
      return output;
    }),
    GZIP: bounded((page, size) => new Uint8Array(gunzipSync(page, { maxOutputLength: size }))),
    BROTLI: bounded((page, size) => new Uint8Array(brotliDecompressSync(page, { maxOutputLength: size }))),
    ZSTD: bounded((page, size) => zstd.decompress(page, new Uint8Array(size))),
  };
}

function declarationsOf(elements: SchemaElement[], metadata: FileMetaData): (Declared | undefined)[] {
  const written = metadata.key_value_metadata?.find(({ key }) => key === "pandas")?.value;
  const pandas = pandasSchema.safeParse(JSON.parse(written ?? "null")).data;
  const categorical = pandas?.columns
    .filter((each) => each.pandas_type === "categorical")
    .map((each) => each.field_name);
  return elements.map(({ name, converted_type: converted, logical_type: logical, type }) => {
    if (pandas?.index_columns.includes(name)) return "index";
    const isText = type === "BYTE_ARRAY" && converted !== "DECIMAL";
    return isText || logical?.type === "TIME" || categorical?.includes(name) ? "category" : undefined;
  });
}

function cellOf(value: unknown): Cell {
  if (typeof value === "number") return Number.isNaN(value) ? "" : value;
  // A long id keeps all its digits.
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (value instanceof Date) return value.toJSON() ?? "";
  return typeof value === "object" && value !== null ? "(not text)" : String(value ?? "").trim();
}
