import { z } from "zod";
import { LIMITS, limitMessage } from "../../base/limits.js";
import { rangeOf, refuseOtherSpelling } from "../../base/ranges.js";
import { quote, suggestName } from "../../base/words.js";
import { alphaSchema, balanceSchema, definitionSchema, deltaSchema, label, SCALES } from "../../datasets/definition.js";
import { SAMPLINGS } from "../../datasets/sample.js";
import { readCatalog } from "../../datasets/uci/catalog.js";
import { STOP_RULES } from "../../fairlets/local-search.js";
import { DISTANCES } from "../../geometry/distances.js";
import { DEFAULTS } from "../../methods/defaults.js";
import { namesOf, OWN_PARAMETERS, SEARCHES, TREES } from "../../methods/list.js";
import { INSIDES } from "../../trees/assemble.js";
import { OBJECTIVES } from "../../trees/objectives.js";

export const PAPER_PARTS = [
  "table-2",
  "table-3",
  "table-4",
  "table-5",
  "table-7",
  "table-8",
  "table-9",
  "swaps",
  "runtime",
  "unfairness",
  "chance",
  "random-tree",
  "cuts",
] as const;
export type PaperPart = (typeof PAPER_PARTS)[number];

/** Figure 1 and Table 9 show running times, so their trials must have done all their own work. */
export function showsTimes(parts: PaperPart[] = []): boolean {
  return parts.includes("runtime") || parts.includes("table-9");
}

function oneOrMany<Output, Input>(one: z.ZodType<Output, Input>): z.ZodType<Output[], Input | Input[]> {
  return z.union([one.transform((value) => [value]), z.array(one).min(1, "must not be an empty list")]);
}

/** A list whose items are values or ranges. */
function listWithRanges<Output>(one: z.ZodType<Output>): z.ZodType<Output[]> {
  const items = z.array(z.union([one.transform((value) => [value]), rangeOf(one)]));
  return items.min(1, "must not be an empty list").transform((lists) => lists.flat());
}

/** A range, a list, or what `single` takes: by default, one value. */
function numbers<Output>(
  one: z.ZodType<Output>,
  single: z.ZodType<Output[]> = one.transform((value) => [value]),
): z.ZodType<Output[]> {
  return z.preprocess(
    (written, context) => {
      // Only a swept option takes text, and there a list is the way to give text that looks like a range.
      for (const each of [written].flat())
        if (each === written || !one.safeParse(each).success) refuseOtherSpelling(each, context);
      return written;
    },
    z.union([single, rangeOf(one), listWithRanges(one)]),
  );
}

function wholeNumber(least: number, what = `must be a whole number from ${least} up`): z.ZodInt {
  return z.int(what).min(least, what);
}

const SIZE = "must be a whole number from 2 up, or all";
const EPSILON = "must be a number from 0 to 1";

const seedCount = wholeNumber(1, "must be a count from 1 up, or a list of seeds")
  .max(LIMITS.trials.most, limitMessage("trials", "The count", "Use fewer seeds."))
  .transform((count) => [...Array(count).keys()]);

const slurmSchema = z.strictObject({
  partition: label.optional(),
  time: label.optional().describe("The time limit of each task, as sbatch --time takes it"),
  memory: label.optional().describe("The memory of each task, as sbatch --mem takes it"),
  tasks: wholeNumber(1).optional().describe("How many array tasks share the trials"),
  options: z.array(z.string().startsWith("-", "must be an sbatch option, such as --account=lab")).optional(),
});

export type SlurmSettings = z.output<typeof slurmSchema>;

const builtInName = z.string().pipe(z.enum(readCatalog().datasets.map(({ name }) => name)));

const someText = label.pipe(z.string().trim().min(1, "must not be empty"));
const word = label.pipe(z.string().regex(/^[^\0]*$/, "must not hold a NUL character"));
const DEFAULT_TIME_LIMIT = 3_600;
const TIME_LIMIT = "must be a number of seconds above 0, and at most 2,000,000";

/** The keys that a config and each of its methods both take. */
const parameters = {
  sizes: numbers(z.union([wholeNumber(2, SIZE), z.literal("all")], SIZE)),
  alpha: numbers(alphaSchema).describe("The largest share of one group: 0.4, 1/3, or default"),
  balance: oneOrMany(balanceSchema).describe("For two groups, such as 1:3"),
  delta: numbers(deltaSchema).describe("Keeps each group within a factor of 1 − δ of its own share"),
  epsilon: numbers(z.number(EPSILON).min(0, EPSILON).max(1, EPSILON)),
  objectives: oneOrMany(z.enum(OBJECTIVES)),
  stop: oneOrMany(z.enum(STOP_RULES)),
  search: oneOrMany(z.enum(namesOf(SEARCHES))),
  tree: oneOrMany(z.enum(namesOf(TREES))),
  inside: oneOrMany(z.enum(INSIDES)),
  scale: oneOrMany(z.enum(SCALES)).describe("Default: the dataset's own"),
  distance: oneOrMany(z.enum(DISTANCES)).describe("A dataset that is a matrix has its own distances, and ignores this"),
  sampling: oneOrMany(z.enum(SAMPLINGS)),
  colors: oneOrMany(z.enum(["real", "shuffled"])).describe(
    "shuffled is a control, in which a point's group has no tie to its position",
  ),
  ...(Object.fromEntries(
    OWN_PARAMETERS.map(({ key, title, least }) => [key, numbers(wholeNumber(least)).describe(title)]),
  ) as Record<never, never>),
  time_limit: z
    .number(TIME_LIMIT)
    .gt(0, TIME_LIMIT)
    .max(2e6, TIME_LIMIT)
    .describe("Seconds that a user's method may take on one sample"),
};
const optionalParameters = z.object(parameters).partial().shape;

function requireOneConstraint(
  { alpha, balance, delta }: { alpha?: unknown; balance?: unknown; delta?: unknown },
  context: z.RefinementCtx,
): void {
  const refuse = (key: string, message: string): void => context.addIssue({ code: "custom", path: [key], message });
  if (alpha && balance) refuse("balance", "cannot stand beside alpha. Keep one: balance b:r is alpha r/(b+r)");
  if (delta && (alpha || balance))
    refuse("delta", "cannot stand beside alpha or balance. Keep one, or give each to a method of its own");
}

const OPTION_NAME = "must have a name of 1 to 100 characters";
const sweepSchema = z.record(
  z.string().min(1, OPTION_NAME).max(100, OPTION_NAME),
  numbers(z.union([z.number(), z.string(), z.boolean()], "must be a number, text, true or false")),
);

const methodSchema = z
  .strictObject({
    name: someText.pipe(z.string().max(100, "must have at most 100 characters")),
    ...optionalParameters,
    command: z
      .array(word, "must be a list of words, such as [python3, method.py]. No shell reads it")
      .min(1)
      .refine(([program]) => program !== "", "must start with a program")
      .optional()
      .describe("A program of your own, run from the config's folder"),
    module: word.pipe(z.string().min(1)).optional().describe("A JavaScript module of your own, relative to the config"),
    flat: z.boolean().optional().describe("Your method makes `clusters` flat clusters, and no tree"),
    files: z.array(word).optional().describe("More files whose change should rerun your method"),
    options: z.record(z.string(), z.json()).optional().describe("Passed whole to your method in its settings"),
    sweep: sweepSchema.optional().describe("Options of your method, each with a trial for each of its values"),
  })
  .superRefine(requireOneConstraint)
  .refine(({ command, module }) => !(command && module), "takes command or module, not both")
  .refine(
    ({ command, module, search }) => !((command || module) && search),
    "takes no search beside a command or a module, which finds its own fairlets",
  )
  .refine(
    ({ command, module, flat, files, options, sweep }) => command || module || !(flat || files || options || sweep),
    "takes flat, files, options and sweep only with a command or a module",
  );

function requireDistinctNames(methods: { name: string }[], context: z.RefinementCtx): void {
  const repeated = methods.findIndex(({ name }, at) => methods.findIndex((other) => other.name === name) < at);
  if (repeated >= 0)
    context.addIssue({ code: "custom", path: [repeated, "name"], message: "is also an earlier method's. Rename one" });
}

const expectedSchema = z.strictObject({
  source: z.string(),
  size: wholeNumber(2),
  seeds: wholeNumber(2).describe("How many seeds the published means are over"),
  figures: z.array(
    z.strictObject({
      dataset: z.string(),
      metric: z.string().describe("A column of trials.csv"),
      mean: z.string().regex(/^\d+(\.\d+)?$/, "must be a number as printed, in quotes"),
      error: z.number().min(0).describe("The mean's standard error"),
    }),
  ),
});

export type Expected = z.output<typeof expectedSchema>;

export const configSchema = z
  .strictObject({
    name: someText.optional().describe("Default: the file's name"),
    title: label.optional(),
    description: z.string().optional(),
    notes: z.array(z.string()).optional().describe("Remarks for the end of the page"),
    datasets: oneOrMany(z.union([builtInName, definitionSchema])).describe("Built-in names, or definitions"),
    min_group: definitionSchema.shape.min_group,
    seeds: numbers(wholeNumber(0), seedCount).prefault(5),
    ...optionalParameters,
    sizes: parameters.sizes.prefault("all"),
    epsilon: parameters.epsilon.prefault(DEFAULTS.config.epsilon),
    objectives: parameters.objectives.prefault(DEFAULTS.config.objective),
    stop: parameters.stop.prefault(DEFAULTS.config.stop),
    search: parameters.search.prefault(DEFAULTS.config.search),
    tree: parameters.tree.prefault(DEFAULTS.config.tree),
    inside: parameters.inside.prefault(DEFAULTS.config.inside),
    distance: parameters.distance.prefault("euclidean"),
    sampling: parameters.sampling.prefault("stratified"),
    colors: parameters.colors.prefault("real"),
    time_limit: parameters.time_limit.default(DEFAULT_TIME_LIMIT),
    methods: z
      .array(methodSchema)
      .min(1)
      .superRefine(requireDistinctNames)
      .optional()
      .describe("The methods to compare"),
    reference: someText.optional().describe("The method that the page's differences are taken from"),
    trace: z.boolean().default(false).describe("Score the tree after every 100 swaps"),
    reproduces: oneOrMany(z.enum(PAPER_PARTS)).optional().describe("The parts of the paper that this experiment shows"),
    opens_with: z
      .enum(["guarantees", "trade-off"])
      .optional()
      .describe("Opens the page with the paper's guarantees, or with quality against balance"),
    expected: expectedSchema.optional().describe("Published figures to compare the results with"),
    slurm: slurmSchema.optional(),
  })
  .superRefine(requireOneConstraint)
  .superRefine(({ reference, methods, search, tree, stop }, context) => {
    // Without a list of methods, the things compared are the searches, trees or stop rules that the config lists.
    const names = methods?.map(({ name }) => name) ?? [search, tree, stop].filter(({ length }) => length > 1).flat();
    if (reference === undefined || names.includes(reference)) return;
    const advice = suggestName(reference, names) || "The config compares no methods, so remove it.";
    context.addIssue({ code: "custom", path: ["reference"], message: `cannot be ${quote(reference)}. ${advice}` });
  });

export type ConfigSettings = z.output<typeof configSchema>;

/** For editors. */
export function configJsonSchema(): object {
  const schema = z.toJSONSchema(configSchema, {
    io: "input",
    target: "draft-7",
    override: ({ zodSchema, jsonSchema }) => {
      if ((zodSchema as unknown) === builtInName) jsonSchema.enum = builtInName.out.options;
    },
  });
  return { title: "A fairhc experiment", ...schema };
}
