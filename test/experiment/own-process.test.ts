import { chmodSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import "execa";
import { afterEach, describe, expect, test, vi } from "vitest";
import { runProgram } from "../../src/experiment/own-method/process.js";
import { Folder } from "../support/command.js";

const { platform } = process;
const pretend = (value) => Object.defineProperty(process, "platform", { value });
const run = (folder, script, timeLimit) =>
  runProgram(["sh", "-c", script], folder.root, { folder: folder.root, timeLimit }, new AbortController().signal);

function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

afterEach(() => {
  pretend(platform);
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

// Only Linux is at hand, so these imitate what the other systems lack.
describe.skipIf(platform !== "linux")("the time limit stops a method and its children", () => {
  async function expectStops(folder, child) {
    const { fault, seconds } = await run(folder, `${child} & echo $$ $! >pids; sleep 20`, 1);
    await sleep(50);
    expect([fault, seconds < 15]).toEqual([expect.stringMatching("time limit"), true]);
    expect(folder.read("pids").trim().split(" ").map(isAlive)).toEqual([false, false]);
  }

  test("without process groups, as on Windows", async () => {
    const taskkill = '#!/bin/sh\necho "$@" >"$0.words"; kill -9 $2 $(ps -o pid= --ppid $2)';
    const folder = new Folder({ "bin/taskkill": taskkill });
    chmodSync(folder.path("bin/taskkill"), 0o755);
    vi.stubEnv("PATH", `${folder.path("bin")}:${process.env.PATH}`);
    const { kill } = process;
    vi.spyOn(process, "kill").mockImplementation((pid, signal) => {
      if (pid < 0) throw new Error("kill ESRCH");
      return kill(pid, signal);
    });
    pretend("win32");
    await expectStops(folder, "sleep 20");
    expect(folder.read("bin/taskkill.words")).toMatch(/^\/pid \d+ \/t \/f\n$/);
  });

  test("without /proc, as on macOS, though one leaves the group", async () => {
    pretend("darwin");
    await expectStops(new Folder(), "setsid sleep 20");
  });
});
