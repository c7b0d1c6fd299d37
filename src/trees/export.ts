import { ancestorsAfter, enclosingClusters, rootOf, sizeOf, type Tree } from "./tree.js";

/** SciPy's linkage matrix: a row per merge, with its two nodes, its height and its size. */
export function linkageMatrixOf(tree: Tree): number[][] {
  return Array.from(tree.left, (left, merge) => [left, tree.right[merge], tree.height[merge], tree.size[merge]]);
}

function heightOf(tree: Tree, node: number): number {
  return node < tree.leafCount ? 0 : tree.height[node - tree.leafCount];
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

export interface NodeEntry {
  id: number;
  size: number;
  height: number;
  children?: [number, number];
  /** Marks the top of a fairlet: this node and all above it are fair. */
  fairlet?: true;
}

/** A flat list, because JSON readers recurse, and a tree can be as deep as it has leaves. */
export function* nodeListOf(tree: Tree): Generator<NodeEntry> {
  const fairletOf = ancestorsAfter(tree, tree.insideMerges);
  for (const [id, fairlet] of fairletOf.entries()) {
    const merge = id - tree.leafCount;
    yield {
      id,
      size: sizeOf(tree, id),
      height: heightOf(tree, id),
      ...(merge >= 0 && { children: [tree.left[merge], tree.right[merge]] as [number, number] }),
      ...(fairlet === id && merge < tree.insideMerges && tree.insideMerges > 0 && { fairlet: true as const }),
    };
  }
}
