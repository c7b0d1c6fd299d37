#!/usr/bin/env node
import { spawn } from "node:child_process";
import { once } from "node:events";
import { codeOf } from "../base/errors.js";
import { finishCompiling } from "../base/exit.js";
import { missingNodeFlags } from "../base/machine.js";

/** Node takes these flags only at its start. */
async function runAgainWith(flags: string[]): Promise<number> {
  const child = spawn(process.execPath, [...process.execArgv, ...flags, ...process.argv.slice(1)], {
    stdio: "inherit",
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  // A killed parent can pass nothing on, and a busy child hears nothing. So a shell waits for the parent's last word,
  // and ends the child if the pipe closes without it.
  const watcher = spawn("/bin/sh", ["-c", 'read -r word || kill -KILL "$0"', String(child.pid)], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  for (const part of [watcher, watcher.stdin]) part.on("error", () => {});
  const [status, signal] = await once(child, "exit");
  watcher.stdin.end("ended\n");
  if (signal) {
    const hint =
      signal === "SIGKILL" || signal === "SIGABRT" ? " It may have run out of memory; ulimit -v is set." : "";
    console.error(`fairhc: The command was ended by ${signal}.${hint}`);
  }
  return status ?? 1;
}

// A reader that has seen enough, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error) => {
    if (codeOf(error) !== "EPIPE") throw error;
  });
}

const flags = missingNodeFlags();
try {
  process.exitCode = await (flags.length > 0 ? runAgainWith(flags) : (await import("./start.js")).start());
} finally {
  finishCompiling();
}
