import { basename, dirname, extname } from "node:path";
import { InputError } from "../../base/errors.js";
import { readInput, sha256, shownPath } from "../../base/files.js";
import { describeProblem, validate, withBracketAdvice } from "../../base/problems.js";
import { requireFewValuesInRanges } from "../../base/ranges.js";
import { textOf } from "../../base/text.js";
import { quote } from "../../base/words.js";
import { applyOverrides } from "./overrides.js";
import { type ConfigSettings, configSchema } from "./schema.js";
import { isMapping, parseYaml } from "./yaml-source.js";

export interface Config {
  /** Safe as the name of a file. */
  name: string;
  title: string;
  settings: ConfigSettings;
  path: string;
  /** Where the config's own paths start from. */
  folder: string;
  text: string;
  overrides: string[];
}

const MOST_PROBLEMS = 5;
/** Text copied from a page or a slide has them. They look like any other space, but YAML does not take them for one. */
const NO_BREAK_SPACES = /[\u00a0\u2007\u202f]/g;
/** Taken by the overview, and by folders and files beside an experiment's; the rest are devices on Windows. */
const RESERVED_NAME =
  /^(index|records|reference|synthetic|slurm|comparison\.csv|datasets\.csv|con|nul|aux|prn)$|\.html$/i;

export function loadConfig(path: string, overrides: string[] = []): Config {
  return parseConfig(
    textOf({ name: shownPath(path), bytes: readInput(path, "configBytes"), isConfig: true }),
    path,
    overrides,
  );
}

export function parseConfig(text: string, path: string, overrides: string[] = []): Config {
  const shown = shownPath(path);
  const { value, lineOf } = parseYaml(text.replace(NO_BREAK_SPACES, " "), shown);
  if (!isMapping(value))
    throw new InputError(`${shown}:1: a config is a mapping of keys, such as datasets: and sizes:, to values.`);
  const overrideAt = applyOverrides(value, overrides);
  requireFewValuesInRanges(value, shown);
  const outcome = validate(configSchema, value);
  if ("problems" in outcome) {
    const lines = outcome.problems.slice(0, MOST_PROBLEMS).map((problem) => {
      const override = overrideAt(problem.path);
      const place = override ? `--set ${quote(override)}` : `${shown}:${lineOf(problem.path)}`;
      return `${place}: ${describeProblem(withBracketAdvice(problem, configSchema, value), "the config")}`;
    });
    throw new InputError(lines.join("\n"));
  }
  const settings = outcome.value;
  const name = settings.name ?? basename(path, extname(path));
  if (RESERVED_NAME.test(name)) {
    throw new InputError(
      `${shown}:${lineOf(["name"])}: the name ${quote(name)} is taken by fairhc's own files. Set another name:.`,
    );
  }
  return {
    name: fileNameFor(name),
    title: settings.title ?? name,
    settings,
    path,
    folder: dirname(path),
    text,
    overrides,
  };
}

/** The name itself where that is safe; else its safe part and a hash, so that different names stay different. */
export function fileNameFor(name: string): string {
  if (/^[\p{L}\p{N}_]([\p{L}\p{M}\p{N}_. -]*[\p{L}\p{M}\p{N}_])?$/u.test(name) && Buffer.byteLength(name) <= 120)
    return name;
  const safe = [...name.replace(/[^\p{L}\p{N}]+/gu, "-")].slice(0, 30).join("").replace(/^-|-$/g, "");
  return `${safe || "experiment"}-${sha256(name).slice(0, 8)}`;
}
