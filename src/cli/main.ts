#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { DEFAULT_MISSING, SCALES } from "../datasets/definition.js";
import { codeOf, InputError, SystemError } from "../errors.js";
import { packageVersion } from "../experiment/provenance.js";
import { SEARCHES } from "../fairlets/decompose.js";
import { LINKED_OBJECTIVES } from "../trees/objectives.js";
import { cluster } from "./cluster.js";
import { fetchData } from "./data.js";
import { say } from "./progress.js";
import { report } from "./report.js";
import { reproduce, run } from "./run.js";

function wholeNumberFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} up.`);
  };
}

function folder(text: string): string {
  if (text === "") throw new InvalidArgumentError("It must name a folder.");
  return text;
}

function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

/** Items between commas; one that holds a comma goes in double quotes. */
function commaList(text: string, earlier: string[] = []): string[] {
  const items = Array.from(text.matchAll(/\s*"([^"]*)"\s*|[^,]+/g), ([whole, quoted]) => quoted ?? whole.trim());
  return [...earlier, ...items.filter((item) => item !== "")];
}

function withFolders(command: Command): Command {
  return command
    .option("--results <dir>", "where records and tables go", folder, "results")
    .option("--reports <dir>", "where pages go", folder, "reports")
    .option("--workers <n>", "trials at a time (default: as many as cores and memory allow)", wholeNumberFrom(1));
}

function withRunOptions(command: Command): Command {
  return withFolders(command)
    .option("--set <key=value>", "override a key of the config, such as sizes=400,800; repeatable", repeated)
    .option("--dry-run", "count the trials and estimate their time, and run nothing")
    .option("--force", "recompute trials that are stored already")
    .option("--synthetic", "use generated stand-ins for the UCI files")
    .addOption(new Option("--executor <name>", "where trials run").choices(["local", "slurm"]).default("local"))
    .optionsGroup("With --executor slurm:")
    .option("--partition <name>", "the partition")
    .option("--time <limit>", "each task's time limit, as sbatch takes it")
    .option("--memory <size>", "each task's memory, such as 4G")
    .option("--tasks <n>", "how many array tasks share the trials", wholeNumberFrom(1))
    .option("--sbatch-option <option>", "one more option for sbatch, such as --account=lab; repeatable", repeated);
}

const program = new Command("fairhc")
  .description("Fair hierarchical clustering (Ahmadian et al., NeurIPS 2020): reproduce it, sweep it, use it.")
  .version(packageVersion())
  .exitOverride();

withRunOptions(
  program
    .command("reproduce")
    .description("run the paper's whole evaluation and compare it with the published figures")
    .addOption(
      new Option("--require-data", "fail, and use no stand-ins, without the UCI files").conflicts("synthetic"),
    ),
).action(reproduce);

withRunOptions(program.command("run").description("run experiments").argument("<config...>", "YAML files")).action(
  (paths, options) => run(paths, options),
);

withFolders(
  program
    .command("report")
    .description("rebuild tables and pages from stored records")
    .argument("[config...]", "default: every stored experiment"),
).action(report);

program.command("data").description("fetch and verify the UCI files").action(fetchData);

program
  .command("cluster")
  .description("build a fair tree of your own data")
  .argument("<file>", "CSV, TSV or xlsx")
  .requiredOption("--protected <column>", "the column that gives each row its colour; a,b crosses two")
  .requiredOption("--out <dir>", "where the tree, the assignments and the report go", folder)
  .option("--features <a,b>", "the columns to measure distance on (default: the other numeric ones)", commaList)
  .addOption(
    new Option("--alpha <share>", "the largest share of one colour in a cluster, such as 0.75 or 3/4").conflicts(
      "balance",
    ),
  )
  .option("--balance <b:r>", "the same for two colours, as a ratio such as 1:3")
  .addOption(new Option("--no-fairness", "plain average linkage").conflicts(["alpha", "balance"]))
  .option("--clusters <k>", "how many clusters assignments.csv has (default: up to 10)", wholeNumberFrom(1))
  .addOption(new Option("--scale <how>", "standard gives each feature unit variance").choices(SCALES).default("none"))
  .addOption(
    new Option("--objective <name>", "link by distance or by similarity").choices(LINKED_OBJECTIVES).default("value"),
  )
  .addOption(
    new Option("--search <name>", "random is the paper's search for fairlets").choices(SEARCHES).default("guided"),
  )
  .option("--seed <s>", "the search's seed", wholeNumberFrom(0), 0)
  .optionsGroup("Reading the file:")
  .option("--bins <edges>", "cut a numeric protected column at these edges, such as 30,50", commaList)
  .option("--missing <marks>", `marks of a missing value (default: ${DEFAULT_MISSING.join(",")})`, commaList)
  .option("--header", "the first row names the columns (default: judged from the file)")
  .option("--no-header", "the first row is data")
  .option("--columns <a,b>", "names for all the columns", commaList)
  .option("--delimiter <character>", "what separates fields, or tab")
  .option("--decimal <mark>", "the decimal mark: . or ,")
  .option("--sheet <name>", "the sheet of a workbook")
  .action(cluster);

// A reader that has seen enough, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof InputError || error instanceof SystemError) {
    say(`fairhc: ${error.message}`);
    process.exitCode = error instanceof InputError ? 2 : 1;
  } else throw error;
}
