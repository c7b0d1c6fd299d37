// Makes a command of a user's module: node module-host.js MODULE FOLDER
import { existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { finishCompiling } from "../../base/exit.js";

const [path, folder] = process.argv.slice(2);
const read = (name: string): string => readFileSync(join(folder, name), "utf8").trimEnd();
const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

/** A large matrix is longer than any string can be, so it is decoded line by line. Every line has its end. */
function readRows(name: string): number[][] {
  const [bytes, rows] = [readFileSync(join(folder, name)), [] as number[][]];
  for (let start = 0, end = bytes.indexOf("\n"); end >= 0; start = end + 1, end = bytes.indexOf("\n", start))
    rows.push(bytes.toString("latin1", start, end).split(",").map(Number));
  return rows;
}

function end(complaint = ""): never {
  writeSync(2, complaint);
  finishCompiling();
  // A timer or a socket that the module left open must not hold up the trial.
  process.exit(complaint ? 1 : 0);
}

try {
  const { default: method } = await import(pathToFileURL(path).href);
  if (typeof method !== "function") end("The module's default export must be a function.");
  const arrays = ["points", "distances", "similarities"].filter((name) => existsSync(join(folder, `${name}.csv`)));
  const answer = await method({
    ...Object.fromEntries(arrays.map((name) => [name, readRows(`${name}.csv`)])),
    colors: read("colors.csv").split("\n").map(Number),
    settings: JSON.parse(read("settings.json")),
  });
  const given = ["linkage", "fairlets", "labels"].filter((name) => answer?.[name] !== undefined);
  if (given.length === 0 || !given.every((name) => isList(answer[name])))
    end("The module must return { linkage }, { fairlets } or both, as arrays; or if it is flat, { labels }.");
  for (const name of given) writeFileSync(join(folder, `${name}.csv`), Array.from(answer[name], String).join("\n"));
  if (answer.metrics !== undefined) {
    // JSON would turn NaN into null, which means no value.
    const spelledOut = (_name: string, value: unknown): unknown =>
      typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
    writeFileSync(join(folder, "metrics.json"), JSON.stringify(answer.metrics, spelledOut));
  }
  end();
} catch (error) {
  end(`\n${(error as Error)?.stack ?? error}`);
}
