// Writes a tree in formats that other programs read: SciPy's linkage matrix, Newick, and a list of nodes in JSON.
import { ancestorsAfter, enclosingClusters, heightOf, rootOf, sizeOf, type Tree } from "./tree.js";

/** Returns SciPy's linkage matrix, which has a row for each merge, with its two nodes, its height and its size. */
export function linkageMatrixOf(tree: Tree): number[][] {
  return Array.from(tree.left, (left, merge) => [left, tree.right[merge], tree.height[merge], tree.size[merge]]);
}

/** Anything but letters, digits, dots and hyphens is quoted, since Newick reads even `_` as a space. */
function newickName(name: string): string {
  return /^[A-Za-z0-9.-]+$/.test(name) ? name : `'${name.replace(/[\r\n]+/g, " ").replaceAll("'", "''")}'`;
}

export function* newickOf(tree: Tree, nameOf: (leaf: number) => string): Generator<string> {
  const clusterOf = enclosingClusters(tree);

  const pending: (number | string)[] = [";\n", rootOf(tree)];
  const isHidden = (node: number): boolean => node >= tree.leafCount && clusterOf[node] !== node;
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") yield next;
    else if (next < tree.leafCount) yield newickName(nameOf(next));
    else {
      const height = heightOf(tree, next);
      const branch = (child: number): string => (isHidden(child) ? "" : `:${height - heightOf(tree, child)}`);
      const [left, right] = [tree.left[next - tree.leafCount], tree.right[next - tree.leafCount]];
      const [open, close] = isHidden(next) ? ["", ""] : ["(", ")"];
      pending.push(branch(right) + close, right, `${branch(left)},`, left, open);
    }
  }
}

/**
 * Yields each node as a JSON object. The list is flat because JSON readers recurse, and a tree can be as deep as it has
 * leaves. `fairlet` marks the top of a fairlet: that node and all above it are fair. `leafFields` gives a leaf's other
 * fields.
 */
export function* nodeListOf(tree: Tree, leafFields: (leaf: number) => string): Generator<string> {
  const { leafCount, insideMerges, left, right } = tree;
  const fairletOf = ancestorsAfter(tree, insideMerges);
  for (let id = 0; id < fairletOf.length; id++) {
    const merge = id - leafCount;
    const mark = fairletOf[id] === id && merge < insideMerges && insideMerges > 0 ? ',"fairlet":true' : "";
    const rest = merge < 0 ? `${mark},${leafFields(id)}` : `,"children":[${left[merge]},${right[merge]}]${mark}`;
    yield `{"id":${id},"size":${sizeOf(tree, id)},"height":${heightOf(tree, id)}${rest}}`;
  }
}
