import { describe, expect, test } from "vitest";
import { toUnitVectors } from "../../src/geometry/distances.js";
import { PointStock } from "../../src/kernel/point-stock.js";
import { withKernel } from "../../src/kernel/workspace.js";
import { linkedTree } from "../../src/trees/assemble.js";
import { sumMerges } from "../../src/trees/objectives.js";
import { gaussianRows, pointsOf, randomGroups } from "../support/generate.js";
import { relativeGap } from "../support/naive.js";

describe.each(["distance", "similarity"])("under %s", (measure) => {
  test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])(
    "a stock in %i dimensions sums to the bit as a single point does",
    (dimensions) => {
      const euclidean = pointsOf(gaussianRows(400, dimensions));
      for (const points of [euclidean, toUnitVectors(euclidean)]) {
        withKernel(points, measure, PointStock.bytesNeeded(points), (workspace) => {
          const stock = PointStock.ofAll(workspace, points.count);
          const all = Array.from({ length: points.count }, (_, point) => point);
          for (const point of all.filter((each) => each % 3 === 0)) stock.remove(point);
          stock.add(0);
          const stocked = all.filter((point) => point === 0 || point % 3 > 0);
          for (const count of [1, 7]) {
            stock.measure(0, count);
            expect(stocked.map((point) => stock.sums[stock.positions[point]])).toEqual(
              stocked.map((point) => workspace.kernel.rangeSum(point, point + 1, 0, count)),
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
