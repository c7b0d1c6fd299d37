import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";
import { join } from "node:path";

const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
/** Each thread reserves addresses for its own heap and code. */
const ADDRESSES_PER_THREAD = 1.5e9;

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // Not Linux, or not this kind of cgroup.
    return "";
  }
}

/** The folders of this process's cgroup and of all above it, in version 2 and for one controller of version 1. */
function cgroupFolders(controller: string, root: string): string[] {
  const lines = textOf(join(root, "proc/self/cgroup")).matchAll(/^\d+:([^:]*):(.*)$/gm);
  return Array.from(lines).flatMap(([, controllers, path]) => {
    if (controllers !== "" && !controllers.split(",").includes(controller)) return [];
    const parts = path.split("/").filter(Boolean);
    return [...parts, ""].map((_, depth) => join(root, "sys/fs/cgroup", controllers, ...parts.slice(0, depth)));
  });
}

/** A limit that is absent, "max" or −1 is none. */
function leastOf(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

/** Node 20 heeds the affinity mask, but not a container's quota. */
export function usableCores(root = "/", visible: number = availableParallelism()): number {
  const quotas = cgroupFolders("cpu", root).map((folder) => {
    const files = ["cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"].map((name) => textOf(join(folder, name)));
    const [quota, period] = files.join(" ").trim().split(/\s+/).map(Number);
    return Math.ceil(quota / period);
  });
  return leastOf([visible, ...quotas]);
}

/** Node 20 heeds only the innermost cgroup, and Slurm and systemd set their limits further up. */
export function usableMemory(root = "/"): number {
  const limits = cgroupFolders("memory", root).flatMap((folder) =>
    ["memory.max", "memory.high", "memory.limit_in_bytes"].map((name) => Number(textOf(join(folder, name)))),
  );
  return leastOf([totalmem(), process.constrainedMemory(), ...limits]);
}

/** What `ulimit -v` allows. */
function addressLimit(): number {
  return Number(/^Max address space\s+(\d+)/m.exec(textOf("/proc/self/limits"))?.[1] ?? Infinity);
}

export function usableThreads(asked: number = usableCores()): number {
  return Math.max(1, Math.min(asked, Math.floor(addressLimit() / ADDRESSES_PER_THREAD)));
}

/** The flags that Node still needs here: without this one, each WebAssembly memory reserves 10 GB of addresses. */
export function missingNodeFlags(): string[] {
  const isSet = process.execArgv.includes(NO_GUARD_REGIONS) || process.env.NODE_OPTIONS?.includes(NO_GUARD_REGIONS);
  return addressLimit() === Infinity || isSet ? [] : [NO_GUARD_REGIONS];
}
