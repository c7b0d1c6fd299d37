import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { runProgram } from "../../src/experiment/own-method/process.js";
import { Folder } from "../support/command.js";

function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

test.skipIf(process.platform !== "linux").each(["env -i sleep 20", "setsid sleep 20"])(
  "the time limit stops a method and its child %j",
  async (child) => {
    const folder = new Folder();
    const [words, launch] = [
      ["sh", "-c", `${child} & echo $$ $! >pids; sleep 20`],
      { folder: folder.root, timeLimit: 1 },
    ];
    const { fault } = await runProgram(words, folder.root, launch, new AbortController().signal);
    expect(fault).toMatch("time limit");
    await expect.poll(() => folder.read("pids").trim().split(" ").map(isAlive)).toEqual([false, false]);
  },
);
