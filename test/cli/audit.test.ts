import { beforeAll, describe, expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { gaussianRows } from "../support/generate.js";
import { lacks, pythonWith } from "../support/tools.js";

const rows = gaussianRows(240, 3).map(([x, y, noise], row) => [
  x,
  y,
  row % 5 === 0 ? "c" : x + 2 * noise > 0 ? "a" : "b",
  y > 0.5 ? "north" : x > 0 ? "east" : "west",
]);
const csvOf = (header, body) => `${[header, ...body].join("\n")}\n`;
const SIX = csvOf("x,sex", ["0,F", "1,M", "10,F", "11,F", "30,M", "31,M"]);
const SIX_LINKAGE = "0,1,1,2\n2,3,1,2\n4,5,1,2\n6,7,10,4\n8,9,25,6\n";
const folder = new Folder({ "data.csv": csvOf("x,y,group,region", rows), "six.csv": SIX, "six-Z.csv": SIX_LINKAGE });
const python = pythonWith("scipy");
let runs = 0;

async function audit(words) {
  const out = `out-${runs++}`;
  const { stdout, stderr } = await folder.succeeds(`audit ${words} --out ${out}`);
  return { said: stderr + stdout, summary: JSON.parse(folder.read(`${out}/summary.json`)) };
}

describe.skipIf(lacks("SciPy", python))("beside a count made in SciPy", () => {
  const script = `
import json, numpy
from scipy.cluster.hierarchy import fcluster, linkage, to_tree
points = numpy.loadtxt("data.csv", delimiter=",", skiprows=1, usecols=(0, 1))
groups, regions = numpy.loadtxt("data.csv", delimiter=",", skiprows=1, usecols=(2, 3), dtype=str).T
def ratios(members):
    return numpy.array([(groups[members] == g).mean() / (groups == g).mean() for g in "abc"])
def is_unfair(members):
    return bool(((ratios(members) < 0.6 - 1e-12) | (ratios(members) > 1 / 0.6 + 1e-12)).any())
def of_cut(labels):
    clusters = [numpy.flatnonzero(labels == label) for label in set(labels)]
    every = numpy.concatenate([ratios(each) for each in clusters])
    within = sum(((points[each] - points[each].mean(0)) ** 2).sum() for each in clusters)
    return dict(clusters=len(clusters), unfair_clusters=sum(map(is_unfair, clusters)),
        balance=min(every.min(), 1 / every.max()), explained_variance=1 - within / points.var(0).sum() / len(points))
found = dict(labels=of_cut(regions))
for method, delimiter in [("ward", ","), ("centroid", " ")]:
    matrix = linkage(points, method)
    numpy.savetxt(method + ".txt", matrix, delimiter=delimiter, header="left right height size")
    nodes = to_tree(matrix, rd=True)[1][len(points):]
    first = next(k for k in range(1, 99) if of_cut(fcluster(matrix, k, "maxclust"))["unfair_clusters"])
    found[method] = dict(of_cut(fcluster(matrix, 6, "maxclust")), first_unfair_cut=first,
        unfair_share=numpy.mean([is_unfair(node.pre_order()) for node in nodes]))
print(json.dumps(found))`;
  let counted;
  beforeAll(async () => {
    const { stdout, stderr } = await folder.spawn(python, ["-c", script]).ended;
    expect(stderr).toBe("");
    counted = JSON.parse(stdout);
  });

  test.each([
    ["ward", "--linkage ward.txt --clusters 6"],
    ["centroid", "--linkage centroid.txt --clusters 6"],
    ["labels", "--labels region"],
  ])("the audit of %s agrees", async (name, words) => {
    const { summary } = await audit(`data.csv --protected group --delta 0.4 --features x,y --scale none ${words}`);
    for (const [field, value] of Object.entries(counted[name])) expect(summary[field], field).toBeCloseTo(value, 10);
    expect(summary.cut.filter(({ breaches }) => breaches.length > 0)).toHaveLength(counted[name].unfair_clusters);
  });
});

test("it says who is short where, what chance would do, and what our fair tree explains", async () => {
  const { said, summary } = await audit("data.csv --protected group --labels region --delta 0.2");
  const west = rows.filter((row) => row[3] === "west");
  const count = west.filter((row) => row[2] === "a").length;
  const least = Math.ceil((0.8 * west.length * rows.filter((row) => row[2] === "a").length) / rows.length);
  expect(said).toMatch(new RegExp(`Cluster "west" \\(${west.length} rows\\): .*"a" is ${least - count} rows? short`));
  expect(summary.cut[2].breaches).toContainEqual({ color: "a", count, least });
  expect(summary.shuffled.unfair_clusters).toBeLessThan(summary.unfair_clusters);
  await folder.succeeds("cluster data.csv --protected group --exclude region --clusters 3 --out ours");
  const [cut] = JSON.parse(folder.read("ours/summary.json")).cuts;
  expect(summary.fair_tree.explained_variance).toBe(cut.explained_variance);
});

test("our own linkage.csv is fair down to its fairlets, and its folder is not overwritten", async () => {
  await folder.succeeds("cluster data.csv --protected group --delta 0.2 --out own");
  const { fairlets } = JSON.parse(folder.read("own/summary.json"));
  const words = "data.csv --protected group --delta 0.2 --linkage own/linkage.csv";
  const { said, summary } = await audit(words);
  expect(summary).toMatchObject({ unfair_clusters: 0, unfair_share_above_height_0: 0 });
  expect(summary.first_unfair_cut).toBeGreaterThan(fairlets);
  expect(said).toMatch(`inside the ${fairlets} clusters merged at height 0`);
  await folder.refuses(`audit ${words} --out own`, /holds the output of fairhc cluster/);
});

test("a cap that the whole file breaks is a finding, and no error", async () => {
  const { said, summary } = await audit("six.csv --protected sex --linkage six-Z.csv --alpha 0.4");
  expect(summary).toMatchObject({ unfair_share: 1, first_unfair_cut: 1 });
  expect(said).toMatch(/whole file breaks the constraint.*No tree can meet/s);
});

test("labels need no features, are none themselves, and a row without one is dropped", async () => {
  folder.write("bare.csv", csvOf("sex,k", ["F,0.0", "M,0", "F,10", "F,10", "M,10", "F,2", "M,", "M,NA"]));
  const { said, summary } = await audit("bare.csv --protected sex --labels k --alpha 0.6");
  expect(summary).toMatchObject({ features: [], rows_used: 6, rows_dropped: 2, unfair_share: 0.5, balance: 0 });
  expect(summary.cut.map(({ cluster }) => cluster)).toEqual(["0", "2", "10"]);
  expect(said).toMatch(/2 of the 3 clusters break.*has no features/s);
});

test.each([
  ["0,1,1,2\n", /tree of 2 leaves, and six.csv has 6 data rows. If rows were dropped/],
  ["0,1\n2,3\n4,5\n6,7\n8,9\n10,11\n", /tree of 7 leaves.*same order/],
  ["0,1,1,2,0,0\n", /6 numbers in a row/],
  [SIX_LINKAGE.replace("25", "nan"), /row 5, .* not four finite numbers/],
  [SIX_LINKAGE.replace("6,7", "6,11"), /row 4, .* names 11/],
  [SIX_LINKAGE.replace("2,3", "1,3"), /merges 1 a second time/],
  [SIX_LINKAGE.replace("25,6", "25,5"), /size 5 for a cluster of 6/],
  [SIX_LINKAGE.replace("25", "-1"), /negative height/],
  ["", /is empty/],
  [Buffer.from("\x93NUMPY\x01", "latin1"), /cannot be read as an array/],
])("the bad matrix %# is refused, and nothing is written", async (text, message) => {
  folder.write("bad.csv", text);
  await folder.refuses("audit six.csv --protected sex --linkage bad.csv --out refused", message);
  expect(folder.has("refused")).toBe(false);
});

test("bad flags are refused", async () => {
  await folder.refuses("audit six.csv --protected sex --out o", /--linkage FILE, or clusters with --labels/);
  await folder.refuses("audit six.csv --protected sex --linkage six-Z.csv --clusters 7 --out o", /at most 6/);
  await folder.refuses("audit data.csv --protected group --labels regoin --out o", /Did you mean "region"/);
  await folder.refuses("audit data.csv --protected group --labels region --balance 1:2 --out o", /needs two groups/);
});

/** Repeats each row as often as the number before it says. */
const repeatedRows = (...entries) => entries.flatMap(([count, row]) => Array(count).fill(row));

describe("crossed attributes", () => {
  // Each cluster has 20 rows of each large group, and 20 of the pool. The pool's men are in one, and its women in the other.
  const body = ["M", "F"].flatMap((sex, k) =>
    repeatedRows([20, `F,a,${k}`], [20, `M,a,${k}`], [10, `${sex},b,${k}`], [10, `${sex},c,${k}`]),
  );
  folder.write("crossed.csv", csvOf("sex,race,k", body));
  const words = "crossed.csv --protected race,sex --labels k --min-group 25";

  test("an attribute that the pool unbalances is warned of, though every cluster meets delta", async () => {
    const { said, summary } = await audit(`${words} --delta 0.2`);
    expect(summary.unfair_clusters).toBe(0);
    const worst = { value: "F", cluster: "0", share: 1 / 3, overall_share: 0.5, least_share: 0.4, breaks_bounds: true };
    expect(summary.attributes).toMatchObject([
      { attribute: "race", unfair_clusters: 0, small_values: 2, worst: { value: "a", share: 2 / 3 } },
      { attribute: "sex", unfair_clusters: 2, worst },
    ]);
    const warning = /on its own is out of bounds in 2 of the 2 clusters: \S+ is 33.3% of cluster 0.*40.0% to 62.5%/;
    for (const text of [said, summary.warnings.join(), folder.read(`out-${runs - 1}/report.html`)])
      expect(text).toMatch(warning);
  });

  test("under a cap, a value may hold the sum of its groups' caps", async () => {
    const { said, summary } = await audit(`${words} --alpha 1/3`);
    expect(summary.attributes.map(({ unfair_clusters }) => unfair_clusters)).toEqual([0, 0]);
    expect(summary.attributes.map(({ worst }) => worst.most_share)).toEqual([2 / 3, 1]);
    expect(said).toMatch(/"F" is 33.3% of cluster 0 \(60 rows\), against 50.0% overall, and the cap does not limit it/);
    expect((await audit(`${words} --alpha 0.3`)).summary.attributes[0].unfair_clusters).toBe(2);
  });
});

test("chance explains tiny unfair clusters, but not a large segregated one among them", async () => {
  const lone = Array.from({ length: 10 }, (_, at) => `${"FM"[at % 2]},lone ${at}`);
  folder.write("crumbs.csv", csvOf("sex,k", [...lone, ...repeatedRows([100, "F,large"], [100, "M,large"])]));
  const crumbs = await audit("crumbs.csv --protected sex --labels k --delta 0.2");
  expect(crumbs.summary).toMatchObject({ unfair_clusters: 10, could_be_chance: true, shuffled: { as_unfair: 999 } });
  expect(crumbs.said).toMatch(
    "Chance could explain this (p = 1.000): with the groups shuffled, 10 of the 11 clusters break",
  );
  // Under delta 0 no cluster of an odd size is fair, so every shuffle has as many unfair clusters as the real groups.
  folder.write("apart.csv", csvOf("sex,k", [...lone, ...repeatedRows([101, "F,left"], [101, "M,right"])]));
  const apart = await audit("apart.csv --protected sex --labels k --delta 0");
  expect(apart.summary).toMatchObject({
    unfair_clusters: 12,
    could_be_chance: false,
    shuffled: { unfair_clusters: 12 },
  });
  expect(apart.said).toMatch(/Chance does not explain this \(p = 0.001\): .* none of the 999 shuffles/);
});
