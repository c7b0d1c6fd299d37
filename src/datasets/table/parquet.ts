import { brotliDecompressSync, gunzipSync } from "node:zlib";
import type { ColumnChunk, ColumnData, Compressors, FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { totalOf } from "../../base/arrays.js";
import { InputError, messageOf } from "../../base/errors.js";
import { enforceLimit, FIX_TABLE_SIZE } from "../../base/limits.js";
import { note } from "../../base/messages.js";
import { listOf, quote } from "../../base/words.js";
import type { Grid, ListColumn, Lists, TableCell } from "./grid.js";
import { converterFor, TIMESTAMP_PARSERS, withRawDecimals } from "./parquet-values.js";

/** A CSV's first name may be PAR1 too, but no page's header follows that. */
export function isParquet(bytes: Buffer): boolean {
  return bytes.toString("latin1", 0, 5) === "PAR1\x15";
}

export function readParquet(bytes: Buffer, name: string): Promise<Grid> {
  return decoding(name, () => gridOf(new Uint8Array(bytes).buffer, name));
}

async function decoding<Result>(name: string, step: () => Promise<Result>): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name} is a Parquet file that cannot be read (${messageOf(error)}). Check that it is whole, and save it again ` +
        "with Snappy, gzip or Zstandard, or as CSV.",
    );
  }
}

async function gridOf(file: ArrayBuffer, name: string): Promise<Grid> {
  const { parquetMetadata, parquetSchema } = await import("hyparquet");
  const { columnTypesOf } = await import("./parquet-types.js");
  const metadata = parquetMetadata(file, { geoparquet: false });
  const fields = parquetSchema(metadata).children;
  const isFlat = ({ element, children }: (typeof fields)[number]): boolean =>
    children.length === 0 && element.repetition_type !== "REPEATED";
  const flat = fields.filter(isFlat).map(({ element }) => element);
  const nested = fields.filter((field) => !isFlat(field)).map(({ element }) => element.name);
  const lists = fields.flatMap((field) => listColumnOf(field, file, metadata, name) ?? []);
  const others = nested.filter((column) => !lists.some((list) => list.name === column));
  const count = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
  enforceLimit("rows", count, name, FIX_TABLE_SIZE);
  enforceLimit("cells", count * flat.length, name, FIX_TABLE_SIZE);
  const chunks = metadata.row_groups.map(({ columns }) =>
    columns.filter(
      (chunk) => chunk.meta_data?.path_in_schema.length === 1 && !nested.includes(chunk.meta_data.path_in_schema[0]),
    ),
  );
  const size = chunks.flat().reduce((total, chunk) => total + Number(chunk.meta_data?.total_uncompressed_size), 0);
  enforceLimit("fileBytes", size, `${name}, unpacked`, FIX_TABLE_SIZE);

  const compressors = await boundedCompressors(name);
  const columns: { element: SchemaElement; cells: TableCell[] }[] = [];
  const failures = new Map<string, string>();
  for (const [at, element] of flat.entries()) {
    try {
      const own = metadataOfColumn(
        metadata,
        element,
        chunks.map((group) => group[at]),
      );
      columns.push({ element, cells: await readColumn(file, own, converterFor(element), count, compressors) });
    } catch (error) {
      if (error instanceof InputError) throw error;
      failures.set(element.name, messageOf(error));
    }
  }
  if (columns.length === 0 && failures.size > 0) throw new Error([...failures.values()][0]);

  const names = columns.map(({ element }) => element.name.trim());
  const types = columnTypesOf(
    columns.map(({ element }) => element),
    metadata,
  );
  const times = types.flatMap(({ timeUnit }, at) => (timeUnit ? `${quote(names[at])} (${timeUnit})` : []));
  return {
    rows: {
      count: count + 1,
      lengthOf: () => names.length,
      cell: (row, column) => (row === 0 ? names[column] : columns[column]?.cells[row - 1]) ?? "",
    },
    lines: Array.from({ length: count + 1 }, (_, row) => row),
    lineName: "row",
    declared: types.map(({ declared }) => declared),
    unread: new Map([...others.map((column) => [column, "lists or records"] as const), ...failures]),
    lists,
    timeColumns: [...types.keys()].filter((column) => types[column].timeUnit),
    notes: times.length > 0 ? [note(`These columns hold times: ${listOf(times)}.`)] : [],
  };
}

/** Describes the field if each of its values is one list of plain numbers. */
function listColumnOf(
  field: SchemaTree,
  file: ArrayBuffer,
  metadata: FileMetaData,
  name: string,
): ListColumn | undefined {
  const [repeated] = field.children;
  const isList = field.element.converted_type === "LIST" || field.element.logical_type?.type === "LIST";
  const { type, logical_type: logical } = ((isList && repeated?.children[0]) || repeated || field).element;
  const hasFractions = type === "FLOAT" || type === "DOUBLE" || logical?.type === "FLOAT16";
  const isWhole = (type === "INT32" || type === "INT64") && (!logical || logical.type === "INTEGER");
  if (!isList || repeated?.children.length > 1 || !(hasFractions || isWhole)) return undefined;
  const column = field.element.name;
  const read = async (): Promise<Lists> => {
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.map((chunk) => chunk.meta_data));
    const cells = totalOf(chunks.map((chunk) => (chunk?.path_in_schema[0] === column ? Number(chunk.num_values) : 0)));
    enforceLimit("cells", cells, `The column ${quote(column)} of ${name}`, "Reduce the dimensions, or take a sample.");
    const { parquetReadObjects } = await import("hyparquet");
    const rows = await parquetReadObjects({
      file,
      metadata,
      columns: [column],
      compressors: await boundedCompressors(name),
    });
    return rows.map((row) => row[column] ?? null);
  };
  return { name: column, hasFractions, read: () => decoding(name, read) };
}

/** Describes the file as if it had this column alone, so that the time to read a column does not grow with their number. */
function metadataOfColumn(metadata: FileMetaData, element: SchemaElement, chunks: ColumnChunk[]): FileMetaData {
  return {
    ...metadata,
    schema: [{ ...metadata.schema[0], num_children: 1 }, withRawDecimals(element)],
    row_groups: metadata.row_groups.map((group, at) => ({ ...group, columns: [chunks[at]] })),
  };
}

async function readColumn(
  file: ArrayBuffer,
  metadata: FileMetaData,
  convert: (value: unknown) => TableCell,
  count: number,
  compressors: Compressors,
): Promise<TableCell[]> {
  const { parquetRead } = await import("hyparquet");
  const pieces: ColumnData[] = [];
  const options = { file, metadata, compressors, parsers: TIMESTAMP_PARSERS, utf8: false };
  await parquetRead({ ...options, columns: [metadata.schema[1].name], onChunk: (piece) => pieces.push(piece) });
  const cells = new Array<TableCell>(count);
  for (const { columnData, rowStart } of pieces) {
    for (let at = 0; at < columnData.length; at++) {
      const value = columnData[at];
      cells[rowStart + at] = value === null || value === undefined ? "" : convert(value);
    }
  }
  return cells;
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
