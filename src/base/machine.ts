// Finds how many cores and how much memory this process may really use, under the limits of a container.
import { readFileSync } from "node:fs";
import { availableParallelism, totalmem } from "node:os";

const NO_GUARD_REGIONS = "--disable-wasm-trap-handler";
/** The bytes of address space that each thread reserves for its own heap and code. */
const ADDRESSES_PER_THREAD = 1.5e9;

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    // The file is absent on other systems than Linux.
    return "";
  }
}

/** Node 20 respects the affinity mask, but not a container's quota, so this reads it. */
export function usableCores(): number {
  const [quota, period] = textOf("/sys/fs/cgroup/cpu.max").split(" ").map(Number);
  return Math.min(availableParallelism(), Math.ceil(quota / period) || Infinity);
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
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
