import type { z } from "zod";
import { listOf, quote, suggestName } from "./words.js";

export interface Problem {
  path: PropertyKey[];
  message: string;
  /** The message is a whole sentence, which starts with the key. */
  namesItsKey?: boolean;
}

const NO_BRANCH_FITS = "is not in a form that this key takes";
const TYPE_WORDS: Record<string, string> = {
  array: "a list",
  object: "a mapping of keys to values",
  record: "a mapping of keys to values",
  string: "text",
  number: "a number",
  boolean: "true or false",
};

/** Validates, and on failure says what is wrong in a user's words. */
export function validate<Output>(
  schema: z.ZodType<Output>,
  input: unknown,
): { value: Output } | { problems: Problem[] } {
  const result = schema.safeParse(input, { error: wordIssue });
  if (result.success) return { value: result.data };
  // A misspelt key also causes a missing one, and is the better thing to read first.
  const issues = result.error.issues.flatMap(throughUnions);
  const isUnknownKey = (issue: z.core.$ZodIssue): number => (issue.code === "unrecognized_keys" ? 1 : 0);
  issues.sort((first, second) => isUnknownKey(second) - isUnknownKey(first));
  return {
    problems: issues.map((issue) => ({
      path: issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path,
      message: isQuotedValue(issue, input)
        ? `${issue.message}. Remove the quotation marks, which make it text`
        : issue.message,
      namesItsKey: issue.code === "custom" && issue.params?.namesItsKey,
    })),
  };
}

function valueAt(input: unknown, path: PropertyKey[]): unknown {
  return path.reduce((inner, part) => (inner as Record<PropertyKey, unknown> | undefined)?.[part], input);
}

/** YAML reads `400, 800` as one piece of text. If its items would pass as a list, the problem shows the brackets. */
export function withBracketAdvice(problem: Problem, schema: z.ZodType, input: unknown): Problem {
  const { path } = problem;
  const written = valueAt(input, path);
  if (typeof written !== "string") return problem;
  const items = written.split(/[,;]/.test(written) ? /\s*[,;]\s*/ : /\s+/).filter(Boolean);
  // Brackets mean that a range or a function was attempted, and the problem has advice for those.
  if (items.length < 2 || /[([{]/.test(written)) return problem;
  const mended = structuredClone(input);
  const parent = valueAt(mended, path.slice(0, -1)) as Record<PropertyKey, unknown>;
  const key = path[path.length - 1];
  const passesAs = (value: unknown): boolean => {
    parent[key] = value;
    const outcome = validate(schema, mended);
    return "value" in outcome || !outcome.problems.some((each) => path.every((part, at) => each.path[at] === part));
  };
  const asList = passesAs(items.map((item) => (Number.isNaN(Number(item)) ? item : Number(item))));
  const asNumber = /^\d{1,3}(,\d{3})+$/.test(written) && passesAs(Number(items.join("")));
  const advice = [
    asList && `A list needs brackets, as in ${String(key)}: [${listOf(items, 10)}].`,
    asNumber && `A number has no commas, as in ${String(key)}: ${items.join("")}.`,
  ].filter(Boolean);
  return advice.length > 0 ? { path, message: `cannot be ${quote(written)}. ${advice.join(" ")}` } : problem;
}

/** Whether the key wants no text, and has text that would be a number, true or false without its quotation marks. */
function isQuotedValue({ code, path }: z.core.$ZodIssue, input: unknown): boolean {
  const value = valueAt(input, path);
  const isOfWrongType = code === "invalid_type" || code === "invalid_union" || code === "invalid_format";
  return isOfWrongType && typeof value === "string" && /^(-?[\d.]+(e[-+]?\d+)?|true|false)$/i.test(value);
}

function wordIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return "is missing. Add it";
  if (issue.code === "invalid_union") return NO_BRANCH_FITS;
  if (issue.code === "invalid_type") return `must be ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
  if (issue.code === "invalid_key") return issue.issues[0].message;
  if (issue.code === "too_small" && issue.minimum === 1) return "must not be empty";
  if (issue.code === "unrecognized_keys") {
    return `is not a known key. ${suggestName(issue.keys[0], Object.keys((issue.inst as z.ZodObject).shape))}`;
  }
  if (issue.code === "invalid_value") {
    const written = typeof issue.input === "object" ? JSON.stringify(issue.input) : String(issue.input);
    return `cannot be ${quote(written)}. ${suggestName(written, issue.values.map(String))}`;
  }
  return undefined;
}

/** Of a union's branches, the one that got furthest into the value is the one that the user meant. */
function throughUnions(issue: z.core.$ZodIssue): z.core.$ZodIssue[] {
  if (issue.code !== "invalid_union" || issue.message !== NO_BRANCH_FITS || issue.errors.length === 0) return [issue];
  const reach = ({ path, code }: z.core.$ZodIssue): number =>
    2 * path.length + (code === "invalid_type" || code === "invalid_union" ? 0 : 1);
  const furthest = (branch: z.core.$ZodIssue[]): number =>
    branch.reduce((most, each) => Math.max(most, reach(each)), 0);
  const branches = issue.errors.map((branch) => branch.flatMap(throughUnions));
  const meant = branches.reduce((best, branch) => (furthest(branch) > furthest(best) ? branch : best));
  return meant.map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

export function describeProblem({ path, message, namesItsKey }: Problem, whole: string): string {
  const key = path
    .map((part) => (typeof part === "number" ? `[${part}]` : `.${String(part)}`))
    .join("")
    .slice(1, 200);
  const sentence = namesItsKey ? message : `${key || whole} ${message}`;
  return /[.?]$/.test(sentence) ? sentence : `${sentence}.`;
}
