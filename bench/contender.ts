// Times one call of the library in a fresh process. The file that is named on the command line holds the sample and the
// call, and the result replaces them. A first call includes the time that Node takes to compile the code.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { PIECE_WORK, ThreadTeam } from "../src/base/threads.js";
import type { Sample } from "../src/datasets/sample.js";
import * as ours from "../src/index.js";
import { PointStock } from "../src/kernel/point-stock.js";
import { withKernel } from "../src/kernel/workspace.js";
import { rowsOf } from "./inputs.js";
import { profile } from "./profile.js";

export interface Call {
  name: keyof typeof CALLS;
  options?: ours.FairClusterOptions;
  /** Another checkout, whose library is called in place of ours. */
  checkout?: string;
  /** Times the third call, when the code is compiled. */
  isWarm?: boolean;
  isProfiled?: boolean;
  /** Starts no helper thread, and measures how much of the time the helpers could have shared. */
  measuresSharing?: boolean;
}

type Made = { tree?: ours.Tree; linkage?: number[][]; text?: string };

const { sample, call }: { sample: Sample; call: Call } = deserialize(readFileSync(process.argv[2]));
const { options = {}, checkout } = call;
const fairhc: typeof ours = checkout ? await import(pathToFileURL(`${checkout}/dist/index.js`).href) : ours;
const mlHclust = call.name === "ml-hclust" ? await import("ml-hclust") : undefined;
const rows = rowsOf(sample.points);

/** Computes every distance once by the kernel's quickest loop. It skips the pairs within a block, 1% of 12,800 points' pairs. */
function measureEveryPair(): Made {
  const { points } = sample;
  const blockSize = 128;
  withKernel(points, "distance", PointStock.bytesNeeded(points), (workspace) => {
    const stock = new PointStock(workspace, points.count);
    for (let start = 0; start < points.count; start += blockSize) {
      const end = Math.min(start + blockSize, points.count);
      while (stock.size < start) stock.add(stock.size);
      stock.measure(8 * workspace.paddedDimensions * start, end - start);
    }
  });
  return {};
}

const CALLS = {
  average: () => ({ tree: fairhc.averageLinkage(rows, options) }),
  ward: () => ({ tree: fairhc.wardLinkage(rows, options) }),
  fair: () => fairhc.fairCluster(rows, sample.grouping.groupOf, options),
  "every distance": measureEveryPair,
  "ml-hclust": () => {
    const root = mlHclust?.agnes(
      rows.map((row) => [...row]),
      { method: "average" },
    );
    const linkage: number[][] = [];
    const numberOf = (node: NonNullable<typeof root>): number =>
      node.isLeaf ? node.index : rows.length - 1 + linkage.push([...node.children.map(numberOf), node.height]);
    if (root) numberOf(root);
    return { linkage };
  },
};

let sharedSeconds = 0;
if (call.measuresSharing) {
  process.getBuiltinModule = () => undefined as never;
  const { run } = ThreadTeam.prototype;
  ThreadTeam.prototype.run = function (job, items, workPerItem, ...rest): void {
    const start = performance.now();
    run.call(this, job, items, workPerItem, ...rest);
    // A job that is too small to cut in two stays with the caller.
    if (items > 1 && items * workPerItem >= 2 * PIECE_WORK.least) sharedSeconds += (performance.now() - start) / 1000;
  };
}

const work: () => Made = CALLS[call.name];
for (let earlier = 0; call.isWarm && earlier < 2; earlier++) work();
const [start, cpuStart] = [performance.now(), process.cpuUsage()];
const made: Made = call.isProfiled ? { text: await profile(work) } : work();
const seconds = (performance.now() - start) / 1000;
const usage = {
  seconds,
  cpuSeconds: process.cpuUsage(cpuStart).user / 1e6,
  megabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
  sharedShare: sharedSeconds / seconds,
};
const linkage = made.tree ? ours.toLinkageMatrix(made.tree) : made.linkage;
writeFileSync(process.argv[2], serialize({ ...made, ...usage, linkage }));
