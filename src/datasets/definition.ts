import { z } from "zod";
import { InputError } from "../base/errors.js";
import { LIMITS, limitMessage } from "../base/limits.js";
import { rangeOf } from "../base/ranges.js";
import { setting } from "../base/words.js";
import { parseAlpha, parseBalance, parseDelta } from "../fairlets/constraint.js";
import { ARRAY_KINDS } from "./arrays/array.js";
import { DECIMAL_MARKS } from "./table/numbers.js";

export const SCALES = ["clipped", "standard", "none"] as const;
export type Scale = (typeof SCALES)[number];

/** A row is dropped for a gap in its group, in any used column, or in any column at all. */
export const DROPS = ["group", "used", "any"] as const;

export const DEFAULT_MISSING = ["?", "NA", "N/A", "#N/A", "NaN", "null", "."];

/** YAML reads an unquoted 2019 or true as a number or a boolean; as a name or a label it is text. */
export const label = z.union([z.string(), z.number(), z.boolean()], { error: "must be text" }).transform(String);

/** Text or a number that `parse` accepts; its error becomes the key's. */
function parsedBy<Parsed>(parse: (written: string | number) => Parsed): z.ZodType<Parsed, string | number> {
  return z.union([z.string(), z.number()], { error: "must be text or a number" }).transform((written, context) => {
    try {
      return parse(written);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message, params: { namesItsKey: true } });
      return z.NEVER;
    }
  });
}

export const alphaSchema = parsedBy((written) => (written === "default" ? undefined : parseAlpha(written)));
export const balanceSchema = parsedBy(parseBalance);
export const deltaSchema = parsedBy(parseDelta);

const attributeSchema = z
  .strictObject({
    column: label,
    groups: z.record(z.string(), z.array(label).min(1)).optional().describe("Groups, each with the values it covers"),
    otherwise: label.optional().describe("The group of values that no group lists"),
    bins: z
      .union([z.array(z.number()).min(1), rangeOf(z.number())])
      .refine((edges) => edges.every((edge, at) => at === 0 || edge > edges[at - 1]), "must rise from edge to edge")
      .optional()
      .describe("Edges that cut a numeric column into groups"),
    closed: z.enum(["right", "left"]).optional().describe("right (default): a value on an edge goes to the bin below"),
  })
  .refine(({ groups, bins }) => !(groups && bins), "takes groups or bins, not both")
  .refine(({ groups, otherwise }) => groups || otherwise === undefined, "takes otherwise only with groups")
  .refine(({ bins, closed }) => bins || closed === undefined, "takes closed only with bins");

export type Attribute = z.output<typeof attributeSchema>;

const anyAttribute = z.union([label.transform((column): Attribute => ({ column })), attributeSchema]);

export const definitionSchema = z
  .strictObject({
    name: label.pipe(z.string().trim().min(1).max(200)),
    file: z.string().min(1).describe("Delimited text, ARFF, xlsx or Parquet, relative to the config"),
    vectors: z
      .string()
      .min(1)
      .optional()
      .describe("In place of features: a .npy or CSV with a vector for each data row"),
    distances: z.string().min(1).optional().describe("Or a .npy or CSV of the rows' distances, square or condensed"),
    similarities: z
      .string()
      .min(1)
      .optional()
      .describe("Or the same of their similarities, which must not be negative"),
    protected: z
      .union([anyAttribute.transform((one) => [one]), z.array(anyAttribute).min(1)])
      .describe("What gives a row its group; a list is crossed"),
    features: z
      .array(label)
      .min(1)
      .max(LIMITS.features.most, limitMessage("features", "The list", "Reduce the dimensions first."))
      .optional()
      .describe("Default: the numbers and categories that no other key names"),
    exclude: z.array(label).optional().describe("Columns that are no features"),
    categorical: z.array(label).optional().describe("Columns to use as categories, whatever they hold"),
    id: label.optional().describe("A column that names the rows, and is no feature"),
    classes: label.optional().describe("A column of true classes, which is no feature and only scores the clusters"),
    scale: z.enum(SCALES).optional().describe("Default: clipped, or none for vectors"),
    alpha: alphaSchema.optional(),
    balance: balanceSchema.optional(),
    delta: deltaSchema.optional(),
    min_group: z
      .number()
      .int()
      .min(1)
      .optional()
      .describe("Pool the groups with fewer rows into one, which has no bounds if it is still smaller"),
    missing: z.array(label).optional().describe("Marks of a missing value, besides an empty cell"),
    missing_in: z
      .record(z.string(), z.union([label.transform((one) => [one]), z.array(label)]))
      .optional()
      .describe("For single columns, further marks of a missing value"),
    drop: z
      .enum(DROPS)
      .optional()
      .describe("Drop a row for a gap in its group (default), a used column, or any column"),
    header: z.boolean().optional(),
    columns: z.array(label).optional().describe("Names for the file's columns"),
    delimiter: z
      .string()
      .regex(/^[^"\r\n]$/, "must be one character")
      .optional(),
    encoding: z.string().optional().describe("Of text without a byte-order mark, such as windows-1250. Default: utf-8"),
    decimal: z.enum(DECIMAL_MARKS).optional(),
    sheet: label.optional(),
  })
  .refine(({ alpha, balance }) => !(alpha && balance), "takes alpha or balance, not both")
  .refine(
    ({ alpha, balance, delta }) => !(delta && (alpha || balance)),
    "takes delta in place of alpha or balance, not beside one",
  )
  .superRefine((definition, context) => {
    const [kind, other] = ARRAY_KINDS.filter((key) => definition[key] !== undefined);
    if (!kind) return;
    const refuse = (rival: string, reason: string): void =>
      context.addIssue({
        code: "custom",
        path: [kind],
        message: `cannot be combined with ${rival}, because ${reason}`,
      });
    const columns = (["features", "categorical"] as const).find((key) => definition[key]);
    if (other) refuse(setting(other), "only one file can say where the rows lie. Give one of them");
    else if (columns) refuse(setting(columns), `the ${kind} take the place of the table's features. Give one of them`);
    else if (kind !== "vectors" && definition.scale && definition.scale !== "none")
      refuse(
        `${definition.scale} for ${setting("scale")}`,
        "a matrix has no features to scale. Scale them before you compute it",
      );
  });

export type Definition = z.output<typeof definitionSchema>;
