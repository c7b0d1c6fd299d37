import { relative, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import { readInput, sha256, shownPath } from "../../base/files.js";
import { quote, shellWord } from "../../base/words.js";
import { type MethodEntry, methodEntriesOf } from "../config/entries.js";
import type { Config } from "../config/load.js";
import type { UserCode } from "../parameters.js";
import { importsOf, statsOf } from "./imports.js";

/** Where a user's method runs, and for how long. Neither changes its numbers, so neither is in a record's key. */
export interface Launch {
  folder: string;
  timeLimit: number;
}

function isFile(path: string): boolean {
  return statsOf(path)?.isFile() ?? false;
}

export function checksumOf(path: string): string {
  return sha256(readInput(path, "arrayBytes"));
}

/** The entry's own code, if it has any, with the checksum of each file that it names or may load. */
export function codeOf(
  { name, command, module, flat, files = [], options }: MethodEntry,
  folder: string,
): UserCode | undefined {
  if (!command && !module) return undefined;
  const required = [...(module ? [module] : []), ...files];
  const absent = required.find((path) => !isFile(resolve(folder, path)));
  if (absent !== undefined) {
    throw new InputError(
      `The method ${quote(name ?? "")} names ${shownPath(resolve(folder, absent))}, which is not a file. Paths are relative to the config.`,
    );
  }
  const words = (command ?? []).flatMap((word) => [word, word.slice(word.indexOf("=") + 1)]);
  const named = new Set([...words.filter((word) => isFile(resolve(folder, word))), ...required]);
  const scripts = Array.from(named, (path) => resolve(folder, path));
  for (const path of importsOf(command?.join(" ") ?? "", scripts, resolve(folder))) named.add(relative(folder, path));
  const checksums = Object.fromEntries(Array.from(named, (path) => [path, checksumOf(resolve(folder, path))]));
  return { command, module, flat: flat || undefined, options, checksums };
}

/** Lists the programs that these configs would run, if any, escaped so that no word can hide another on a terminal. */
export function codeWarning(configs: Config[]): string | undefined {
  const visible = (text: string): string =>
    text.replace(/\p{C}/gu, (hidden) => `\\u{${hidden.codePointAt(0)?.toString(16)}}`);
  const programs = configs.flatMap(({ settings, folder }) =>
    methodEntriesOf(settings).flatMap(({ name, command, module }) => {
      const what = command?.map(shellWord).join(" ") ?? (module && `the module ${shellWord(module)}`);
      return what ? [visible(`  ${name}: ${what}   (in ${shellWord(shownPath(folder))})`)] : [];
    }),
  );
  if (programs.length === 0) return undefined;
  return `This would run code, with all your permissions:\n${programs.join("\n")}\nRead it, and if you trust it, add --allow-code.`;
}
