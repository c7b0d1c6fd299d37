import { type Command, Option } from "commander";
import { SCALES } from "../datasets/definition.js";
import { generalNamesOf, SEARCHES } from "../methods/list.js";
import { LINKED_OBJECTIVES } from "../trees/objectives.js";
import { cluster } from "./cluster.js";
import { folder, wholeNumberFrom } from "./flag-values.js";
import { withReadingFlags } from "./reading-flags.js";

export function addClusterCommand(program: Command): void {
  const command = program
    .command("cluster")
    .description("build a fair tree of your own data")
    .argument("<file>", "CSV, TSV or xlsx")
    .requiredOption("--out <dir>", "where the tree, the assignments and the report go", folder)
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
      new Option("--search <name>", "random is the paper's search for fairlets")
        .choices(generalNamesOf(SEARCHES))
        .default("guided"),
    )
    .option("--seed <s>", "the search's seed", wholeNumberFrom(0), 0);
  withReadingFlags(command).action(cluster);
}
