import { expect, test } from "vitest";
import { partitionByLabel } from "../../src/base/partition.js";
import { createRandom, randomBelow } from "../../src/base/random.js";
import { linkedTree, plainTree } from "../../src/trees/assemble.js";
import { auditedScoreOf, randomScoreOf } from "../../src/trees/audited-score.js";
import { OBJECTIVES, proximityOf, scoreOf, sumMerges, totalProximity } from "../../src/trees/objectives.js";
import { wideTree } from "../../src/trees/wide.js";
import { gaussianRows, pointsOf } from "../support/generate.js";
import { naiveScore, pairsOf, sum } from "../support/naive.js";

const rows = gaussianRows(13, 2).map((row) => row.map((value) => Math.exp(2 * value)));
const points = pointsOf(rows);
const star = (...members) => ({ points: members });
const pair = (...children) => ({ children });
const SHAPE = pair(pair(star(0, 1, 2, 3), star(4, 5), star(6), pair(star(7), star(8, 9))), star(10, 11, 12));
const childrenOf = (node) => node.children ?? node.points;
const leavesIn = (node) => (typeof node === "number" ? [node] : childrenOf(node).flatMap(leavesIn));

/** The clusters of one binary tree, made by merging each node's children two at a time, at random. */
function resolve(node, random) {
  if (typeof node === "number") return [];
  const clusters = childrenOf(node).flatMap((child) => resolve(child, random));
  for (let parts = childrenOf(node).map(leavesIn); parts.length > 1; ) {
    const merged = pairsOf(parts)[randomBelow(random, pairsOf(parts).length)];
    parts = [...parts.filter((part) => !merged.includes(part)), merged.flat()];
    clusters.push(merged.flat());
  }
  return clusters;
}

function expectMeanOfResolutions(score, shape, objective) {
  const random = createRandom("resolutions", 0);
  const scores = Array.from({ length: 1500 }, () => naiveScore(rows, resolve(shape, random), objective));
  const mean = sum(scores) / scores.length;
  const error = Math.sqrt(sum(scores.map((each) => (each - mean) ** 2))) / scores.length;
  expect(Math.abs(score - mean)).toBeLessThan(4 * error);
  expect(error / mean).toBeLessThan(0.004);
}

test.each(OBJECTIVES)("the audited %s is the mean over random resolutions of fairlets and wide nodes", (objective) => {
  const summed = sumMerges(points, wideTree(SHAPE, rows.length), proximityOf(objective));
  expectMeanOfResolutions(auditedScoreOf(points, summed, objective), SHAPE, objective);
});

test.each(OBJECTIVES)("by audited %s, one fairlet is a random tree, and no fairlets change nothing", (objective) => {
  const measure = proximityOf(objective);
  const random = randomScoreOf(rows.length, totalProximity(points, measure), objective);
  expectMeanOfResolutions(random, star(...rows.keys()), objective);
  const whole = linkedTree(points, partitionByLabel(new Int32Array(rows.length), 1), measure, "linkage");
  expect(auditedScoreOf(points, whole, objective) / random).toBeCloseTo(1, 12);
  const plain = plainTree(points, measure);
  expect(auditedScoreOf(points, plain, objective)).toBe(scoreOf(plain, objective));
});
