import { execFileSync } from "node:child_process";
import { hostname, userInfo } from "node:os";
import { Folder, until } from "./command.js";
import { serve } from "./server.js";
import { pathOf } from "./tools.js";

export const MAX_ARRAY_SIZE = 3;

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
    NodeName: "node NodeAddr=127.0.0.1 NodeHostname=localhost CPUs=4 RealMemory=4000",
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
    execFileSync(program, words, { env: { ...process.env, ...env }, encoding: "utf8" }).trim();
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
  return { env, call, stop };
}
