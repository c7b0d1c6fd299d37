// --set KEY=VALUE, applied to a config before it is checked.
import { InputError } from "../../base/errors.js";
import { quote, suggestName } from "../../base/words.js";
import { isMapping, type Mapping, parseYaml } from "./yaml-source.js";

type Path = (string | number)[];

const CONSTRAINT_KEYS = ["alpha", "balance", "delta"];
const TEXT_KEYS = ["name", "title", "description", "reference"];

/** Changes the config in place. Returns a function that names the override, if any, that wrote what is at a path. */
export function applyOverrides(config: Mapping, overrides: string[]): (path: PropertyKey[]) => string | undefined {
  const written = overrides.flatMap((override) => applyOverride(config, override).map((path) => ({ override, path })));
  return (asked) => written.findLast(({ path }) => path.every((part, at) => part === asked[at]))?.override;
}

/** Returns the paths that it wrote. */
function applyOverride(config: Mapping, override: string): Path[] {
  const [, key, inner, written] = /^\s*([a-z][\w-]*)(?:\.([^=]*[^=\s]))?\s*=(.+)$/is.exec(override) ?? [];
  if (!key) throw new InputError(`--set takes key=value, such as sizes=400,800, not ${quote(override)}.`);
  if (key === "sweep" && inner) return sweepOption(config, inner, readValue(key, written));
  if (inner) {
    config[key] = { ...(isMapping(config[key]) && config[key]), [inner]: parseYaml(written, `--set ${key}`).value };
  } else if (key === "methods") config.methods = chooseMethods(config, readValue(key, written));
  else config[key] = TEXT_KEYS.includes(key) ? written : readValue(key, written);
  if (CONSTRAINT_KEYS.includes(key)) for (const other of CONSTRAINT_KEYS) if (other !== key) delete config[other];
  return [[key]];
}

/** YAML, or a bare list such as `400,800`. */
function readValue(key: string, written: string): unknown {
  const isBareList = written.includes(",") && !/^\s*([[{"']|[\w.]+\()/.test(written);
  return parseYaml(isBareList ? `[${written}]` : written, `--set ${key}`).value;
}

function methodsOf({ methods }: Mapping): Mapping[] {
  return Array.isArray(methods) && methods.every(isMapping) ? methods : [];
}

function optionNamesOf({ options, sweep }: Mapping): string[] {
  return [options, sweep].filter(isMapping).flatMap(Object.keys);
}

/** Sweeps an option over these values, in each method that has it. */
function sweepOption(config: Mapping, name: string, values: unknown): Path[] {
  const methods = methodsOf(config);
  const paths = methods.flatMap((method, at) => {
    if (!optionNamesOf(method).includes(name)) return [];
    method.sweep = { ...(isMapping(method.sweep) && method.sweep), [name]: values };
    return [["methods", at, "sweep", name]];
  });
  if (paths.length > 0) return paths;
  const advice = suggestName(name, [...new Set(methods.flatMap(optionNamesOf))]) || "List it under a method's sweep:.";
  throw new InputError(`--set: no method of the config has the option ${quote(name)}. ${advice}`);
}

/** Names stand for the config's own methods. */
function chooseMethods(config: Mapping, value: unknown): unknown[] {
  const methods = methodsOf(config);
  const names = methods.map(({ name }) => String(name));
  return [value].flat().map((each) => {
    if (typeof each === "object") return each;
    if (names.includes(String(each))) return methods[names.indexOf(String(each))];
    const advice = suggestName(String(each), names) || "It lists no methods:.";
    throw new InputError(`--set: the config has no method named ${quote(String(each))}. ${advice}`);
  });
}
