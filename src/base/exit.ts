import { setFlagsFromString } from "node:v8";

/**
 * Call this just before the process ends, to avoid a deadlock. At exit Node waits for its compiler threads, and one of
 * those may be waiting for the main thread to collect garbage (nodejs/node#54918). This starts no more compilations,
 * and waits for the running ones in a way that lets them finish.
 */
export function finishCompiling(): void {
  for (const flag of ["--no-turbofan", "--no-maglev", "--allow-natives-syntax"]) setFlagsFromString(flag);
  try {
    new Function("%WaitForBackgroundOptimization()")();
  } catch {
    // A later V8 may drop the function. The exit is then as safe as any other program's.
  }
}
