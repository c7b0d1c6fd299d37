import { type Command, Option } from "commander";
import { DEFAULT_MISSING, DROPS, SCALES } from "../datasets/definition.js";
import { commaList, joinedByCommas, marksByColumn, wholeNumberFrom } from "./flag-values.js";

export function withReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading the file:")
    .option("--protected <column>", "the column that gives each row its group; a,b crosses two", joinedByCommas)
    .option(
      "--features <a,b>",
      "the columns to measure distance on (default: the other numbers and categories)",
      commaList,
    )
    .option("--vectors <file>", "in place of features: a .npy or CSV with a vector for each data row")
    .option("--distances <file>", "or a .npy or CSV of the rows' distances, square or in SciPy's condensed form")
    .option("--similarities <file>", "or the same of their similarities, which must not be negative")
    .option("--exclude <a,b>", "columns to leave out of the features", commaList)
    .option("--categorical <a,b>", "columns to use as categories, whatever they hold", commaList)
    .addOption(
      new Option(
        "--scale <how>",
        "clipped standardises numbers and limits them to ±3 (default; for vectors, none)",
      ).choices(SCALES),
    )
    .option("--id <column>", "the column that names the rows in the output")
    .option("--classes <column>", "a column of true classes, to score the clusters against; it is no feature")
    .option("--bins <edges>", "cut a numeric protected column at these edges, such as 30,50", commaList)
    .option(
      "--min-group <rows>",
      "pool smaller groups into one, with no bounds if it is still smaller; 1 pools nothing",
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
    .addOption(
      new Option("--drop <rule>", "drop a row for a gap in its group (default), in a used column, or in any").choices(
        DROPS,
      ),
    )
    .option("--header", "the first row names the columns (default: judged from the file)")
    .option("--no-header", "the first row is data")
    .option("--columns <a,b>", "names for all the columns", commaList)
    .option("--delimiter <character>", "what separates fields, or tab or space")
    .option("--encoding <name>", "of text that is not UTF-8 and has no byte-order mark, such as windows-1252")
    .option("--decimal <mark>", "the decimal mark: . or ,")
    .option("--sheet <name>", "the sheet of a workbook");
}
