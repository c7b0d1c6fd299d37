// Finds what each Parquet column holds, from its type and from the metadata that pandas and Arrow add to a file.
import { Type, tableFromIPC } from "@uwdata/flechette";
import type { FileMetaData, SchemaElement } from "hyparquet";
import { z } from "zod";
import type { Declared } from "./grid.js";
import { decimalScaleOf } from "./parquet-values.js";

export interface ColumnType {
  declared?: Declared;
  /** What the integers count, in a column of durations, periods or times of day. */
  timeUnit?: string;
}

/** What pandas says of a frame that it wrote. An index that is only a range is an object here, and has no column. */
const pandasSchema = z.object({
  index_columns: z.array(z.unknown()),
  columns: z.array(z.object({ field_name: z.unknown(), pandas_type: z.unknown(), numpy_type: z.unknown().optional() })),
});

/** A string, or one of the words that Python writes for a number that JSON does not allow. */
const STRING_OR_NON_FINITE = /("[^"\\]*(?:\\.[^"\\]*)*")|NaN|-?Infinity/g;
const DURATION_UNITS = ["seconds", "milliseconds", "microseconds", "nanoseconds"];
const TIME_UNITS: Record<string, string> = { MILLIS: "milliseconds", MICROS: "microseconds", NANOS: "nanoseconds" };

export function columnTypesOf(elements: SchemaElement[], metadata: FileMetaData): ColumnType[] {
  const entry = (name: string): string => metadata.key_value_metadata?.find(({ key }) => key === name)?.value ?? "";
  const pandas = pandasMetadataOf(entry("pandas"));
  const pandasColumns = new Map(pandas?.columns.map((column) => [column.field_name, column]));
  const durationUnits = durationUnitsOf(entry("ARROW:schema"));
  return elements.map((element) => {
    const { name, type, logical_type: logical } = element;
    if (pandas?.index_columns.includes(name)) return { declared: "index" };
    const { pandas_type: pandasType, numpy_type: numpyType } = pandasColumns.get(name) ?? {};
    const period = /^period\[.+\]$/.test(String(numpyType)) ? `steps of ${numpyType} since 1970` : undefined;
    const timeUnit = durationUnits.get(name) ?? period ?? timeOfDayUnitOf(element);
    const isText = type?.endsWith("BYTE_ARRAY") && decimalScaleOf(element) === undefined && logical?.type !== "FLOAT16";
    return isText || timeUnit || pandasType === "categorical" ? { declared: "category", timeUnit } : {};
  });
}

/** Parquet has no type for a duration. Only the Arrow schema that pandas, Polars and R add says which integers are one. */
function durationUnitsOf(base64Schema: string): Map<string, string> {
  try {
    const { fields } = tableFromIPC(new Uint8Array(Buffer.from(base64Schema, "base64"))).schema;
    return new Map(
      fields.flatMap(({ name, type }) => (type.typeId === Type.Duration ? [[name, DURATION_UNITS[type.unit]]] : [])),
    );
  } catch {
    return new Map();
  }
}

function timeOfDayUnitOf({ logical_type: logical, converted_type: converted }: SchemaElement): string | undefined {
  return TIME_UNITS[logical?.type === "TIME" ? logical.unit : (converted?.replace("TIME_", "") ?? "")];
}

/** The columns can be read without this metadata, so it is ignored if it is not JSON. */
function pandasMetadataOf(text: string): z.infer<typeof pandasSchema> | undefined {
  try {
    return pandasSchema.safeParse(JSON.parse(text.replace(STRING_OR_NON_FINITE, (_, quoted) => quoted ?? "null"))).data;
  } catch {
    return undefined;
  }
}
