import { Command, Option } from "commander";
import { packageVersion } from "../experiment/store/provenance.js";
import { addAuditCommand } from "./audit-command.js";
import { addClusterCommand } from "./cluster-command.js";
import { folder, repeated, wholeNumberFrom } from "./flag-values.js";

function withFolders(command: Command): Command {
  return command
    .option("--results <dir>", "where records and tables go", folder, "results")
    .option("--reports <dir>", "where pages go", folder, "reports")
    .option("--workers <n>", "trials at a time (default: as many as cores and memory allow)", wholeNumberFrom(1));
}

function withConfigOptions(command: Command): Command {
  return command
    .option(
      "--set <key=value>",
      "override a key of the config, such as sizes=400,800 or sweep.lam=1; repeatable",
      repeated,
    )
    .option("--allow-code", "run the commands and modules that a config lists under methods")
    .option("--synthetic", "use generated stand-ins for the UCI files");
}

function withRunOptions(command: Command): Command {
  return withConfigOptions(withFolders(command))
    .option("--dry-run", "count the trials and estimate their time, and run nothing")
    .option("--force", "recompute trials that are stored already, and say which numbers that changes")
    .addOption(
      new Option("--check", "recompute the stored trials, list the numbers that differ, and write nothing").conflicts([
        "force",
        "dryRun",
        "executor",
      ]),
    )
    .addOption(new Option("--executor <name>", "where trials run").choices(["local", "slurm"]).default("local"))
    .optionsGroup("With --executor slurm:")
    .option("--partition <name>", "the partition")
    .option("--time <limit>", "each task's time limit, as sbatch takes it")
    .option("--memory <size>", "each task's memory, such as 4G")
    .option("--tasks <n>", "how many array tasks share the trials", wholeNumberFrom(1))
    .option("--sbatch-option <option>", "one more option for sbatch, such as --account=lab; repeatable", repeated);
}

/** Each command loads its code, and the libraries behind that, only when it runs. */
export function createProgram(): Command {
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
  ).action(async (options) => (await import("./run.js")).reproduce(options));

  withRunOptions(program.command("run").description("run experiments").argument("<config...>", "YAML files")).action(
    async (paths, options) => (await import("./run.js")).run(paths, options),
  );

  withFolders(
    program
      .command("report")
      .description("rebuild tables and pages from stored records")
      .argument("[config...]", "default: every stored experiment"),
  ).action(async (paths, options) => (await import("./report.js")).report(paths, options));

  withConfigOptions(
    program
      .command("export")
      .description("write each trial's sample, fairlets and tree, to inspect or to debug a method on")
      .argument("<config>", "a YAML file")
      .requiredOption("--out <dir>", "where the trials' folders go", folder)
      .option("--results <dir>", "the records to check the scores against", folder, "results"),
  ).action(async (path, options) => (await import("./export.js")).exportTrials(path, options));

  program
    .command("data")
    .description("fetch and verify the UCI files")
    .action(async () => (await import("./data.js")).fetchData());

  addClusterCommand(program);
  addAuditCommand(program);
  return program;
}
