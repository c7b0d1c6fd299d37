import { availableParallelism, totalmem } from "node:os";

export function usableCores(): number {
  return availableParallelism();
}

export function usableMemory(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}
