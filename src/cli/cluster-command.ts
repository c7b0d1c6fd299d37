import { type Command, Option } from "commander";
import { DISTANCES } from "../geometry/distances.js";
import { GENERAL_SEARCHES, GENERAL_TREES, namesOf } from "../methods/list.js";
import { LINKED_OBJECTIVES } from "../trees/objectives.js";
import { folder, wholeNumberFrom, wholeNumbersFrom } from "./flag-values.js";
import { withReadingFlags } from "./reading-flags.js";

export function withConstraintFlags(command: Command): Command {
  return command
    .addOption(
      new Option("--alpha <share>", "the largest share of one group in a cluster, such as 0.75 or 3/4").conflicts(
        "balance",
      ),
    )
    .option("--balance <b:r>", "the same for two groups, as a ratio such as 1:3")
    .addOption(
      new Option(
        "--delta <slack>",
        "keep every group within a factor of 1 − slack of its own share (default: 0.2)",
      ).conflicts(["alpha", "balance"]),
    );
}

export function distanceOption(): Option {
  return new Option("--distance <name>", "cosine suits embeddings")
    .choices(DISTANCES)
    .default("euclidean")
    .conflicts(["distances", "similarities"]);
}

export function addClusterCommand(program: Command): void {
  const command = program
    .command("cluster")
    .description("build a fair tree of your own data")
    .argument("<file>", "delimited text, ARFF, Parquet or xlsx, gzipped or not; - for standard input")
    .option("--out <dir>", "where the tree, the assignments and the report go (default: STEM-clusters)", folder);
  withConstraintFlags(command)
    .addOption(new Option("--no-fairness", "the plain tree").conflicts(["alpha", "balance", "delta"]))
    .option("--clusters <k>", "how many clusters (default: up to 10); 3,6,10 gives several cuts", wholeNumbersFrom(1))
    .option("--min-size <rows>", "the fewest rows in a cluster; smaller branches join the nearest", wholeNumberFrom(1))
    .addOption(
      new Option("--tree <name>", "(default: nested, or with --search or --objective average-linkage)").choices(
        namesOf(GENERAL_TREES),
      ),
    )
    .addOption(distanceOption())
    .addOption(
      new Option("--objective <name>", "value links by distance, and revenue by similarity (default: value)").choices(
        LINKED_OBJECTIVES,
      ),
    )
    .addOption(
      new Option("--search <name>", "the search for fairlets; random is the paper's (default: adaptive)").choices(
        namesOf(GENERAL_SEARCHES),
      ),
    )
    .option("--seed <s>", "the search's seed (default: 0)", wholeNumberFrom(0))
    .option("--threads <n>", "never changes a result (default: every core)", wholeNumberFrom(1));
  withReadingFlags(command).action(async (path, flags) => (await import("./cluster.js")).cluster(path, flags));
}
