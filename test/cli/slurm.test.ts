import { chmodSync, readFileSync, rmSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { isCancelled } from "../../src/experiment/executors/slurm/watch.js";
import { sabotage, sweepFolder, until } from "../support/command.js";
import { MAX_ARRAY_SIZE, startSlurm } from "../support/slurm.js";
import { lacks, pathOf } from "../support/tools.js";

const RUN = "run sweep.yaml --executor slurm";

test("without sbatch, the command says so", async () => {
  const folder = sweepFolder();
  await folder.refuses(RUN, /sbatch is not on the PATH/, 2, { PATH: folder.root });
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
)("on a real Slurm", () => {
  let slurm;
  beforeAll(async () => {
    slurm = await startSlurm();
  });
  afterAll(() => slurm?.stop());

  /** Starts a sweep whose last seed runs until the file `busy` is gone, and waits until it is under way. */
  async function startStuck(folder, words, hang = [2], env = {}) {
    folder.write("busy", "");
    const running = folder.start(`${RUN} ${words}`, {
      ...slurm.env,
      ...env,
      ...sabotage({ hang, while: folder.path("busy") }),
    });
    await until(() => Object.keys(folder.records()).length > 0 && /Slurm job \d+/.test(running.output.stderr));
    return { running, job: /Slurm job (\d+)/.exec(running.output.stderr)[1] };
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
    folder.write("busy", "");
    const running = folder.start(`${RUN} --tasks 1 --time 5`, {
      ...slurm.env,
      ...sabotage({ hang: [0], while: folder.path("busy") }),
    });
    await until(
      () =>
        /Slurm job \d+/.test(running.output.stderr) && slurm.call("squeue", "--noheader", "--format=%T") === "RUNNING",
    );
    // Slurm's shortest limit is a minute, so the end is brought forward.
    slurm.call("scontrol", "update", `JobId=${/Slurm job (\d+)/.exec(running.output.stderr)[1]}_0`, "EndTime=now+2");
    const { status, stderr } = await running.ended;
    expect([status, submissionsIn(stderr)], stderr).toEqual([1, ["ubmitted 4", "ubmitted 3"]]);
    const [late, ...others] = folder.numbers();
    expect(others.map((trial) => trial.status)).toEqual(["ok", "ok", "ok"]);
    expect(folder.read(/TIMEOUT.*Raise --time. The log is (.*)\.$/.exec(late.reason)[1])).toMatch(/DUE TO TIME LIMIT/);
  });

  test("a job that sbatch submitted without hearing back is found, and SBATCH_WAIT changes nothing", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 2");
    const script = `[ "$1" = --version ] && exit; [ -z "$SBATCH_WAIT" ] && $real "$@" >/dev/null
echo "sbatch: error: Batch job submission failed: Socket timed out on send/recv operation" >&2; exit 1`;
    const { stderr } = await folder.succeeds(RUN, { ...wrapped(folder, "sbatch", script), SBATCH_WAIT: "1" });
    expect(stderr).toMatch(/Looking for the job fairhc-\w{8}.*Submitted 2/s);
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
    ["--partition brief --time 10", /waiting: PartitionTimeLimit.*lower --time/],
    ["--partition closed", /waiting: PartitionDown/],
  ])("with %s, Slurm's reason shows, and an scancel of the job stops the run", async (words, reason) => {
    const running = sweepFolder().start(`${RUN} ${words}`, slurm.env);
    await until(() => reason.test(running.output.stderr));
    slurm.call("scancel", /Slurm job (\d+)/.exec(running.output.stderr)[1]);
    const { status, stderr } = await running.ended;
    expect([status, submissionsIn(stderr)]).toEqual([1, ["ubmitted 6"]]);
    expect(stderr).toMatch(/was cancelled, so the run stops/);
  });

  test("an scancel of a running job stops the run too", async () => {
    const { running, job } = await startStuck(sweepFolder("sizes: 40\nseeds: 3"), "--tasks 2", [1, 2]);
    slurm.call("scancel", job);
    expect((await running.ended).stderr).toMatch(/^(?!.*Resubmitted).*was cancelled/s);
  });

  test("files that show late are waited for", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const { stderr } = await folder.succeeds(RUN, { ...slurm.env, ...sabotage({ filesLagMs: 8000 }) });
    expect([submissionsIn(stderr), folder.numbers().map(({ status }) => status)]).toEqual([
      ["ubmitted 3"],
      ["ok", "ok", "ok"],
    ]);
  });

  test("a controller that stays silent does not cost a healthy job", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const env = wrapped(folder, "squeue", `printf . >>polls; echo "Unable to contact slurm controller" >&2; exit 1`);
    const { running } = await startStuck(folder, "--tasks 3", [2], env);
    await until(() => folder.has("polls") && folder.read("polls").length > 21);
    rmSync(folder.path("busy"));
    const { status, stderr } = await running.ended;
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^(?!.*Cancelled).*does not answer/s)]);
  });

  test("a user's own method runs on the nodes", async () => {
    const folder = sweepFolder("sizes: 60\nseeds: 2\nmethods: [{ name: mine, module: m.mjs }]");
    folder.write("m.mjs", readFileSync("examples/sorted-fairlets.mjs"));
    await folder.succeeds(`${RUN} --allow-code`, slurm.env);
    expect(folder.numbers()).toMatchObject(Array(2).fill({ method: "mine", status: "ok", fairlets: "20" }));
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
    await until(() => !slurm.call("squeue", "--noheader", "--array", "--format=%i").includes(`${job}_2`));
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
    const { running, job } = await startStuck(sweepFolder(), "--tasks 2");
    running.signal("SIGINT");
    expect((await running.ended).stderr).toMatch(new RegExp(`Cancelled Slurm job ${job}.*To resume`, "s"));
    await until(() => slurm.call("squeue", "--noheader", "--format=%F") === other);
    slurm.call("scancel", other);
  });

  test("a trial that keeps killing its worker fails after three submissions", async () => {
    const folder = sweepFolder("sizes: 40\nseeds: 3");
    const { stderr } = await folder.refuses(RUN, /2 trials failed/, 1, {
      ...slurm.env,
      ...sabotage({ die: [1], throw: [2] }),
    });
    expect(stderr.match(/ubmitted \d/g)).toEqual(["ubmitted 3", "ubmitted 1", "ubmitted 1"]);
    expect(folder.numbers().map(({ status }) => status)).toEqual(["ok", "failed", "failed"]);
  });

  test("what sbatch refuses is reported", async () => {
    await sweepFolder().refuses(
      `${RUN} --partition nowhere`,
      /sbatch refused the job.*invalid partition/is,
      2,
      slurm.env,
    );
  });
});
