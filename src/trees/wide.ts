import type { Tree } from "./tree.js";

/** A node with any number of children. They are either single points, which makes the node a *star*, or other nodes. */
export type WideNode = { points: number[] } | { children: WideNode[] };

/**
 * Converts such a tree to a `Tree`. Stars become flat fairlets. Any other node becomes a run of spliced merges, whose
 * height is the node's size.
 */
export function wideTree(root: WideNode, leafCount: number): Tree {
  const nodes = [root];
  for (const node of nodes) if ("children" in node) nodes.push(...node.children);
  const sizes = new Map<WideNode, number>();
  const sizeOf = (node: WideNode): number => sizes.get(node) as number;
  for (const node of nodes.toReversed())
    sizes.set(node, "points" in node ? node.points.length : node.children.reduce((sum, each) => sum + sizeOf(each), 0));

  const [left, right, size] = [0, 1, 2].map(() => new Int32Array(leafCount - 1));
  const height = new Float64Array(leafCount - 1);
  const spliced = new Uint8Array(leafCount - 1);
  const numbers = new Map<WideNode, number>();
  let [made, insideMerges] = [0, 0];
  const heightOf = (node: WideNode): number => ("points" in node ? 0 : sizeOf(node));
  for (const node of nodes.sort((first, second) => heightOf(first) - heightOf(second))) {
    const children = "points" in node ? node.points : node.children.map((each) => numbers.get(each) as number);
    const top = children.reduce((gathered, child, at) => {
      [left[made], right[made], height[made]] = [gathered, child, heightOf(node)];
      size[made] = (size[gathered - leafCount] ?? 1) + (size[child - leafCount] ?? 1);
      spliced[made] = at < children.length - 1 ? 1 : 0;
      return leafCount + made++;
    });
    numbers.set(node, top);
    if ("points" in node) insideMerges = made;
  }
  return { leafCount, left, right, height, size, insideMerges, flat: true, spliced };
}
