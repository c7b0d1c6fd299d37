// Reads a linkage matrix, which has a row for each merge. In SciPy's, a row is two nodes, a height and a size. This
// makes the checks of scipy.cluster.hierarchy.is_valid_linkage, and checks the sizes too. It also reads the layouts of
// scikit-learn, MATLAB and R.
import { InputError } from "../base/errors.js";
import { formatCount, quote } from "../base/words.js";
import { childrenInOrder, orderByHeight } from "./merges.js";
import { heightOf, sizeOf, type Tree } from "./tree.js";

/** This error's message continues "a linkage matrix whose ", so that each caller can say where it came from. */
export class LinkageError extends InputError {}

/** How one program writes a linkage matrix. */
export interface LinkageFormat {
  name: string;
  /** Two columns hold the nodes, a third the height, and a fourth the size. */
  columns: number;
  /** How it numbers the points, in words. */
  numbering: string;
  /** Gives the node as SciPy numbers it, or a negative number if there is no such node. */
  nodeOf(written: number, leafCount: number): number;
  /** Is set if the program cuts a tree by undoing its last rows, whatever their heights. */
  isCutByRow?: boolean;
}

/** A cosine distance of zero may come out this far below it, in single precision. */
const ROUNDING = 1e-6;

const SCIPY: LinkageFormat = {
  name: "SciPy's linkage matrix",
  columns: 4,
  numbering: "from 0",
  nodeOf: (node) => node,
};
const SCIKIT_LEARN = { ...SCIPY, name: "scikit-learn's children_", isCutByRow: true };
const MATLAB = { name: "MATLAB's linkage matrix", numbering: "from 1", nodeOf: (node: number) => node - 1 };
const R = {
  name: "the merge matrix of R's hclust",
  numbering: "from -1 down",
  nodeOf: (node: number, leafCount: number) => (node > 0 ? leafCount + node - 1 : node < -leafCount ? -1 : -node - 1),
  isCutByRow: true,
};

/** Recognises a layout by its width and its least node, which is always the number of a point. It may find none. */
export function linkageFormatOf(rows: readonly (readonly unknown[])[]): LinkageFormat | undefined {
  const columns = rows[0].length;
  if (columns === SCIPY.columns) return SCIPY;
  if (columns !== 2 && columns !== 3) return undefined;
  const least = rows.reduce((soFar, [first, second]) => Math.min(soFar, Number(first), Number(second)), Infinity);
  const layout = least < 0 ? R : least > 0 ? MATLAB : SCIKIT_LEARN;
  return { ...layout, columns, ...(columns === 2 && { isCutByRow: true }) };
}

/** Returns the tree of a matrix, with one leaf more than it has rows. A merge below a child is raised to it. */
export function treeOfLinkage(rows: readonly ArrayLike<unknown>[], layout: LinkageFormat = SCIPY): Tree {
  const leafCount = rows.length + 1;
  const [left, right, size] = [0, 1, 2].map(() => new Int32Array(rows.length));
  const height = new Float64Array(rows.length);
  const tree = { leafCount, left, right, size, height, insideMerges: 0, flat: false };
  const isMerged = new Uint8Array(2 * leafCount);
  for (const [merge, row] of rows.entries()) {
    const cells = Array.from(row ?? []) as number[];
    const refuse = (problem: string): never => {
      throw new LinkageError(`row ${formatCount(merge + 1)}, ${quote(cells.join(", "))}, ${problem}`);
    };
    if (cells.length !== layout.columns || !cells.every(Number.isFinite))
      refuse(`is not ${["two", "three", "four"][layout.columns - 2]} finite numbers`);
    const [, , own = merge + 1, claimed] = cells;
    const [first, second] = cells.slice(0, 2).map((written) => {
      const node = layout.nodeOf(written, leafCount);
      if (!Number.isInteger(node) || node < 0 || node >= leafCount + merge)
        refuse(`names ${written}, which is neither a point (${layout.numbering}) nor an earlier row's cluster`);
      if (isMerged[node]++) refuse(`merges ${written} a second time`);
      return node;
    });
    if (own < -ROUNDING) refuse("has a negative height");
    [left[merge], right[merge], size[merge]] = [first, second, sizeOf(tree, first) + sizeOf(tree, second)];
    if (claimed !== undefined && claimed !== size[merge])
      refuse(`has the size ${claimed} for a cluster of ${size[merge]}`);
    height[merge] = Math.max(
      own,
      heightOf(tree, first),
      heightOf(tree, second),
      layout.isCutByRow && merge > 0 ? height[merge - 1] : 0,
    );
  }
  return inOrderOfHeight(tree);
}

/** Sorts the merges by height. A cut undoes the last merges, so those must be highest, as for SciPy's `fcluster`. */
function inOrderOfHeight(tree: Tree): Tree {
  const { size, height } = tree;
  const order = orderByHeight(height);
  return {
    ...tree,
    ...childrenInOrder(tree, order),
    size: order.map((merge) => size[merge]),
    height: Float64Array.from(order, (merge) => height[merge]),
  };
}
