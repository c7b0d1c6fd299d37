// The options that say how a table is read. They are the flags of `cluster` and `audit`, and the options of `clusterTable`.
import { InputError } from "../base/errors.js";
import { describeProblem, validate } from "../base/problems.js";
import { type Definition, type DROPS, definitionSchema, type Scale } from "./definition.js";
import { joinNames } from "./table/names.js";

/** These apply to any table, whether it comes from a file or from a program. */
export interface TableReading {
  /** The column that gives each row its group. Several are crossed. */
  protected?: string | string[];
  features?: string[];
  exclude?: string[];
  categorical?: string[];
  id?: string;
  classes?: string;
  bins?: (string | number)[];
  minGroup?: number;
  missing?: (string | number)[];
  missingIn?: Record<string, (string | number)[]>;
  drop?: (typeof DROPS)[number];
  decimal?: string;
  scale?: Scale;
  alpha?: string | number;
  balance?: string;
  delta?: string | number;
}

export interface FileReading extends TableReading {
  vectors?: string;
  distances?: string;
  similarities?: string;
  header?: boolean;
  columns?: string[];
  delimiter?: string;
  encoding?: string;
  sheet?: string;
}

/** The options say what a config's definition would, and are checked by the same schema. */
export function definitionFrom(file: string, options: FileReading): Definition {
  const { features, exclude, categorical, id, classes, missing, drop, decimal, scale, alpha, balance, delta } = options;
  const { vectors, distances, similarities, header, columns, encoding, sheet } = options;
  const names = Array.isArray(options.protected) ? joinNames(options.protected) : options.protected;
  const outcome = validate(definitionSchema, {
    ...{ features, exclude, categorical, id, classes, missing, drop, decimal, scale, alpha, balance, delta },
    ...{ name: "input", file, vectors, distances, similarities, header, columns, encoding, sheet },
    protected: { column: names ?? "", bins: Array.isArray(options.bins) ? options.bins.map(Number) : options.bins },
    min_group: options.minGroup,
    missing_in: options.missingIn,
    delimiter: options.delimiter?.replace(/^(tab|\\t)$/, "\t").replace(/^space$/, " "),
  });
  if ("value" in outcome) return { ...outcome.value, ...(!names && { protected: [] }) };
  const [problem] = outcome.problems;
  const path = problem.path.filter((part) => typeof part === "string").map((key) => key.replaceAll("_", "-"));
  throw new InputError(`--${describeProblem({ ...problem, path: path.slice(-1) }, "protected")}`);
}
