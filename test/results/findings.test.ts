import { describe, expect, test } from "vitest";
import { designOf } from "../../src/results/design.js";
import { priceOfFairness } from "../../src/results/findings/comparison.js";
import { headlineOf, troublesOf } from "../../src/results/findings/headline.js";
import { directionOf, gainOf } from "../../src/results/paired.js";
import { contestsOf, leadOf } from "../../src/results/ranking.js";
import { cellOf, cutHeadlineFor, experimentOf, headlineFor } from "../support/experiments.js";

/** Three seeds whose samples differ far more than any two methods do on one sample. */
const near = (score, noise = 0) => [score - 1 + noise, score - noise, score + 1];

test("a difference is paired by seed, and has Student's interval", () => {
  const cells = [
    [100, 200, 300, 400],
    [99, 198, 297, "failed"],
  ].map((scores) => cellOf({ scores }));
  const gain = gainOf([cells], "ratio_audited");
  expect(gain.mean).toBeCloseTo(0.02, 12);
  expect(gain.margin).toBeCloseTo(0.04302653 / Math.sqrt(3), 7);
  expect(gain.verdict).toBe("unsure");
});

test.each([
  ["tie", near(99.05, 0.01)],
  ["unsure", near(99.05, 0.03)],
  ["clear", near(99.3, 0.03)],
  ["unsure", [102, 104.5]],
  ["unsure", [98.01]],
  ["tie", [98]],
])("a tie needs the whole interval within 0.1 points: %s for %j", (verdict, scores) => {
  expect(gainOf([[cellOf({ scores }), cellOf({ scores: near(99) })]], "ratio_audited").verdict).toBe(verdict);
});

test("gaps of several points in each of two seeds are given, and are called no tie", () => {
  const cells = [100, 200].flatMap((size, at) => [
    { method: "paper", size, scores: [90 + 3 * at, 91 + 5 * at] },
    { method: "guided", size, scores: [93 + 3 * at, 97 + 4 * at] },
  ]);
  expect(headlineFor(cells)).toBe(
    "A larger sample moves the mean of both methods by up to 4.0 percentage points, but 2 seeds are too few to be sure. " +
      "“guided” leads “paper” most at 100 points, with 95.0% of plain linkage's value against 90.5%, but 2 seeds are too few to be sure.",
  );
});

describe("the cut", () => {
  test("is ranked beside the whole tree, and a comparison says where the two disagree", () => {
    const arms = (variance) => [
      { method: "a", scores: near(100), variances: near(70) },
      { method: "b", scores: near(97), variances: near(variance) },
    ];
    expect(cutHeadlineFor(arms(82))).toBe(
      "For a cut into 10 clusters, “b” is the best fair method: none clearly beats it. The two measures rank the methods " +
        "differently: “b” explains 12 percentage points more of the variance than “a”, but is 3.0 points behind it in value.",
    );
    expect(cutHeadlineFor(arms(60))).toBe(
      "For a cut into 10 clusters, “a” is the best fair method: none clearly beats it.",
    );
  });

  test("joins a sweep's headline only where it tells another story", () => {
    const sweep = (...variances) =>
      variances.map((variance, at) => ({ size: 100 * (at + 1), scores: near(99), variances: near(variance) }));
    expect(cutHeadlineFor(sweep(79, 79))).toBeUndefined();
    expect(cutHeadlineFor(sweep(60, 60))).toMatch(
      /another story. At worst, the tree explains 60% .* plain average linkage explains 80%/,
    );
    expect(cutHeadlineFor(sweep(79, 76))).toMatch(
      /another story. A larger sample hurts: from 79.0% of the variance explained/,
    );
  });
});

test("a mean over only some of the datasets says so", () => {
  const descriptions = ["A", "B", "C"].flatMap((on) => [
    { method: "ours", on, scores: near(99) },
    { method: "theirs", on, scores: on === "C" ? ["infeasible"] : near(98) },
  ]);
  expect(headlineFor(descriptions)).toMatch(
    /1.0 percentage points of value behind, on average over the 2 of the 3 datasets where both have a result\.$/,
  );
});

test("one wild seed does not make a tie of a method that is behind in all", () => {
  const directionFor = (scores) =>
    directionOf(gainOf([[cellOf({ scores: near(99) }), cellOf({ scores })]], "ratio_audited"));
  expect(
    [
      [96, 80, 95],
      [98.5, 80, 95],
    ].map(directionFor),
  ).toEqual([1, 0]);
});

describe("a comparison", () => {
  test("names the best fair method, and how far behind the next one is", () => {
    expect(
      headlineFor([
        { method: "slow", scores: near(99), seconds: 5 },
        { method: "quick", scores: near(98.4) },
        { method: "cheat", scores: near(105), unfair: 0.1 },
        { method: "plain", scores: near(104), alpha: 1 },
      ]),
    ).toBe(
      "For the whole tree, “slow” is the best fair method: none clearly beats it. “quick” is 0.6 percentage points of value behind, and is 5 times as fast.",
    );
  });

  test("doubts a gap within the seeds' noise, and takes less cost for better", () => {
    const headline = (noise) =>
      headlineFor([
        { method: "a", scores: near(110), objective: "cost" },
        { method: "b", scores: near(109.8, noise), objective: "cost" },
      ]);
    expect(headline(0.5)).toMatch(
      /“b” has the best mean of the fair methods, but 3 seeds are too few.* “a” is 0.2 percentage points of cost behind/,
    );
    const far = { method: "c", scores: near(115), objective: "cost" };
    expect(
      headlineFor([{ ...far, method: "a", scores: near(110) }, { ...far, method: "b", scores: near(110) }, far]),
    ).toMatch(/tie for best.*“c” comes last, 5\.0 percentage points of cost behind/);
    expect(headline(0)).toMatch(/^For the whole tree, “b” is the best/);
  });

  test("says where the best method loses, and compares only on the datasets that both ran", () => {
    const descriptions = [
      ...["A", "B", "C"].map((on) => ({ method: "ours", on, scores: near(99) })),
      { method: "theirs", on: "A", scores: ["infeasible"] },
      { method: "theirs", on: "B", scores: near(99.3) },
      { method: "theirs", on: "C", scores: near(98) },
    ];
    expect(headlineFor(descriptions)).toBe(
      "For the whole tree, “ours” is the fair method that is best, or tied for best, most often: in 2 of 3 comparisons. It loses most to “theirs”, by 0.3 percentage points of value on B.",
    );
    const design = designOf(experimentOf(descriptions));
    expect(leadOf(contestsOf(design), ...design.arms, design).mean).toBeCloseTo(0.0035, 12);
  });

  test.each(["failed", "missing"])("does not call a method with a %s trial the best, and says so", (status) => {
    const experiment = experimentOf([
      ...["A", "B"].map((on) => ({ method: "steady", on, scores: near(97) })),
      { method: "brittle", on: "A", scores: near(100) },
      { method: "brittle", on: "B", scores: [100, 100, status] },
    ]);
    expect(headlineOf(experiment, designOf(experiment))).toMatch(/^“steady” is the only fair method that finished\./);
    expect(troublesOf(experiment)).toEqual([
      expect.stringMatching(/^1 of 12 trials (failed|has not run): “brittle” on B\./),
    ]);
  });

  test("takes the price of fairness from the same tree without a constraint", () => {
    const design = designOf(
      experimentOf([
        { method: "ours", tree: "ward", scores: near(100.2) },
        { method: "plain", alpha: 1, scores: near(100) },
        { method: "free", tree: "ward", alpha: 1, scores: near(100.9) },
      ]),
    );
    expect(priceOfFairness(design.arms[0], contestsOf(design), design)).toMatch(
      /“ours” 0.70 percentage points, against “free”/,
    );
  });
});

test("a user's method that stands alone is said to be unfair, if it is", () => {
  const troublesAt = (unfair) => troublesOf(experimentOf([{ method: "mine", code: {}, scores: near(101), unfair }]));
  expect([0, 0.57].map(troublesAt)).toEqual([[], ["“mine” is not fair: 57% of its clusters break the constraint."]]);
});

describe("a sweep", () => {
  const curve = (scores, more = {}) =>
    scores.map((score, at) => ({
      alpha: [0.7, 0.8, 0.9, 1][at],
      scores: near(score),
      fairlets: score,
      search: "adaptive",
      ...more,
    }));

  test("says what the swept number does, and where most, leaving aside the end without a constraint", () => {
    expect(headlineFor([...curve([95, 97, 99, 100]), ...curve([99, 99.1, 99.2, 100], { on: "B" })])).toMatch(
      /^A looser cap helps, above all on A: from 95.0% of plain linkage's value at α = 0.7 to 99.0% at α = 0.9\./,
    );
    expect(headlineFor(curve([99, 98, 97]))).toMatch(/^A looser cap hurts: /);
    expect(headlineFor(curve([97, 99, 98]))).toMatch(/^The tree does best at α = 0.8: 99.0%.*against 97.0% at α = 0.7/);
    expect(headlineFor([...curve([99]), { ...curve([0, 99.1])[1], scores: near(99.1, 0.4) }])).toMatch(
      /the mean moves from 99.00% .* to 99.10% .*, but 3 seeds are too few to be sure/,
    );
    expect(headlineFor(curve([99, 99.05]))).toMatch(/makes no difference, to within 0.1 percentage points/);
  });

  test("blames a flat curve on the search only where the search ignores the slack", () => {
    const flat = (search) => headlineFor(curve([98, 99, 99, 100], { search }));
    expect(flat("random")).toMatch(
      /From α = 0.8 to 0.9 the curve is flat because the paper's search ignores the slack; “search: adaptive”/,
    );
    expect(flat("adaptive")).not.toMatch(/slack/);
  });

  test("with methods, calls flat only the stretch that is", () => {
    const cells = [
      ...curve([96, 97, 97], { method: "paper", search: "random" }),
      ...curve([97, 99, 100], { method: "ours" }),
    ];
    expect(headlineFor(cells)).toMatch("but from α = 0.8 to 0.9 it does little for “paper”");
  });

  test("with methods, says whom it helps and where the gap is widest", () => {
    expect(
      headlineFor([
        ...curve([97, 97, 97], { method: "paper", search: "random" }),
        ...curve([97, 99, 100], { method: "ours" }),
      ]),
    ).toBe(
      "A looser cap helps “ours”, but from α = 0.7 to 0.9 it does little for “paper”, whose search ignores the slack. “ours” leads “paper” most at α = 0.9, with 100.0% of plain linkage's value against 97.0%.",
    );
  });

  test("of two numbers has a sentence for each, and of one seed a doubt", () => {
    expect(headlineFor([...curve([95, 97, 99]), ...curve([94, 96, 98], { size: 400 })])).toMatch(
      /^A looser cap helps.*\. A larger sample hurts/,
    );
    expect(headlineFor(curve([95, 97]).map((each) => ({ ...each, scores: [each.fairlets] })))).toMatch(
      /from 95.0% .* to 97.0% .*, but one seed is too few to be sure/,
    );
  });

  test("of a method's own option sets its best value against the other methods", () => {
    const own = [98, 99.5, 97].map((score, at) => ({
      method: "mine",
      scores: near(score),
      code: { swept: { lam: 10 ** at } },
    }));
    expect(headlineFor([{ method: "paper", scores: near(99) }, ...own])).toBe(
      "“mine” does best at lam = 10: 99.5% of plain linkage's value, against 97.0% at lam = 100. At its best it is 0.5 percentage points of value ahead of “paper” (lam = 10).",
    );
  });
});
