import type { Command } from "commander";
import { InputError } from "../base/errors.js";
import { DEFAULT_MISSING, type Definition, definitionSchema, type Scale } from "../datasets/definition.js";
import { describeProblem, validate } from "../experiment/config/problems.js";
import { commaList, joinedByCommas, marksByColumn, wholeNumberFrom } from "./flag-values.js";

export interface ReadingFlags {
  protected?: string;
  vectors?: string;
  distances?: string;
  similarities?: string;
  exclude?: string[];
  categorical?: string[];
  id?: string;
  classes?: string;
  delta?: string;
  scale: Scale;
  features?: string[];
  alpha?: string;
  balance?: string;
  bins?: string[];
  minGroup?: number;
  missing?: string[];
  missingIn?: Record<string, string[]>;
  header?: boolean;
  columns?: string[];
  delimiter?: string;
  decimal?: string;
  sheet?: string;
}

export function withReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file:")
    .option("--protected <column>", "the column that gives each row its group; a,b crosses two", joinedByCommas)
    .option("--features <a,b>", "the columns to measure distance on (default: the other numeric ones)", commaList)
    .option("--vectors <file>", "in place of features: a .npy or CSV with a vector for each data row")
    .option("--distances <file>", "or a .npy or CSV of the rows' distances, square or in SciPy's condensed form")
    .option("--similarities <file>", "or the same of their similarities, which must not be negative")
    .option("--exclude <a,b>", "columns to leave out of the features", commaList)
    .option("--categorical <a,b>", "columns to one-hot encode, as further features", commaList)
    .option("--id <column>", "the column that names the rows in the output")
    .option("--classes <column>", "a column of true classes, to score the clusters against; it is no feature")
    .option("--bins <edges>", "cut a numeric protected column at these edges, such as 30,50", commaList)
    .option(
      "--min-group <rows>",
      "pool smaller groups into one, with no bounds if it is still smaller",
      wholeNumberFrom(1),
    )
    .option(
      "--missing <a,b>",
      `marks of a missing value in every column, in place of ${DEFAULT_MISSING.join(" ")}`,
      commaList,
    )
    .option(
      "--missing-in <column=mark>",
      "a further mark of a missing value in one column; may be repeated",
      marksByColumn,
    )
    .option("--header", "the first row names the columns (default: judged from the file)")
    .option("--no-header", "the first row is data")
    .option("--columns <a,b>", "names for all the columns", commaList)
    .option("--delimiter <character>", "what separates fields, or tab or space")
    .option("--decimal <mark>", "the decimal mark: . or ,")
    .option("--sheet <name>", "the sheet of a workbook");
}

/** The flags say what a config's definition would, and are checked by the same schema. */
export function definitionFrom(file: string, flags: ReadingFlags): Definition {
  const { features, exclude, categorical, id, scale, alpha, balance, delta, header, columns, decimal, sheet } = flags;
  const outcome = validate(definitionSchema, {
    name: "input",
    file,
    features,
    exclude,
    categorical,
    id,
    scale,
    alpha,
    balance,
    delta,
    header,
    columns,
    decimal,
    sheet,
    protected: { column: flags.protected ?? "", bins: flags.bins?.map(Number) },
    vectors: flags.vectors,
    distances: flags.distances,
    similarities: flags.similarities,
    classes: flags.classes,
    min_group: flags.minGroup,
    missing: flags.missing,
    missing_in: flags.missingIn,
    delimiter: flags.delimiter?.replace(/^(tab|\\t)$/, "\t").replace(/^space$/, " "),
  });
  if ("value" in outcome) return { ...outcome.value, ...(!flags.protected && { protected: [] }) };
  const [problem] = outcome.problems;
  throw new InputError(
    `--${describeProblem({ ...problem, path: problem.path.filter((part) => typeof part === "string").slice(-1) }, "protected")}`,
  );
}
