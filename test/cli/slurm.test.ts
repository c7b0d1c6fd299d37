import { chmodSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { SystemError } from "../../src/base/errors.js";
import { loadConfig } from "../../src/experiment/config/load.js";
import { Batch } from "../../src/experiment/executors/slurm/batch.js";
import { runOnSlurm } from "../../src/experiment/executors/slurm/executor.js";
import { isCancelled } from "../../src/experiment/executors/slurm/watch.js";
import { planExperiments } from "../../src/experiment/plan/plan.js";
import { Store } from "../../src/experiment/store/store.js";
import { sabotage, sweepFolder, until } from "../support/command.js";
import { MAX_ARRAY_SIZE, startSlurm } from "../support/slurm.js";
import { lacks, pathOf } from "../support/tools.js";

const RUN = "run sweep.yaml --executor slurm";
const SORTED_FAIRLETS = readFileSync("examples/sorted-fairlets.mjs");

// The tests mostly wait, above all for Slurm to look at its time limits, which it does twice a minute.
vi.setConfig({ maxConcurrency: 20 });

test("without sbatch, the command says so", async () => {
  const folder = sweepFolder();
  await folder.refuses(RUN, /sbatch is not on the PATH/, 2, { PATH: folder.root });
});

test("an sbatch that cannot be started is refused with the cause", async () => {
  const folder = sweepFolder();
  folder.write("sbatch", "This file is not executable.");
  await folder.refuses(RUN, /needs a working sbatch: spawn sbatch EACCES/, 2, { PATH: folder.root });
});

test("a cancellation stops the run unless other tasks went on", () => {
  const stops = (...tasks) => isCancelled(new Map(tasks.map(([state, endedAt], task) => [task, { state, endedAt }])));
  expect(stops(["COMPLETED", 50], ["CANCELLED", 100])).toBe(true);
  expect(stops(["COMPLETED", 100], ["CANCELLED", 100], ["CANCELLED", 100])).toBe(true);
  expect(stops(["COMPLETED", 150], ["CANCELLED", 100])).toBe(false);
  expect(stops(["TIMEOUT", 100])).toBe(false);
});

describe.skipIf(
  lacks(
    "Slurm",
    ["slurmctld", "slurmd", "sbatch"].every((program) => pathOf(program)),
  ),
)("on a real Slurm", { concurrent: true }, () => {
  let slurm;
  beforeAll(async () => {
    slurm = await startSlurm();
    // A user's default that would keep sbatch from answering.
    vi.stubEnv("SBATCH_WAIT", "1");
  });
  afterAll(() => slurm?.stop());

  const jobIn = (said) => /Slurm job (\d+)/.exec(said)?.[1];
  const queued = (job, format) => slurm.call("squeue", "--noheader", "--array", `--jobs=${job}`, `--format=${format}`);

  /** Makes the trials of these seeds run until the file `busy` is gone. */
  function stuck(folder, hang) {
    folder.write("busy", "");
    return sabotage({ hang, while: folder.path("busy") });
  }

  /** The executor alone, which spares a process and its pages. It ends with its error, if it has one. */
  async function startExecutor(folder, settings, env = {}, store = new Store(folder.path("results"))) {
    const [plan] = await planExperiments([loadConfig(folder.path("sweep.yaml"))], new Map());
    const trials = plan.trials;
    const run = { said: "", outcomes: new Map() };
    const observer = {
      signal: new AbortController().signal,
      say: (line) => (run.said += `${line}\n`),
      finished: ({ parameters }, failure) => run.outcomes.set(parameters.seed, failure?.reason ?? "ok"),
    };
    run.ended = slurm
      .within(env, () => runOnSlurm(trials, store, settings, undefined, observer))
      .catch((error) => error);
    run.statuses = () => trials.map(({ key }) => (store.result(key) ?? store.failure(key))?.outcome.status);
    return run;
  }

  /** The whole command, once its job is under way. */
  async function startStuck(folder, words, hang) {
    const running = folder.start(`${RUN} ${words}`, { ...slurm.env, ...stuck(folder, hang) });
    await until(() => Object.keys(folder.records()).length > 0 && jobIn(running.output.stderr));
    return { running, job: jobIn(running.output.stderr) };
  }

  /** Puts a script in the place of one of Slurm's commands, which it can call as $real. */
  function wrapped(folder, command, script) {
    folder.write(`bin/${command}`, `#!/bin/sh\nreal=${pathOf(command)}\n${script}\n`);
    chmodSync(folder.path(`bin/${command}`), 0o755);
    return { ...slurm.env, PATH: `${folder.path("bin")}:${process.env.PATH}` };
  }

  const submissionsIn = (stderr) => stderr.match(/ubmitted \d/g);

  test("a trial over the time limit fails alone, with Slurm's state, its notice and the flag that helps", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 4", 120, "100% late-");
    const run = await startExecutor(folder, { tasks: 1, time: "5" }, stuck(folder, [0]));
    await until(() => folder.has("busy.reached"));
    // Slurm's shortest limit is a minute, so the end is brought forward.
    slurm.call("scontrol", "update", `JobId=${jobIn(run.said)}_0`, "EndTime=now+2");
    expect([await run.ended, submissionsIn(run.said)]).toEqual([undefined, ["ubmitted 4", "ubmitted 3"]]);
    expect(run.statuses()).toEqual(["failed", "ok", "ok", "ok"]);
    const [, log] = /TIMEOUT.*Raise --time. The log is (.*)\.$/.exec(run.outcomes.get(0));
    expect(readFileSync(resolve(log), "utf8")).toMatch(/DUE TO TIME LIMIT/);
  });

  test("a job that sbatch submitted without hearing back is found, and SBATCH_WAIT changes nothing", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 2");
    const script = `[ -z "$SBATCH_WAIT" ] && $real "$@" >/dev/null
echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2; exit 1`;
    const run = await startExecutor(folder, { tasks: 1 }, wrapped(folder, "sbatch", script));
    expect([await run.ended, run.statuses()]).toEqual([undefined, ["ok", "ok"]]);
    expect(run.said).toMatch(/Looking for the job fairhc-\w{8}.*Submitted 2/s);
  });

  test.each(["--quiet", "-Q", "--qui", "-QO", "-OWQ"])("with %s, sbatch still tells the job's id", async (option) => {
    const run = await startExecutor(sweepFolder("sizes: 40\nseeds: 1"), { options: [option] });
    expect([await run.ended, run.statuses()]).toEqual([undefined, ["ok"]]);
    expect(run.said).not.toMatch("Looking for the job");
  });

  test("a job that a site's sbatch accepts without printing its id is found", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 1");
    const run = await startExecutor(folder, {}, wrapped(folder, "sbatch", '$real --quiet "$@"'));
    expect([await run.ended, run.statuses()]).toEqual([undefined, ["ok"]]);
  });

  test("while sbatch waits on a full queue, its message shows and Ctrl-C works", async () => {
    const folder = sweepFolder();
    const script =
      '[ "$1" = --version ] && exit; echo "sbatch: error: Slurm temporarily unable to accept job, sleeping and retrying" >&2; sleep 600';
    const running = folder.start(RUN, wrapped(folder, "sbatch", script));
    await until(() => running.output.stderr.includes("sleeping and retrying"));
    running.signal("SIGINT");
    expect((await running.ended).stderr).toMatch(/Interrupted/);
  });

  test.each([
    [{ partition: "brief", time: "10" }, /waiting: PartitionTimeLimit.*lower --time/],
    [{ partition: "closed" }, /waiting: PartitionDown/],
  ])("with %j, Slurm's reason shows, and an scancel of the job stops the run", async (settings, reason) => {
    const run = await startExecutor(sweepFolder(), settings);
    await until(() => reason.test(run.said));
    slurm.call("scancel", jobIn(run.said));
    expect([await run.ended, submissionsIn(run.said)]).toEqual([expect.any(SystemError), ["ubmitted 6"]]);
    expect((await run.ended).message).toMatch(/was cancelled, so the run stops/);
  });

  test("an scancel of a running job stops the run too", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const run = await startExecutor(folder, { tasks: 2 }, stuck(folder, [1, 2]));
    await until(() => run.outcomes.size > 0);
    slurm.call("scancel", jobIn(run.said));
    expect((await run.ended).message).toMatch("was cancelled");
    expect(run.said).not.toMatch("Resubmitted");
  });

  test("files that show late are waited for", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    // As NFS may, these hide what the tasks wrote: first all of it, and then only the records.
    const hidden = new Set(["marks", "records"]);
    const { marksOf } = Batch.prototype;
    vi.spyOn(Batch.prototype, "marksOf").mockImplementation(function (task) {
      return marksOf.call(this, hidden.has("marks") && this.folder.startsWith(folder.root) ? -1 : task);
    });
    const store = new Store(folder.path("results"));
    store.result = (key) => (hidden.has("records") ? undefined : new Store(store.folder).result(key));
    const run = await startExecutor(folder, { tasks: 1 }, {}, store);
    await until(() => run.said.includes("Waiting for its files") || run.said.includes("Resubmitted"));
    hidden.delete("marks");
    await sleep(1_000);
    hidden.delete("records");
    expect([await run.ended, submissionsIn(run.said)]).toEqual([undefined, ["ubmitted 3"]]);
    expect([...run.outcomes.values()]).toEqual(["ok", "ok", "ok"]);
  });

  test("a controller that stays silent does not cost a healthy job", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const script = `printf . >>"$0.polls"; echo "Unable to contact slurm controller" >&2; exit 1`;
    const run = await startExecutor(
      folder,
      { tasks: 1 },
      { ...wrapped(folder, "squeue", script), ...stuck(folder, [2]) },
    );
    await until(() => folder.has("bin/squeue.polls") && folder.read("bin/squeue.polls").length > 21);
    rmSync(folder.path("busy"));
    expect([await run.ended, run.statuses()]).toEqual([undefined, ["ok", "ok", "ok"]]);
    expect(run.said).toMatch(/^(?!.*Cancelled).*does not answer/s);
  });

  test("a user's own method runs on the nodes, with its sweep and metrics, and a failure keeps its folder", async () => {
    const folder = sweepFolder(
      "sizes: 60\nseeds: 1\nmethods: [{ name: mine, module: m.mjs, sweep: { lam: [2, 4, 0] } }]",
    );
    folder.write("sorted.mjs", SORTED_FAIRLETS);
    folder.write(
      "m.mjs",
      `import sorted from "./sorted.mjs";
      export default (input) => ({ ...sorted(input), metrics: { inverse: 1 / input.settings.options.lam } });`,
    );
    const { stderr } = await slurm.within({}, () =>
      folder.refuses(`${RUN} --tasks 1 --allow-code`, /1 trial failed/, 1),
    );
    const done = { method: "mine", status: "ok", fairlets: "20" };
    expect(folder.numbers()).toMatchObject([done, done, { status: "failed" }]);
    const [, kept] = /lam 0.*"Infinity".*run it there again:\n.*(results\S+)\)\n/s.exec(stderr);
    expect(JSON.parse(folder.read(`${kept}/settings.json`)).options).toEqual({ lam: 0 });
  });

  test("a sweep with a task cancelled midway gives the numbers of a local run", async () => {
    const folder = sweepFolder(
      "sizes: [40, 80]\nseeds: 3\nslurm: { time: 7, memory: 300M, options: [--comment=from a config] }",
      120,
      "it's 100% $odd-",
    );
    const { running, job } = await startStuck(folder, "--tasks 50 --partition small", [1, 2]);
    const [task] = slurm.call("squeue", "--noheader", `--jobs=${job}_2`, "--format=%l|%m|%k|%P").split("\n");
    expect(task).toBe("7:00|300M|from a config|small");
    slurm.call("scancel", `${job}_2`);
    await until(() => !queued(job, "%i").includes(`${job}_2`));
    rmSync(folder.path("busy"));
    const { status, stderr } = await running.ended;
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(new RegExp(`Submitted 6 trials.*in ${MAX_ARRAY_SIZE} tasks.*Resubmitted [12] trial`, "s"));
    expect(folder.has("reports/sweep.html")).toBe(true);
    await folder.succeeds("run sweep.yaml --results local");
    expect(folder.numbers()).toEqual(folder.numbers("sweep", "local"));
  });

  test("Ctrl-C cancels its own job, and no other", async () => {
    const other = slurm.call("sbatch", "--parsable", "--hold", "--output=/dev/null", "--wrap=true");
    const { running, job } = await startStuck(sweepFolder(), "--tasks 2", [2]);
    running.signal("SIGINT");
    expect((await running.ended).stderr).toMatch(new RegExp(`Cancelled Slurm job ${job}.*To resume`, "s"));
    await until(() => queued(job, "%T") === "");
    expect(queued(other, "%T")).toBe("PENDING");
    slurm.call("scancel", other);
  });

  test("a trial that keeps killing its worker fails after three submissions", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const run = await startExecutor(folder, { tasks: 1 }, sabotage({ die: [1], throw: [2] }));
    expect([await run.ended, submissionsIn(run.said)]).toEqual([undefined, ["ubmitted 3", "ubmitted 1", "ubmitted 1"]]);
    expect(run.statuses()).toEqual(["ok", "failed", "failed"]);
    expect([...run.outcomes.values()].filter((outcome) => outcome !== "ok")).toHaveLength(2);
  });

  test("what sbatch refuses is reported, with the flag that helps", async () => {
    const folder = sweepFolder();
    await slurm.within({}, () =>
      folder.refuses(`${RUN} --partition nowhere`, /sbatch refused the job.*invalid partition/is),
    );
    const script = '[ "$1" = --version ] && exit; echo "sbatch: error: QOSMaxSubmitJobPerUserLimit" >&2; exit 1';
    await slurm.within(wrapped(folder, "sbatch", script), () => folder.refuses(RUN, /refused the job.*lower --tasks/s));
  });
});
