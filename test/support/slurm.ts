import { AsyncLocalStorage } from "node:async_hooks";
import childProcess, { execFileSync } from "node:child_process";
import { syncBuiltinESMExports } from "node:module";
import { hostname, userInfo } from "node:os";
import timers from "node:timers/promises";
import { Folder, until } from "./command.js";
import { serve } from "./server.js";
import { pathOf } from "./tools.js";

export const MAX_ARRAY_SIZE = 3;

const LONGEST_PAUSE_MS = 300;

/**
 * Lets tests call the executor in this process at once: within each, Slurm's commands get an environment of that test's
 * own, and the pauses that spare a real controller are short.
 */
function separateSurroundings() {
  const current = new AsyncLocalStorage();
  const [{ spawn }, { setTimeout: sleep }] = [childProcess, timers];
  childProcess.spawn = (program, words, options) =>
    spawn(program, words, { ...options, env: { ...(options?.env ?? process.env), ...current.getStore() } });
  timers.setTimeout = (ms, ...rest) => sleep(current.getStore() ? Math.min(ms, LONGEST_PAUSE_MS) : ms, ...rest);
  syncBuiltinESMExports();
  return current;
}

/** A private cluster of one node, on loopback. The tests never use a cluster that the machine may belong to. */
export async function startSlurm() {
  const probes = await Promise.all([serve(), serve()]);
  for (const probe of probes) probe.close();
  const folder = new Folder({ "state/.keep": "", "spool/.keep": "" }, "slurm-");
  const settings = {
    ClusterName: "fairhc",
    SlurmctldHost: `${hostname().split(".")[0]}(127.0.0.1)`,
    SlurmctldPort: probes[0].port,
    SlurmdPort: probes[1].port,
    SlurmUser: userInfo().username,
    SlurmdUser: userInfo().username,
    AuthType: "auth/none",
    CredType: "cred/none",
    ProctrackType: "proctrack/linuxproc",
    TaskPlugin: "task/none",
    SelectType: "select/cons_tres",
    SelectTypeParameters: "CR_CPU",
    CommunicationParameters: "NoCtldInAddrAny,NoInAddrAny",
    SlurmdParameters: "config_overrides",
    SchedulerParameters: "batch_sched_delay=0,sched_interval=1",
    StateSaveLocation: folder.path("state"),
    SlurmdSpoolDir: folder.path("spool"),
    SlurmctldPidFile: folder.path("controller.pid"),
    SlurmdPidFile: folder.path("node.pid"),
    MailProg: "/bin/true",
    MaxArraySize: MAX_ARRAY_SIZE,
    KillWait: 2,
    NodeName: "node NodeAddr=127.0.0.1 NodeHostname=localhost CPUs=64 RealMemory=4000",
    PartitionName:
      "small Nodes=node Default=YES State=UP\nPartitionName=brief Nodes=node MaxTime=1\nPartitionName=closed Nodes=node State=DOWN",
  };
  folder.write(
    "slurm.conf",
    Object.entries(settings)
      .map((entry) => `${entry.join("=")}\n`)
      .join(""),
  );
  const env = { SLURM_CONF: folder.path("slurm.conf") };
  const call = (program, ...words) =>
    execFileSync(program, words, { env: { PATH: process.env.PATH, ...env }, encoding: "utf8" }).trim();
  const daemons = [
    folder.spawn(pathOf("slurmctld"), ["-D"], env),
    folder.spawn(pathOf("slurmd"), ["-D", "-N", "node"], env),
  ];
  const stop = async () => {
    for (const daemon of daemons) daemon.signal("SIGTERM");
    await Promise.all(daemons.map(({ ended }) => ended));
  };
  try {
    await until(() => call("sinfo", "--noheader", "--format=%t") === "idle");
  } catch (error) {
    await stop().catch(() => {});
    throw new Error(`Slurm did not start:\n${daemons.map(({ output }) => output.stderr).join("\n")}`, { cause: error });
  }
  const surroundings = separateSurroundings();
  return { env, call, stop, within: (more, work) => surroundings.run({ ...env, ...more }, work) };
}
