import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";
import { peopleCsv } from "./generate.js";
import { runInProcess } from "./in-process.js";

export const ROOT = resolve(import.meta.dirname, "../..");
export const CLI = join(ROOT, "dist/cli.js");

const wordsOf = (words) => (Array.isArray(words) ? words : words.split(" "));

/** A working directory of its own, in which the real command runs. */
export class Folder {
  constructor(files = {}, prefix = "case-") {
    this.root = mkdtempSync(join(process.env.FAIRHC_TEST_SCRATCH, prefix));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  path(name) {
    return join(this.root, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  has(name) {
    return existsSync(this.path(name));
  }

  list(name) {
    return this.has(name) ? readdirSync(this.path(name)).sort() : [];
  }

  csv(name) {
    return parse(this.read(name), { columns: true });
  }

  /** An experiment's trials.csv without its clocks. */
  numbers(name = "sweep", results = "results") {
    return this.csv(`${results}/${name}/trials.csv`).map((row) =>
      Object.fromEntries(Object.entries(row).filter(([column]) => !column.endsWith("_seconds"))),
    );
  }

  /** Each stored record's file, with a stamp that changes if it is written again. */
  records(results = "results") {
    const names = this.list(`${results}/records`).filter((name) => /^\w+\.json$/.test(name));
    return Object.fromEntries(names.map((name) => [name, statSync(this.path(`${results}/records/${name}`)).mtimeMs]));
  }

  /** Starts a program in a process group of its own, as a terminal would. */
  spawn(program, words, env = {}) {
    const child = spawn(program, words, {
      cwd: this.root,
      env: { ...process.env, ...env },
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) {
      child[stream].setEncoding("utf8").on("data", (text) => {
        output[stream] += text;
      });
    }
    const ended = once(child, "close").then(([status]) => ({ status, ...output }));
    return { output, ended, signal: (name) => process.kill(-child.pid, name) };
  }

  start(words, env) {
    return this.spawn(process.execPath, [CLI, ...wordsOf(words)], env);
  }

  /** With an environment, even an empty one, the command gets a process of its own. */
  run(words, env) {
    return env ? this.start(words, env).ended : runInProcess(this.root, wordsOf(words));
  }

  async succeeds(words, env) {
    const result = await this.run(words, env);
    expect(result.status, result.stderr).toBe(0);
    expect(result.stderr).not.toMatch(/^WARN/m);
    return result;
  }

  async refuses(words, message, status = 2, env = undefined) {
    const result = await this.run(words, env);
    expect(result.stderr).toMatch(message);
    expect(result.stderr).not.toMatch(/^\s+at /m);
    expect(result.status).toBe(status);
    return result;
  }
}

export const PEOPLE = "datasets:\n  - { name: people, file: people.csv, protected: sex }\n";

/** A folder with people.csv, and sweep.yaml over it. */
export function sweepFolder(settings = "sizes: [40, 80]\nseeds: 3", rows = 120, prefix = undefined) {
  return new Folder({ "people.csv": peopleCsv(rows), "sweep.yaml": `${PEOPLE}${settings}\n` }, prefix);
}

/** Makes the workers misbehave on the trials with these seeds; see sabotage.cjs. */
export function sabotage(plan) {
  return {
    NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, "sabotage.cjs"))}`,
    SABOTAGE: JSON.stringify(plan),
  };
}

export async function until(condition) {
  for (const deadline = Date.now() + 120_000; !condition(); await sleep(20)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
  }
}
