import { type Command, Option } from "commander";
import { DEFAULTS } from "../methods/defaults.js";
import { GENERAL_TREES, namesOf } from "../methods/list.js";
import { distanceOption, withConstraintFlags } from "./cluster-command.js";
import { folder, wholeNumberFrom } from "./flag-values.js";
import { withReadingFlags } from "./reading-flags.js";

export function addAuditCommand(program: Command): void {
  const command = program
    .command("audit")
    .description("say how fair any tool's tree or clusters are")
    .argument("<file>", "the data that was clustered, as for cluster; - for standard input")
    .addOption(
      new Option(
        "--linkage <file>",
        "a linkage matrix over the file's rows, from SciPy, scikit-learn, R or MATLAB",
      ).conflicts(["labels", "labelsFile"]),
    )
    .option("--labels <column>", "or the column that gives each row its cluster")
    .option("--labels-file <file>", "or a file with a label for each data row; --labels may name its column")
    .option("--out <dir>", "where the summary and the report go (default: STEM-audit)", folder);
  withConstraintFlags(command)
    .addOption(
      new Option("--clusters <k>", "where to cut the tree (default: 10)")
        .argParser(wholeNumberFrom(1))
        .conflicts(["labels", "labelsFile"]),
    )
    .addOption(distanceOption())
    .addOption(
      new Option(
        "--tree <name>",
        "the fair tree to compare with (default: nested, or for a matrix average-linkage)",
      ).choices(namesOf(GENERAL_TREES)),
    )
    .option("--seed <s>", "the seed of the shuffles and the search", wholeNumberFrom(0), DEFAULTS.cluster.seed)
    .option("--threads <n>", "never changes a result (default: every core)", wholeNumberFrom(1));
  withReadingFlags(command).action(async (path, flags) => (await import("./audit.js")).audit(path, flags));
}
