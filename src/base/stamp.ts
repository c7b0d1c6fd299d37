// Decides whether earlier work is still good. There is one rule: a stamp covers all the inputs of the work, and all the
// code that did it. Work is reused only if it carries the stamp that it would get today.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { packagePath, sha256 } from "./files.js";

let codeStamp: string | undefined;

/** The code is this build of fairhc, and the installed version of each library that it loads. */
function stampOfCode(): string {
  const manifest = packagePath("package.json");
  const { paths } = createRequire(manifest).resolve;
  const versions = Object.keys(JSON.parse(readFileSync(manifest, "utf8")).dependencies).map((name) => {
    // Many packages do not export their package.json, so it is looked for in the folders where Node would find them.
    const found = paths(name)
      ?.map((folder) => join(folder, name, "package.json"))
      .find(existsSync);
    return found && JSON.parse(readFileSync(found, "utf8")).version;
  });
  return JSON.stringify([readFileSync(packagePath("dist", "stamp.txt"), "utf8"), versions]);
}

/** Returns the stamp of work that today's code does on these inputs, which must be plain data. */
export function stampOf(...inputs: unknown[]): string {
  codeStamp ??= stampOfCode();
  return sha256(codeStamp + JSON.stringify(inputs)).slice(0, 32);
}
