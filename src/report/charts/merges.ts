// This file lays out a dendrogram, for both the charts and the explorer. The tips stand in a row, and each gap between
// two neighbours belongs to one merge. Taken from the bottom of the tree up, each merge joins the two runs of tips that
// meet at its gap, so the order of the gaps gives the whole tree.

export interface PlacedMerge<Node> {
  /** The merge bridges the gap between the tips `gap` and `gap + 1`. */
  gap: number;
  parent: Node;
  children: [Node, Node];
}

/**
 * Returns the merges from the bottom up, so the root is the last. `ranks` has a number for each gap, which is least for
 * the root's. `place` gives the node that joins two nodes which have been placed already.
 */
export function layOutMerges<Node>(
  tips: Node[],
  ranks: number[],
  place: (first: Node, second: Node, gap: number) => Node,
): PlacedMerge<Node>[] {
  // Only the entries at the two ends of a run are kept up to date, since only those are read again.
  const runAt = tips.map((node, tip) => ({ node, first: tip, last: tip }));
  const gaps = [...ranks.keys()].sort((first, second) => ranks[second] - ranks[first]);
  return gaps.map((gap) => {
    const [before, after] = [runAt[gap], runAt[gap + 1]];
    const run = { node: place(before.node, after.node, gap), first: before.first, last: after.last };
    runAt[run.first] = runAt[run.last] = run;
    return { gap, parent: run.node, children: [before.node, after.node] };
  });
}
