import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { sweepFolder, until } from "../support/command.js";
import { lacks, pathOf, pythonWith } from "../support/tools.js";

const RUN = "run sweep.yaml --allow-code";
const python = pythonWith("scipy");

function folderWith(methods, files = {}, settings = "seeds: 2") {
  const folder = sweepFolder(`sizes: 60\n${settings}\nmethods: ${JSON.stringify([{ name: "paper" }, ...methods])}`);
  for (const [name, content] of Object.entries(files)) folder.write(name, content);
  return folder;
}

const SORTED = { "sorted.mjs": readFileSync("examples/sorted-fairlets.mjs") };
const trialsOf = (folder, name) => folder.numbers().filter(({ method }) => method === name);

function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test("without --allow-code, it says what would run, and runs nothing", async () => {
  const folder = folderWith([{ name: "mine", command: ["touch", "ran it"] }]);
  await folder.refuses("run sweep.yaml", /mine: touch 'ran it'.*--allow-code/s);
  expect([folder.has("ran it"), folder.has("results")]).toEqual([false, false]);
});

test.skipIf(lacks("SciPy", python))("the SciPy example scores 100% of the baseline, and is audited", async () => {
  const files = { "m.py": readFileSync("examples/scipy_linkage.py") };
  const folder = folderWith(
    [{ name: "scipy", command: [pathOf(python), "m.py"] }],
    files,
    "seeds: 1\nobjectives: [value, revenue]",
  );
  await folder.succeeds(RUN);
  expect(trialsOf(folder, "scipy")).toHaveLength(2);
  for (const trial of trialsOf(folder, "scipy")) {
    expect(Number(trial.ratio_final)).toBeCloseTo(1, 12);
    expect(trial.unfair_share).toBe(trial.baseline_unfair_share);
    expect(Number(trial.unfair_share)).toBeGreaterThan(0);
  }
});

test("a module's fairlets get the config's tree, and only an edit reruns them", async () => {
  const folder = folderWith([{ name: "sorted", module: "sorted.mjs" }], SORTED);
  await folder.succeeds(RUN);
  expect(trialsOf(folder, "sorted")).toMatchObject(Array(2).fill({ status: "ok", fairlets: "20", unfair_share: "0" }));
  expect(folder.read("reports/sweep.html")).toMatch(/The effect of each change.*in place of/s);
  expect((await folder.succeeds(`${RUN} --set time_limit=50`)).stderr).toMatch("0 to run");
  folder.write("sorted.mjs", `${SORTED["sorted.mjs"]}// edited\n`);
  expect((await folder.succeeds(RUN)).stderr).toMatch("2 stored already, 2 to run");
});

test("a swept option gives a trial for each value, and the method's metrics are stored", async () => {
  const source = `export default ({ points, settings: { options } }) =>
    ({ fairlets: points.map(() => 0), metrics: { product: options.lam * options.weights[1], none: null } });`;
  const mine = { name: "mine", module: "m.mjs", options: { weights: [1, 10] }, sweep: { lam: [2, 3] } };
  const folder = folderWith([mine], { "m.mjs": source }, "seeds: 1");
  await folder.succeeds(RUN);
  const records = Object.keys(folder.records()).map((name) => JSON.parse(folder.read(`results/records/${name}`)));
  expect(
    new Set(records.map(({ parameters, outcome }) => [parameters.code?.swept, outcome.measurements.metrics])),
  ).toEqual(
    new Set([
      [undefined, undefined],
      [{ lam: 2 }, { product: 20 }],
      [{ lam: 3 }, { product: 30 }],
    ]),
  );
  expect((await folder.succeeds(`${RUN} --set sweep.lam=3,4 --dry-run`)).stdout).toMatch("2 stored already, 1 to run");
});

test("each way of going wrong fails its own trials, with the reason", async () => {
  const modules = {
    throws: ['console.log("x".repeat(1e6)); throw new Error("my bug")', /exit status 1.*my bug/s],
    nothing: ["return 5", /must return/],
    short: ["return { fairlets: [0, 0] }", /2 fairlet labels for 60 points/],
    nan: ["return { fairlets: points.map(() => NaN) }", /the label "NaN"/],
    twice: ["return { linkage: points.slice(1).map(() => [0, 1, 1, 2]) }", /row 2.*merges 0 a second time/],
  };
  const folder = folderWith(
    [
      ...Object.keys(modules).map((name) => ({ name, module: `${name}.mjs` })),
      { name: "absent", command: ["no-such-program"] },
      { name: "silent", command: ["true"] },
      { name: "huge", command: ["sh", "-c", '{ yes "" | head -c 1000000; echo 1; } >"$0/fairlets.csv"'] },
      { name: "slow", command: ["sh", "-c", "echo working >&2; sleep 600"], time_limit: 0.5 },
    ],
    Object.fromEntries(
      Object.entries(modules).map(([name, [body]]) => [`${name}.mjs`, `export default ({ points }) => { ${body} };`]),
    ),
    "seeds: 1",
  );
  const { status, stdout, stderr } = await folder.run(RUN);
  expect([status, stderr]).toEqual([1, expect.stringMatching("9 trials failed")]);
  expect(stdout).not.toMatch(/xxx/);
  expect(folder.numbers().map(({ reason }) => reason)).toEqual([
    "",
    ...[
      ...Object.values(modules).map(([, reason]) => reason),
      /no such program/,
      /wrote neither/,
      /fairlets.csv of 1,000,002 bytes, over the limit of 60,000 for 60 points/,
      /time limit of 0.5 s.*working/s,
    ].map((reason) => expect.stringMatching(reason)),
  ]);
});

test("a failed trial keeps its folder within a limit, and the message's command runs it again", async () => {
  const script = `yes | head -c 500000; echo last; echo why >&2; echo note >"$0/log"; echo >"$0/colors.csv"
    head -c 11000000 /dev/zero >"$0/dump"; test -e mended && sed s/.*/0/ "$0/points.csv" >"$0/fairlets.csv"`;
  const folder = folderWith([{ name: "mine", command: ["sh", "-c", script.replace("\n", ";")] }], {}, "seeds: 11");
  const { stderr } = await folder.refuses(`${RUN} --set methods=mine`, /11 trials failed/, 1);
  const kept = () => folder.list("results/records").filter((name) => name.endsWith(".failed"));
  expect(kept()).toHaveLength(10);
  const [, command, path] = /run it there again:\n {2}(.*(results\S+)\))\n/.exec(stderr);
  expect(folder.list(path).join(" ")).toBe("colors.csv log points.csv settings.json stderr.txt stdout.txt");
  const [colors, stdout, complaint] = ["colors.csv", "stdout.txt", "stderr.txt"].map((name) =>
    folder.read(`${path}/${name}`),
  );
  expect([colors.length, stdout.length, stdout.slice(-5), complaint]).toEqual([120, 100_000, "last\n", "why\n"]);

  folder.write("mended", "");
  expect((await folder.spawn("sh", ["-c", `cd / && ${command}`]).ended).status).toBe(0);
  expect(folder.has(`${path}/fairlets.csv`)).toBe(true);
  await folder.succeeds(`${RUN} --set methods=mine`);
  expect(kept()).toEqual([]);
});

test.skipIf(process.platform !== "linux").each(["its end", "SIGINT", "SIGKILL"])(
  "no process of a method outlives %s",
  async (ending) => {
    const script = `trap '' INT TERM; sleep 600 & first=$!; setsid sleep 600 & echo $$ $first $! >ids; mv ids pids; ${ending === "its end" ? "" : "wait"}`;
    const folder = folderWith([{ name: "stubborn", command: ["sh", "-c", script] }], {}, "seeds: 1");
    const running = folder.start(RUN);
    await until(() => folder.has("pids"));
    const pids = folder.read("pids").trim().split(" ");
    if (ending !== "its end") {
      expect(pids.map(isAlive)).toEqual([true, true, true]);
      running.signal(ending);
    }
    await running.ended;
    if (ending === "SIGKILL") await until(() => !pids.some(isAlive));
    expect(pids.filter(isAlive)).toEqual([]);
  },
);
