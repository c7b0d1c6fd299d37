// The fixtures have three planted clusters of 20 rows, of which two break the constraint.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { Folder } from "../support/command.js";
import { lacks, pythonWith } from "../support/tools.js";

const TREES = ["tree-scipy.csv", "tree-r.csv", "tree-matlab.txt", "tree-sklearn.txt", "tree-pandas.csv"];
const TABLES = ["audit-gaps.csv", "people.csv", "people-unknown-group.csv", "two-labelings.csv", "labels.csv"];
const folder = new Folder(
  Object.fromEntries([...TREES, ...TABLES].map((name) => [name, readFileSync(`test/fixtures/inputs/${name}`)])),
);
const linesOf = (name) => folder.read(name).trim().split("\n");
const FLAGS = "--protected sex --delta 0.2 --out out";

async function audit(words) {
  const { stdout, stderr } = await folder.succeeds(`audit ${words} ${FLAGS}`);
  return { said: stderr + stdout, ...JSON.parse(folder.read("out/summary.json")) };
}
const refuses = (words, message) => folder.refuses(`audit ${words} ${FLAGS}`, message);
const countsOf = ({ cut }) => cut.map(({ counts }) => counts.join()).sort();
const sizesOf = ({ cut }) => cut.map(({ size }) => size);
const TRUE_ANSWER = { rows_used: 60, clusters: 3, unfair_clusters: 2 };

describe("gaps", () => {
  test("a gap in a feature drops no row", async () => {
    const found = await audit("audit-gaps.csv --labels team");
    expect(found).toMatchObject({ ...TRUE_ANSWER, features: ["age", "hours", "bonus"] });
    expect(found.said).toMatch(/Filled 20 gaps .* 20 in "bonus"/);
    expect(countsOf(await audit("audit-gaps.csv --labels team --categorical bonus"))).toEqual(countsOf(found));
  });

  test("a gap counts as its column's mean in the explained variance", async () => {
    folder.write("mean.csv", "x,town,sex,k\n0,a,F,0\n,a,M,0\n6,b,F,1\n6,,M,1\n");
    // x is 0, 4, 6, 6, with 16 of its 24 squares between the clusters.
    expect((await audit("mean.csv --labels k --features x")).explained_variance).toBeCloseTo(16 / 24, 12);
    // Each town's axis is 1, 1, 0, 2/3 or its mirror image, with 4/9 of its 6/9 squares between them.
    const withTown = await audit("mean.csv --labels k --categorical town --exclude x");
    expect(withTown.explained_variance).toBeCloseTo(4 / 6, 12);
  });

  test("a tree over every data row is audited on the rows that have a group", async () => {
    const found = await audit("people-unknown-group.csv --clusters 3 --linkage tree-scipy.csv");
    const labels = linesOf("labels.csv").map((line) => line.split(",")[1]);
    folder.write(
      "joined.csv",
      linesOf("people-unknown-group.csv")
        .map((line, at) => `${line},${labels[at]}`)
        .join("\n"),
    );
    expect(found).toMatchObject({ rows_used: 57, rows_dropped: 3, unfair_clusters: 2 });
    expect(countsOf(found)).toEqual(countsOf(await audit("joined.csv --labels x")));
    expect(found.said).toMatch(/all its 60 leaves.*57 rows that were kept/);
  });

  test("the number of leaves says which rows a tree was built from", async () => {
    folder.write("five.csv", "x,sex\n99,?\n0,F\n1,M\n,F\n8,M\n");
    folder.write("all.txt", "1 2\n3 4\n5 6\n0 7\n");
    folder.write("grouped.txt", "0 1\n2 3\n4 5\n");
    folder.write("complete.txt", "0 1\n2 3\n");
    expect(sizesOf(await audit("five.csv --linkage grouped.txt --clusters 2"))).toEqual([2, 2]);
    const complete = await audit("five.csv --linkage complete.txt --clusters 2");
    expect([sizesOf(complete), complete.said]).toEqual([
      [2, 1],
      expect.stringMatching(/each of the 3 rows that were kept/),
    ]);
    // The row without a group is the first cluster to be cut off, and still counts in the numbers of the user's cuts.
    const all = await audit("five.csv --linkage all.txt --clusters 3");
    expect([sizesOf(all), all.first_unfair_cut]).toEqual([[2, 2], 4]);
    expect(all.said).toMatch(/3 clusters has 1 in which no row has a group/);
    folder.write("short.txt", "0 1\n");
    await refuses("five.csv --linkage short.txt", /2 leaves.*5 data rows, of which 4 have a group and 3 have no gap/);
  });

  test("a mark that drops a whole cluster is refused, and one for a single column drops none", async () => {
    await refuses("audit-gaps.csv --labels team --missing 0", /rows labelled 0 would not be audited/);
    expect(await audit("audit-gaps.csv --labels team --missing-in hours=0")).toMatchObject(TRUE_ANSWER);
  });
});

describe("linkage matrices", () => {
  const cells = (name, pick) => linesOf(name).map((line) => pick(line.split(/[ ,]/)));
  const variants = {
    "pandas-no-index.csv": cells("tree-pandas.csv", (row) => row.slice(1).join()),
    "pandas-no-header.csv": linesOf("tree-pandas.csv").slice(1),
    "pandas-children.csv": cells("tree-pandas.csv", (row) => row.slice(1, 3).join()),
    "pandas-three-no-header.csv": cells("tree-pandas.csv", (row) => row.slice(0, 4).join()).slice(1),
    "children.txt": cells("tree-sklearn.txt", (row) => row.slice(0, 2).join(" ")),
    "r-merge.csv": cells("tree-r.csv", (row) => row.slice(0, 3).join()),
    "r-csv2.csv": cells("tree-r.csv", (row) => row.join(";").replace(".", ",")),
    "r-table.txt": cells("tree-r.csv", (row) => row.join(" ").replace('"" ', "")),
    "footer.csv": ["My tree", ...linesOf("tree-scipy.csv"), "The end"],
    "mixed.txt": ["# Z", ...cells("tree-scipy.csv", ([a, b, c, d]) => ` ${a}  ${b}\t${c}, ${d}`)],
  };
  for (const [name, lines] of Object.entries(variants)) folder.write(name, lines.join("\n"));

  test.each([...TREES, ...Object.keys(variants)])("%s gives the true answer", async (name) => {
    const found = await audit(`people.csv --clusters 3 --linkage ${name}`);
    expect([found, sizesOf(found)]).toMatchObject([TRUE_ANSWER, [20, 20, 20]]);
  });

  test("merges that look like a header or an index are merges", async () => {
    folder.write("four.csv", "x,sex\n0,F\n1,M\n2,F\n3,M\n");
    for (const [text, sizes] of [
      ["0,1,2\n2,3,3\n4,5,4\n", [2, 2]],
      ["0,3,1,2\n1,4,2,3\n2,5,3,4\n", [3, 1]],
    ]) {
      folder.write("like.csv", text);
      expect(sizesOf(await audit("four.csv --linkage like.csv --clusters 2"))).toEqual(sizes);
    }
  });

  test("where heights fall, a tree is cut as its own program cuts it", async () => {
    folder.write("falls.csv", "x,sex\n0,F\n1,M\n2,F\n3,M\n");
    folder.write("sklearn.txt", "0 1 5\n2 3 1\n4 5 9\n");
    folder.write("scipy.txt", "0 1 5 2\n2 3 1 2\n4 5 9 4\n");
    expect(sizesOf(await audit("falls.csv --linkage sklearn.txt --clusters 3"))).toEqual([2, 1, 1]);
    const byHeight = await audit("falls.csv --linkage scipy.txt --clusters 3");
    expect(sizesOf(byHeight)).toEqual([1, 1, 2]);
  });

  test("a fault is named in the file's own numbering", async () => {
    folder.write("bad-r.csv", folder.read("tree-r.csv").replace("-53", "-61"));
    await refuses("people.csv --linkage bad-r.csv", /R's hclust: its row 1, .* names -61/);
  });
});

describe("a file of labels", () => {
  const labels = linesOf("labels.csv")
    .slice(1)
    .map((line) => line.split(",")[1]);
  const auditOf = (lines, words = "") => {
    folder.write("given.csv", lines.join("\n"));
    return audit(`people.csv --labels-file given.csv${words}`);
  };

  test.each([
    ["R's write.csv", linesOf("labels.csv")],
    ["R's write.table", ['"x"', ...labels.map((label, at) => `"${at + 1}" ${label}`)]],
    ["pandas", [",0", ...labels.map((label, at) => `${at},${label}`)]],
    ["pandas without an index", ["0", ...labels]],
    ["numpy.savetxt", ["# my clusters", ...labels.map((label) => `${label}.000000000000000000e+00`)]],
    ["one row", [labels.join()]],
  ])("as %s writes it gives the true answer", async (_, lines) => {
    const found = await auditOf(lines);
    expect([found, found.cut.map(({ cluster }) => cluster)]).toMatchObject([TRUE_ANSWER, ["1", "2", "3"]]);
  });

  test("may have words, gaps, noise and other columns", async () => {
    const words = await auditOf(["name", ...labels.map((label) => `part ${label}`)]);
    expect([words, words.cut[0].cluster]).toMatchObject([TRUE_ANSWER, "part 1"]);
    expect((await auditOf(["k", ...labels.with(3, '""').with(4, "NA")])).rows_used).toBe(58);
    expect((await auditOf(labels.with(0, "-1").with(1, "0"))).rows_used).toBe(59);
    expect((await auditOf(labels.with(0, "-1"), " --missing-in given.csv=-1")).rows_used).toBe(59);
    expect(await auditOf(["a,k,b", ...labels.map((label) => `1,${label},2`)], " --labels k")).toMatchObject(
      TRUE_ANSWER,
    );
    await refuses("people.csv --labels-file given.csv", /3 columns. Name the labels with --labels: "a", "k", "b"/);
    await expect(auditOf(labels.map((label, at) => `${59 - at},${label}`))).rejects.toThrow(/out of order/);
  });

  test.each([
    [["k", ...labels.slice(1)], /59 labels under the header "k", and people.csv has 60 data rows/],
    [["2", ...labels], /61 labels/],
    [[], /is empty/],
    [[",k", ...labels.map((_, at) => `${at},`)], /0 usable rows.*60 in "given.csv"/],
  ])("without a label for each row is refused (%#)", async (lines, message) => {
    folder.write("given.csv", lines.join("\n"));
    await refuses("people.csv --labels-file given.csv", message);
  });
});

const python = pythonWith("scipy");
describe.skipIf(lacks("SciPy", python))("files that NumPy saved", () => {
  beforeAll(async () => {
    const script = `
import numpy
from scipy.cluster.hierarchy import fcluster
Z = numpy.loadtxt("tree-scipy.csv", delimiter=",")
numpy.save("Z", Z); numpy.savetxt("Z.gz", Z); numpy.savez("Z", Z); numpy.save("k", fcluster(Z, 3, "maxclust"))`;
    expect((await folder.spawn(python, ["-c", script]).ended).stderr).toBe("");
  });

  test("give the true answer, except an archive", async () => {
    for (const words of ["--linkage Z.npy --clusters 3", "--linkage Z.gz --clusters 3", "--labels-file k.npy"])
      expect(await audit(`people.csv ${words}`)).toMatchObject(TRUE_ANSWER);
    await refuses("people.csv --linkage Z.npz", /Save the one array with numpy.save/);
    await refuses("people.csv --linkage k.npy", /use --labels-file/);
  });
});

test("another clustering is no feature", async () => {
  expect((await audit("two-labelings.csv --labels cluster_3")).said).toMatch(/"cluster_9" \(the labels of a/);
  folder.write("short-names.csv", folder.read("two-labelings.csv").replaceAll("cluster_", "k"));
  expect((await audit("short-names.csv --labels k3")).said).toMatch(/"k9" \(the labels of a/);
  folder.write("measured.csv", folder.read("two-labelings.csv").replace("hours", "cluster_distance"));
  expect((await audit("measured.csv --labels cluster_3 --exclude cluster_9")).features).toContain("cluster_distance");
});

test("true classes score the clusters, and are no feature", async () => {
  const { ari, features, said } = await audit("audit-gaps.csv --labels team --classes team");
  expect([ari, features]).toEqual([1, ["age", "hours", "bonus"]]);
  expect(said).toMatch("adjusted Rand index is 1.000 for 3 clusters");
  folder.write("classes.csv", "x,sex,kind\n0,F,1\n1,M,1\n8,F,1\n9,M,2\n");
  folder.write("pairs.txt", "0 1\n2 3\n4 5\n");
  // The three pairs of class 1 meet in clusters of which that class is 1, 3/4 and 3/4.
  expect(await audit("classes.csv --linkage pairs.txt --clusters 2 --classes kind")).toMatchObject({
    features: ["x"],
    ari: 0,
    purity: expect.closeTo(2.5 / 3, 12),
  });
});

test("ids as labels are refused", async () => {
  const idsOf = (count) => `k,sex\n${Array.from({ length: count }, (_, at) => `r${at},g${at % 100}\n`).join("")}`;
  folder.write("ids.csv", idsOf(200));
  await refuses("ids.csv --labels k", /Each row has a label of its own/);
  folder.write("ids.csv", `${idsOf(60_000)}r0,g0\n`);
  await refuses("ids.csv --labels k", /60,000 clusters and 100 groups.*limit of 5,500,000.*"k" may be an id/);
});
