// The top of a tree for the page: the clusters of each cut that it offers, and then as many merges, from the highest
// down, as a bound on bytes and one on work allow.

import { indicesBelow, totalOf } from "../../base/arrays.js";
import { membersOf, type Partition, partitionByLabel } from "../../base/partition.js";
import type { Bounds } from "../../fairlets/bounds.js";
import { coresOf } from "../../trees/sized-cut.js";
import { leafOrder, sizeOf, startsInLeafOrder } from "../../trees/tree.js";
import type { Cutter } from "../cuts.js";
import type { Describer, Description } from "./branches.js";
import type { Branch, Outline, OutlineCut } from "./data.js";

const MOST_LISTED = 100;
/** Coordinates read below the cuts. It binds only where a tree sheds a few rows at a time from a large cluster. */
const MOST_WORK = 60e6;

/** Gives each branch its place in an outline, once. */
class Branches {
  readonly list: Branch[] = [];
  /** About how long the list is as JSON. */
  bytes = 0;
  private readonly places = new Map<Branch, number>();

  placeOf(branch: Branch): number {
    if (!this.places.has(branch)) {
      this.places.set(branch, this.list.push(branch) - 1);
      this.bytes += JSON.stringify(branch).length;
    }
    return this.places.get(branch) as number;
  }
}

function outlineOfCut(clusters: Description[], names: string[], branches: Branches, bounds: Bounds): OutlineCut {
  const extents = bounds.counts.map((): [number, number] => [1, 0]);
  let [explained, smallest, largest] = [0, Infinity, 0];
  for (const { branch, explained: own } of clusters) {
    explained += own;
    [smallest, largest] = [Math.min(smallest, branch.size), Math.max(largest, branch.size)];
    extents.forEach(([least, most], group) => {
      const share = branch.counts[group] / branch.size;
      extents[group] = [Math.min(least, share), Math.max(most, share)];
    });
  }
  const isFair = clusters.map(({ branch }) => bounds.holds(branch.counts));
  const order = [...clusters.keys()];
  if (clusters.length > MOST_LISTED)
    order.sort(
      (one, other) => +isFair[one] - +isFair[other] || clusters[other].branch.size - clusters[one].branch.size,
    );
  return {
    clusters: clusters.length,
    explained,
    groupDistances:
      clusters[0].distances &&
      bounds.counts.map((count, group) => {
        const mean = totalOf(clusters.map(({ distances = [] }) => distances[group])) / count;
        return Number(mean.toPrecision(3));
      }),
    unfair: isFair.filter((each) => !each).length,
    extents,
    sizeRange: [smallest, largest],
    listed: order
      .slice(0, MOST_LISTED)
      .map((at) => ({ name: names[at], branch: branches.placeOf(clusters[at].branch) })),
  };
}

export function outlineOfLabels(
  title: string,
  partition: Partition,
  names: string[],
  describer: Describer,
  bounds: Bounds,
): Outline {
  const branches = new Branches();
  const clusters = names.map((_, cluster) => describer.describe(membersOf(partition, cluster)));
  return { title, cuts: [outlineOfCut(clusters, names, branches, bounds)], branches: branches.list, heights: [] };
}

export class TreeOutliner {
  private readonly branches = new Branches();
  private readonly described = new Map<number, Description>();
  private readonly starts: Int32Array;
  private readonly order: Int32Array;
  private readonly describeRun: (start: number, end: number) => Description;
  private work = 0;

  constructor(
    private readonly cutter: Cutter,
    private readonly describer: Describer,
    private readonly bounds: Bounds,
  ) {
    this.starts = startsInLeafOrder(cutter.tree);
    this.order = leafOrder(cutter.tree, this.starts);
    this.describeRun = describer.runsOf(this.order);
  }

  /** Of the `offered` numbers of clusters, it has those that the tree allows. */
  outline(title: string, offered: number[], mostBytes: number): Outline {
    const { cutter, branches } = this;
    const { leafCount, insideMerges, left, right, height } = cutter.tree;
    const cuts = offered.filter((clusters) => clusters <= cutter.most).map((clusters) => this.cutInto(clusters));
    const heightOf = (merge: number): number => Number(height[merge].toPrecision(4));
    const mostWork = this.work + MOST_WORK;
    for (
      let merge = leafCount - 2;
      merge >= insideMerges && branches.bytes < mostBytes && this.work < mostWork;
      merge--
    ) {
      const { branch } = this.node(leafCount + merge);
      branch.children = [left[merge], right[merge]].map((child) => branches.placeOf(this.node(child).branch));
      branch.height = heightOf(merge);
    }
    const heights = cutter.splitsOf(Math.min(cutter.most, MOST_LISTED + 1)).map(heightOf);
    return { title, cuts, branches: branches.list, heights };
  }

  private cutInto(clusters: number): OutlineCut {
    const { cutter } = this;
    const { cores, gaps } = coresOf(cutter.tree, cutter.splitsOf(clusters));
    const labels = cutter.minSize > 1 ? cutter.labels(clusters) : undefined;
    const described = labels ? this.withJoined(cores, labels) : cores.map((core) => this.node(core));
    const names = new Array<string>(clusters);
    indicesBelow(clusters)
      .sort((one, other) => described[one].first - described[other].first)
      .forEach((at, label) => {
        names[at] = String(label);
      });
    return {
      ...outlineOfCut(described, names, this.branches, this.bounds),
      gaps: clusters > MOST_LISTED ? undefined : gaps,
    };
  }

  /** Under a least size, a cluster is a node of the tree and the small branches that joined it. It opens into those two. */
  private withJoined(cores: number[], labels: Int32Array): Description[] {
    const { describer, branches, order, starts } = this;
    const partition = partitionByLabel(labels, cores.length);
    return cores.map((core) => {
      const own = this.node(core);
      const members = membersOf(partition, labels[order[starts[core]]]);
      if (members.length === own.branch.size) return own;
      const whole = describer.describe(members);
      if (cores.length > MOST_LISTED) return whole;
      const isOutside = (point: number): boolean =>
        starts[point] < starts[core] || starts[point] >= starts[core] + own.branch.size;
      const joined: Branch = { ...describer.describe(members.filter(isOutside)).branch, kind: "joined" };
      whole.branch.children = [own.branch, joined].map((branch) => branches.placeOf(branch));
      return whole;
    });
  }

  private node(node: number): Description {
    const { tree } = this.cutter;
    let description = this.described.get(node);
    if (description) return description;
    const size = sizeOf(tree, node);
    description = this.describeRun(this.starts[node], this.starts[node] + size);
    if (size > 1 && node - tree.leafCount < tree.insideMerges) description.branch.kind = "fairlet";
    this.work += size * this.describer.points.dimensions;
    this.described.set(node, description);
    return description;
  }
}
