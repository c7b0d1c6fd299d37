// Finds how many cores and how much memory this process may really use, under the limits of containers and schedulers.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";

const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
/** The bytes of address space that each thread reserves for its own heap and code. */
const ADDRESSES_PER_THREAD = 1.5e9;

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // The file is absent on other systems than Linux, and under the other version of cgroups.
    return "";
  }
}

/** Lists the folders of this process's cgroup and its ancestors, in version 2 and for one controller of version 1. */
function cgroupFolders(controller: string, root: string): string[] {
  const lines = textOf(join(root, "proc/self/cgroup")).matchAll(/^\d+:([^:]*):(.*)$/gm);
  return Array.from(lines).flatMap(([, controllers, path]) => {
    if (controllers !== "" && !controllers.split(",").includes(controller)) return [];
    const parts = path.split("/").filter(Boolean);
    return [...parts, ""].map((_, depth) => join(root, "sys/fs/cgroup", controllers, ...parts.slice(0, depth)));
  });
}

/** Returns the tightest limit. One that is absent, "max" or −1 is no limit. */
function leastOf(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** Counts the usable cores. Node 20 respects the affinity mask, but not a container's quota, so this reads it. */
export function usableCores(root = "/", visible: number = availableParallelism()): number {
  const quotas = cgroupFolders("cpu", root).map((folder) => {
    const files = ["cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"].map((name) => textOf(join(folder, name)));
    const [quota, period] = files.join(" ").trim().split(/\s+/).map(Number);
    return Math.ceil(quota / period);
  });
  return leastOf([visible, ...quotas]);
}

/** Returns the usable bytes. Node 20 reads only the innermost cgroup, but Slurm and systemd limit outer ones. */
export function usableMemory(root = "/"): number {
  const limits = cgroupFolders("memory", root).flatMap((folder) =>
    ["memory.max", "memory.high", "memory.limit_in_bytes"].map((name) => Number(textOf(join(folder, name)))),
  );
  return leastOf([totalmem(), process.constrainedMemory(), ...limits]);
}

/** Returns the bytes of address space that `ulimit -v` allows. */
function addressLimit(): number {
  return Number(/^Max address space\s+(\d+)/m.exec(textOf("/proc/self/limits"))?.[1] ?? Infinity);
}

export function usableThreads(asked: number = usableCores()): number {
  return Math.max(1, Math.min(asked, Math.floor(addressLimit() / ADDRESSES_PER_THREAD)));
}

/** Lists the flags Node needs under `ulimit -v`. By default each WebAssembly memory reserves 10 GB of addresses. */
export function missingNodeFlags(): string[] {
  const isSet = process.execArgv.includes(NO_GUARD_REGIONS) || process.env.NODE_OPTIONS?.includes(NO_GUARD_REGIONS);
  return addressLimit() === Infinity || isSet ? [] : [NO_GUARD_REGIONS];
}
