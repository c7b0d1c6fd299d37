import { describe, expect, test } from "vitest";
import { toUnitVectors } from "../../src/geometry/distances.js";
import { PointPool } from "../../src/kernel/point-pool.js";
import { withKernel } from "../../src/kernel/workspace.js";
import { linkedTree } from "../../src/trees/assemble.js";
import { sumMerges } from "../../src/trees/objectives.js";
import { gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";

describe.each(["distance", "similarity"])("under %s", (measure) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
    "a pool in %i dimensions sums to the bit as a single point does",
    (dimensions) => {
      const euclidean = pointsOf(gaussianRows(400, dimensions));
      for (const points of [euclidean, toUnitVectors(euclidean)]) {
        withKernel(points, measure, PointPool.bytesNeeded(points), (workspace) => {
          const pool = PointPool.ofAll(workspace, points.count);
          const all = Array.from({ length: points.count }, (_, point) => point);
          for (const point of all.filter((each) => each % 3 === 0)) pool.remove(point);
          pool.add(0);
          const pooled = all.filter((point) => point === 0 || point % 3 > 0);
          for (const count of [1, 7]) {
            pool.measure(0, count);
            expect(pooled.map((point) => pool.sums[pool.positions[point]])).toEqual(
              pooled.map((point) => workspace.kernel.rangeSum(point, point + 1, 0, count)),
            );
          }
        });
      }
    },
  );

  test.each([
    ["longer than a run, and than two pieces of a block", 4],
    ["of a few points, with rows evicted", 300],
  ])("the sums over fairlets %s are the direct ones", (_, fairlets) => {
    const points = pointsOf(gaussianRows(3_000, 8));
    const { tree, sums } = linkedTree(points, randomGroups(3_000, fairlets, 0), measure, "linkage", { cacheCells: 1 });
    const direct = sumMerges(points, tree, measure).sums;
    expect(Math.max(...sums.map((sum, merge) => relativeGap(sum, direct[merge])))).toBeLessThan(1e-11);
  });
});
