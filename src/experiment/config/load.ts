import { basename, dirname, extname } from "node:path";
import { InputError } from "../../base/errors.js";
import { readInput, sha256, shownPath } from "../../base/files.js";
import { quote } from "../../base/words.js";
import { decodeText } from "../../datasets/table/decode.js";
import { describeProblem, validate } from "./problems.js";
import { configSchema, type Settings } from "./schema.js";
import { parseYaml } from "./yaml-source.js";

export interface Config {
  /** Safe as the name of a file. */
  name: string;
  title: string;
  settings: Settings;
  path: string;
  /** Where the config's own paths start from. */
  folder: string;
  text: string;
  overrides: string[];
}

type Mapping = Record<string, unknown>;

const MOST_PROBLEMS = 5;
const CONSTRAINT_KEYS = ["alpha", "balance", "delta"];
const TEXT_KEYS = ["name", "title", "description"];
/** Taken by the overview, and by folders and files beside an experiment's; the rest are devices on Windows. */
const RESERVED_NAME =
  /^(index|records|reference|synthetic|slurm|comparison\.csv|datasets\.csv|con|nul|aux|prn)$|\.html$/i;

export function loadConfig(path: string, overrides: string[] = []): Config {
  return parseConfig(decodeText(readInput(path, "configBytes"), shownPath(path)), path, overrides);
}

export function parseConfig(text: string, path: string, overrides: string[] = []): Config {
  const shown = shownPath(path);
  const { value, lineOf } = parseYaml(text, shown);
  if (!isMapping(value))
    throw new InputError(`${shown}:1: a config is a mapping of keys, such as datasets: and sizes:, to values.`);
  const overridden = new Map(overrides.map((override) => [applyOverride(value, override), override]));
  const outcome = validate(configSchema, value);
  if ("problems" in outcome) {
    const lines = outcome.problems.slice(0, MOST_PROBLEMS).map((problem) => {
      const override = overridden.get(String(problem.path[0]));
      const place = override ? `--set ${quote(override)}` : `${shown}:${lineOf(problem.path)}`;
      return `${place}: ${describeProblem(problem, "the config")}`;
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

function isMapping(value: unknown): value is Mapping {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** Applies `key=value`, where the value is YAML or a bare list such as `400,800`. Returns the top key. */
function applyOverride(config: Mapping, override: string): string {
  const [, key, inner, written] = /^\s*([a-z][\w-]*)(?:\.([a-z][\w-]*))?\s*=(.+)$/is.exec(override) ?? [];
  if (!key) throw new InputError(`--set takes key=value, such as sizes=400,800, not ${quote(override)}.`);
  const isBareList = !inner && written.includes(",") && !/^\s*[[{"']/.test(written);
  const value = TEXT_KEYS.includes(key)
    ? written
    : parseYaml(isBareList ? `[${written}]` : written, `--set ${key}`).value;
  config[key] = inner ? { ...(isMapping(config[key]) ? config[key] : {}), [inner]: value } : value;
  if (CONSTRAINT_KEYS.includes(key)) for (const other of CONSTRAINT_KEYS) if (other !== key) delete config[other];
  return key;
}
