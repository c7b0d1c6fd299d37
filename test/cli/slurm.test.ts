import { rmSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { sabotage, sweepFolder, until } from "../support/command.js";
import { MAX_ARRAY_SIZE, startSlurm } from "../support/slurm.js";
import { lacks, pathOf } from "../support/tools.js";

const RUN = "run sweep.yaml --executor slurm";

test("without sbatch, the command says so", async () => {
  const folder = sweepFolder();
  await folder.refuses(RUN, /sbatch is not on the PATH/, 2, { PATH: folder.root });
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
  async function startStuck(folder, words) {
    folder.write("busy", "");
    const running = folder.start(`${RUN} ${words}`, {
      ...slurm.env,
      ...sabotage({ hang: [2], while: folder.path("busy") }),
    });
    await until(() => Object.keys(folder.records()).length > 0 && /Slurm job \d+/.test(running.output.stderr));
    return { running, job: /Slurm job (\d+)/.exec(running.output.stderr)[1] };
  }

  test("a sweep with a task cancelled midway gives the numbers of a local run", async () => {
    const folder = sweepFolder(
      "sizes: [40, 80]\nseeds: 3\nslurm: { time: 7, memory: 300M, options: [--comment=from a config] }",
      120,
      "it's 100% $odd-",
    );
    const { running, job } = await startStuck(folder, "--tasks 50 --partition small");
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
