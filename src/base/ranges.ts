// Expands a config's ranges, { from, to, step } and { from, to, times }, into lists. The arithmetic is decimal, with
// more places than any double has, so each value is the number that the user would have typed: 0.5 + 3 × 0.05 is 0.65.
import { sum } from "d3-array";
import { z } from "zod";
import { InputError } from "./errors.js";
import { LIMITS, limitMessage } from "./limits.js";
import { quote } from "./words.js";

const PLACES = 400;
const ONE = 10n ** BigInt(PLACES);
const FORM = "{ from: 0.5, to: 0.95, step: 0.05 } or { from: 100, to: 3200, times: 2 }";
const NUMBER = String.raw`-?(\d+(\.\d+)?|\.\d+)(e-?\d+)?`;
/** Matches ranges in other notations: 0.5:0.95:0.05, 100..3200, 100-3200, 1 to 9, range(…), and unquoted braces. */
const OTHER_SPELLING = new RegExp(
  String.raw`^\s*(${NUMBER}\s*(:|\.{2,3}=?|…|-|–|to)\s*${NUMBER}|[\w.]*(range|linspace|logspace|geomspace|seq)\s*\(|\{?from\b)`,
  "i",
);

const RANGE_ADVICE = `A range is written ${FORM}, with a space after each colon, and in quotes in a shell`;

const TERM = "must be a finite number, or a fraction such as 1/3";
const term = z.union([z.number(), z.string().regex(/^-?\d{1,9}\/[1-9]\d{0,8}$/, TERM)], TERM);

const rangeSchema = z
  .strictObject(
    {
      from: term,
      to: term.describe("Included, if a step lands on it"),
      step: term.optional().describe("Added to each value to give the next"),
      times: term.optional().describe("Multiplies each value to give the next"),
    },
    { error: ({ code }) => (code === "unrecognized_keys" ? `is no key of a range. ${RANGE_ADVICE}` : undefined) },
  )
  .meta({ id: "range", description: "Numbers at equal steps, or in equal ratios" });

type Range = z.output<typeof rangeSchema>;

function toFixedPoint(written: number | string): bigint {
  if (typeof written === "string") {
    const [numerator, denominator] = written.split("/").map(BigInt);
    return (numerator * ONE) / denominator;
  }
  const [digits, exponent] = written.toExponential().split("e");
  const [whole, decimals = ""] = digits.split(".");
  return BigInt(whole + decimals) * 10n ** BigInt(PLACES + Number(exponent) - decimals.length);
}

function toDouble(fixed: bigint): number {
  return Number(`${fixed}e-${PLACES}`) || 0;
}

/** Counts the steps from a range's start to its end, which may be fractional. Its errors follow the key's name. */
function stepsOf({ from, to, step, times }: Range): number {
  if ((step === undefined) === (times === undefined))
    throw new InputError(`needs either step or times. ${RANGE_ADVICE}`);
  const [first, last, by] = [from, to, step ?? times ?? 0].map(toFixedPoint).map(toDouble);
  const isAdded = step !== undefined;
  if (isAdded ? by === 0 : by <= 0 || by === 1 || Math.sign(first) * Math.sign(last) <= 0) {
    const needed = isAdded ? "a step other than 0" : "times above 0 and other than 1, and ends of one sign, neither 0";
    throw new InputError(`is a range that never ends. Give it ${needed}`);
  }
  const steps = isAdded ? (last - first) / by : Math.log(last / first) / Math.log(by);
  if (steps < 0) throw new InputError("is an empty range, since it steps away from its end. Swap from and to");
  if (!(steps < LIMITS.trials.most))
    throw new InputError(limitMessage("trials", "is a range that", "Take wider steps."));
  return steps;
}

function valuesOf(range: Range): number[] {
  const steps = Math.ceil(stepsOf(range));
  const [from, to, by] = [range.from, range.to, range.step ?? range.times ?? 0].map(toFixedPoint);
  const values: number[] = [];
  for (let value = from; values.length <= steps; value = range.step === undefined ? (value * by) / ONE : value + by)
    values.push(toDouble(value));
  const [first, last] = [from, to].map(toDouble);
  return values.filter((value) => (first <= last ? value <= last : value >= last));
}

/**
 * Refuses a config whose ranges alone would make too many trials, before any of them is expanded. Each step of each
 * range adds at least one trial. A faulty range counts for nothing here, since the schema reports it with its line.
 */
export function requireFewValuesInRanges(config: unknown, name: string): void {
  const stepsIn = (value: unknown): number => {
    if (typeof value !== "object" || value === null) return 0;
    const { data } = rangeSchema.safeParse(value);
    // A method's `options` are passed on as they are written, so nothing in them is a range.
    if (!data) return sum(Object.entries(value), ([key, inner]) => (key === "options" ? 0 : stepsIn(inner)));
    try {
      return Math.floor(stepsOf(data));
    } catch {
      return 0;
    }
  };
  if (stepsIn(config) >= LIMITS.trials.most)
    throw new InputError(
      limitMessage("trials", name, "Its ranges have too many values: take wider steps, or split the config."),
    );
}

/** Returns a schema that turns a range into the list of its values, each of which must pass the schema `one`. */
export function rangeOf<Output>(one: z.ZodType<Output>): z.ZodType<Output[], Range> {
  return rangeSchema.transform((range, context) => {
    try {
      return valuesOf(range).map((value) => {
        const { data, error } = one.safeParse(value);
        if (error) throw new InputError(`is a range that reaches ${value}: ${describeRefusal(error.issues[0])}`);
        return data;
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message });
      return z.NEVER;
    }
  });
}

function describeRefusal(issue: z.core.$ZodIssue): string {
  return issue.code === "custom" && issue.params?.namesItsKey ? issue.message : `each value ${issue.message}`;
}

/** Refuses text that means a range in some other language. */
export function refuseOtherSpelling(written: unknown, context: z.RefinementCtx): void {
  if (typeof written === "string" && OTHER_SPELLING.test(written))
    context.addIssue({ code: "custom", message: `cannot be ${quote(written)}. ${RANGE_ADVICE}` });
}
