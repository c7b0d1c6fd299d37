// Dasgupta's cost on Iris, by the protocol of HypHC (Chami et al., NeurIPS 2020): standardised features, the similarity
// (1 + cos)/2, and twice our cost. The file is the one in Debian's `weka` package.
import { existsSync } from "node:fs";
import { formatCount } from "../../src/base/words.js";
import { definitionSchema } from "../../src/datasets/definition.js";
import { DatasetLoader, readDataFile } from "../../src/datasets/loader.js";
import { averageLinkage, fairCluster, scoreTree, type Tree } from "../../src/index.js";
import { rowsOf, standardized } from "../inputs.js";
import { heading, row } from "../print.js";

const FILE = "/usr/share/doc/weka/examples/iris.arff";

export async function iris(): Promise<void> {
  heading("Iris, no constraint", "cost", "% of average linkage's", "target");
  if (!existsSync(FILE)) return row("weka is not installed", "", "", "");
  const definition = definitionSchema.parse({ name: "Iris", file: FILE, protected: "class" });
  const { points, grouping } = standardized(await new DatasetLoader().load(readDataFile(FILE), definition));
  const [rows, cosine] = [rowsOf(points), { distance: "cosine" } as const];
  const costOf = (tree: Tree): number => 2 * scoreTree(tree, rows, "cost", cosine);
  const plain = costOf(averageLinkage(rows, cosine));
  const options = { ...cosine, alpha: 1, tree: "refined", objective: "revenue" } as const;
  const refined = costOf(fairCluster(rows, grouping.groupOf, options).tree);
  row("average linkage", formatCount(Math.round(plain)), "100", "");
  row("refined", formatCount(Math.round(refined)), ((100 * refined) / plain).toFixed(2), "under 99.60, HypHC's own");
}
