// Under default settings no row is lost or mismatched, no file of the user's is replaced, and no stale result is reused.
import { copyFileSync, readFileSync } from "node:fs";
import { mean } from "d3-array";
import { describe, expect, test } from "vitest";
import { CLI, Folder, PEOPLE, sweepFolder } from "../support/command.js";
import { peopleCsv } from "../support/generate.js";
import { clusterPlanted, planted } from "../support/planted.js";

const CLUSTER = "cluster people.csv --protected sex --out o";
const AUDIT = "audit people.csv --protected sex --labels-file labels.csv --out o";
const labels = `${"0\n1\n".repeat(30)}`;
const withPeople = (files = {}) => new Folder({ "people.csv": peopleCsv(60), "labels.csv": labels, ...files });

describe("a user's file", () => {
  test.each([
    ...["summary.json", "tree.json", "report.html", "linkage.csv", "report-files/profiles.csv"].map((name) => [
      CLUSTER,
      name,
    ]),
    [AUDIT, "summary.json"],
    [AUDIT, "report.html"],
  ])("is kept by `%s`, if it is named %s", async (command, name) => {
    const folder = withPeople({ [`o/${name}`]: "mine" });
    await folder.refuses(command, `o/${name} is not fairhc's own output`);
    expect([folder.read(`o/${name}`), folder.list("o").length]).toEqual(["mine", 1]);
  });

  test.each(["reports/index.html", "reports/sweep.html", "results/sweep/summary.csv"])(
    "is kept by a run, if it is %s",
    async (name) => {
      const folder = sweepFolder();
      folder.write(name, "mine");
      await folder.refuses("run sweep.yaml", `${name} is not fairhc's own output`);
      expect([folder.read(name), folder.records()]).toEqual(["mine", {}]);
    },
  );

  test.each([
    [CLUSTER, AUDIT, "cluster"],
    [AUDIT, CLUSTER, "audit"],
  ])("`%s` replaces its own output and a killed run's drafts, but `%s` does not", async (first, second, name) => {
    const folder = withPeople();
    await folder.succeeds(first);
    const written = folder.list("o");
    folder.write("o/.0f8fad5b-d9cb-469f-a165-70867728950e.tmp", "half");
    await folder.refuses(second, `holds the output of fairhc ${name}`);
    await folder.succeeds(first, {});
    expect(folder.list("o")).toEqual(written);
  });

  test("is kept if it comes on standard input", async () => {
    const folder = withPeople();
    await folder.succeeds(CLUSTER);
    const script = '"$@" cluster - --no-fairness --features fairlet --out o <o/assignments.csv';
    const { status, stderr } = await folder.spawn("sh", ["-c", script, "sh", process.execPath, CLI]).ended;
    expect([status, stderr]).toEqual([2, expect.stringMatching(/assignments.csv would replace the input/)]);
  });
});

test("an edit to a module that a script imports, at any remove, reruns its trials, and no other file does", async () => {
  const folder = new Folder({
    "people.csv": peopleCsv(60),
    "sweep.yaml": `${PEOPLE}sizes: 40\nseeds: 1\nmethods: [{ name: own, module: own.mjs }]`,
    "own.mjs": `import { appendFileSync } from "node:fs"; import { got } from "./lib/first-helper.mjs";
      export default ({ colors }) => (appendFileSync("own.log", "ran\\n"), { fairlets: colors.map(() => 0), metrics: { got } });`,
    "lib/first-helper.mjs": 'export { got } from "../deep.mjs";',
    "deep.mjs": "export const got = 1;",
  });
  const runs = async () => {
    await folder.succeeds("run sweep.yaml --allow-code");
    return [folder.read("own.log").length / 4, folder.numbers()[0].metric_got];
  };
  expect(await runs()).toEqual([1, "1"]);
  folder.write("unrelated.mjs", "");
  expect(await runs()).toEqual([1, "1"]);
  folder.write("deep.mjs", "export const got = 2;");
  expect(await runs()).toEqual([2, "2"]);
});

describe("rows", () => {
  test("tiny numbers are no totals", async () => {
    expect((await clusterPlanted("tiny-numbers")).summary.rows_used).toBe(240);
  });

  test("a first row of text is data if its cells recur below", async () => {
    const rows = Array.from({ length: 60 }, (_, row) => [`P${row}`, "FM"[row % 2], "abc"[row % 3], "vwxyz"[row % 5]]);
    const folder = new Folder({ "text.csv": rows.join("\n") });
    expect((await folder.succeeds("cluster text.csv --protected 2 --clusters 3")).stdout).toMatch(/^60 rows/);
  });

  test("a mean is left out with the deviation below it", async () => {
    const rows = Array.from({ length: 41 }, (_, row) => [row % 7, (row * row) % 11, "FM"[row % 2]]);
    const means = [0, 1].map((column) => mean(rows, (row) => row[column]));
    const folder = new Folder({ "t.csv": ["a,b,sex", ...rows, [...means, "Mean"], "2.01,3.17,SD"].join("\n") });
    expect((await folder.succeeds("cluster t.csv --protected sex --clusters 2")).stdout).toMatch(/^41 rows/);
  });

  test("a price of 99 is no gap, an id is no end of an edge, and a participant's number is no feature", async () => {
    const rows = Array.from({ length: 60 }, (_, row) => [
      row + 1,
      1 + ((7 * row + 20) % 50),
      [9, 19, 99][row % 3],
      1000 + 37 * row,
      "FM"[row % 2],
    ]);
    const folder = new Folder({ "t.csv": ["id,score,price,Participant,sex", ...rows].join("\n") });
    await folder.succeeds("cluster t.csv --protected sex --clusters 3");
    const { columns } = JSON.parse(folder.read("t-clusters/summary.json"));
    expect(columns.map(({ use, gaps }) => `${use} ${gaps}`).join()).toBe(
      "unused 0,number 0,number 0,unused 0,protected 0",
    );
  });

  test("crossed groups are pooled so that the first attribute stays within its bounds", async () => {
    const flags = "--protected region --min-group 10 --scale standard --clusters 6".split(" ");
    const { summary } = await clusterPlanted("crossed", flags);
    expect(summary.attributes[0]).toMatchObject({ attribute: "sex", unfair_clusters: 0 });
    expect(summary.colors.every(({ name, count }) => /^[FM] × /.test(name) && count >= 10)).toBe(true);
  });

  test("labels are matched by a shared id, and a shuffled index is refused", async () => {
    const folder = new Folder();
    copyFileSync(planted("people.csv"), folder.path("people.csv"));
    const words = "audit people.csv --protected sex --exclude member --labels-file".split(" ");
    await folder.refuses([...words, planted("labels-shuffled.csv")], /sort_index\(\).*index=False/);
    const people = readFileSync(planted("people.csv"), "utf8").trim().split("\n").slice(1).sort();
    folder.write("by-id.csv", `member,label\n${people.map((line) => line.replace(/,.*,/, ",")).join("\n")}`);
    expect((await folder.succeeds([...words, "by-id.csv"])).stdout).toContain("The balance is 0.00");
  });

  test("scikit-learn's noise is no cluster, and a height just below zero is zero", async () => {
    const folder = new Folder({
      "t.csv": "x,sex,label\n1,F,0\n1,M,0\n5,F,1\n6,M,1\n9,F,-1\n",
      "z.csv": "0,1,-2e-16,2\n2,3,1,2\n5,6,4,4\n4,7,5,5\n",
    });
    expect((await folder.succeeds("audit t.csv --protected sex --labels label")).stdout).toContain(
      "None of the 2 clusters",
    );
    await folder.succeeds("audit t.csv --protected sex --linkage z.csv --clusters 2");
  });

  test("one cluster, and a pool that joined a larger group, are called what they are", async () => {
    const lines = Array.from({ length: 60 }, (_, row) => [
      row % 7,
      "FM"[row % 2],
      row === 4 ? "C" : "AB"[+(row >= 30)],
      "all",
    ]);
    const folder = new Folder({ "t.csv": `x,sex,kind,label\n${lines.join("\n")}` });
    const { stdout, stderr } = await folder.succeeds("audit t.csv --protected sex,kind --labels label --min-group 3");
    expect(stdout).toContain("The one cluster meets the constraint");
    expect(stderr).toContain(
      'fewer than 3 rows, and the larger ones that they joined, were pooled as "F × A and small groups"',
    );
  });

  test("parallel vectors have no variance under the cosine", async () => {
    const lines = Array.from({ length: 40 }, (_, row) =>
      [0.1, 0.7, 0.3].map((each) => each * 1.37 ** row).concat("FM"[row % 2]),
    );
    const folder = new Folder({ "t.csv": `a,b,c,sex\n${lines.join("\n")}` });
    const { stdout } = await folder.succeeds(
      "cluster t.csv --protected sex --features a,b,c --scale none --distance cosine",
    );
    expect(stdout).toContain("explain 0.0% of the variance");
  });
});

describe("an array", () => {
  test.each(["vectors-with-ids.csv", "vectors-half.npy", "vectors.npy.gz"])(
    "%s finds the planted clusters",
    async (name) => {
      const { ari, summary } = await clusterPlanted("people", ["--clusters", "3", "--vectors", planted(name)]);
      expect([ari >= 0.9, summary.features.length]).toEqual([true, 8]);
    },
  );

  test("says so if it takes a column for ids only because the table has the same numbers", async () => {
    const words = [
      "cluster",
      planted("people.csv"),
      "--protected",
      "sex",
      "--vectors",
      planted("vectors-with-ids.csv"),
    ];
    expect((await new Folder({}).succeeds(words)).stderr).toContain('Took "member" of vectors-with-ids.csv for ids');
  });

  test.each([(cells) => [...cells.slice(1), cells[0]], (cells, row) => [row || "", `${cells[0]}`, ...cells.slice(1)]])(
    "is matched by an id in any column",
    async (rearrange) => {
      const lines = readFileSync(planted("vectors-with-ids.csv"), "utf8").trim().split("\n");
      const folder = new Folder({ "v.csv": lines.map((line, row) => rearrange(line.split(","), row)).join("\n") });
      const { ari, summary } = await clusterPlanted("people", ["--clusters", "3", "--vectors", folder.path("v.csv")]);
      expect([ari >= 0.9, summary.features.length]).toEqual([true, 8]);
    },
  );

  test.each([
    ["in another case and with an ending", ([id, ...cells]) => [`m${id}.JPG`, ...cells]],
    ["as decimals", ([id, ...cells]) => [`${id}.0`, ...cells]],
  ])("is matched by ids that are written %s", async (_, respell) => {
    const [header, ...lines] = readFileSync(planted("vectors-with-ids.csv"), "utf8").trim().split("\n");
    const folder = new Folder({
      "v.csv": [header.replace(/^\w+/, ""), ...lines.map((line) => respell(line.split(",")))].join("\n"),
    });
    const { ari } = await clusterPlanted("people", ["--clusters", "3", "--vectors", folder.path("v.csv")]);
    expect(ari).toBeGreaterThan(0.9);
  });

  test("may have pandas' numbered header, with the id last", async () => {
    const lines = readFileSync(planted("vectors-with-ids.csv"), "utf8").trim().split("\n").slice(1);
    const moved = lines.map((line) => line.replace(/^([^,]*),(.*)/, "$2,$1"));
    const folder = new Folder({ "v.csv": ["0,1,2,3,4,5,6,7,member", ...moved].join("\n") });
    const { ari } = await clusterPlanted("people", ["--clusters", "3", "--vectors", folder.path("v.csv")]);
    expect(ari).toBeGreaterThan(0.9);
  });

  test("may be one half of a matrix, or have bars in its names", async () => {
    const folder = new Folder();
    const treeOf = async (matrix) => {
      await folder.succeeds([
        "cluster",
        planted("few.csv"),
        "--distances",
        matrix,
        ..."--protected sex --delta 0.5 --id id --out o".split(" "),
      ]);
      return folder.read("o/linkage.csv");
    };
    folder.write("bare.csv", readFileSync(planted("matrix-half.csv"), "utf8").replace(/(?<=^|,)0\.0(?=,|$)/gm, ""));
    const whole = await treeOf(planted("matrix-named.csv"));
    for (const half of [planted("matrix-half.csv"), "bare.csv"]) expect(await treeOf(half)).toBe(whole);
  });

  test.each([
    ["people.csv", "--vectors", "vectors-shuffled.csv", /out of order/],
    [
      "few.csv",
      "--distances",
      "matrix-lopsided.csv",
      /not symmetric: row 2, column 3 is 35.48.*row 3, column 2 is 5.48/,
    ],
  ])("beside %s, %s %s is refused", async (table, flag, array, message) => {
    await new Folder().refuses(["cluster", planted(table), "--protected", "sex", flag, planted(array)], message);
  });
});
