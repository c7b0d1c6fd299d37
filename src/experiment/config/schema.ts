import { z } from "zod";
import { alphaSchema, balanceSchema, definitionSchema, label, SCALES } from "../../datasets/definition.js";
import { SAMPLINGS } from "../../datasets/sample.js";
import { readCatalog } from "../../datasets/uci/catalog.js";
import { DEFAULT_EPSILON, SEARCHES } from "../../fairlets/decompose.js";
import { STOP_RULES } from "../../fairlets/local-search.js";
import { LIMITS, limitMessage } from "../../limits.js";
import { INSIDES } from "../../trees/assemble.js";
import { OBJECTIVES } from "../../trees/objectives.js";
import { TREES } from "../parameters.js";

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
] as const;
export type PaperPart = (typeof PAPER_PARTS)[number];

function oneOrMany<Output, Input>(one: z.ZodType<Output, Input>): z.ZodType<Output[], Input | Input[]> {
  return z.union([one.transform((value) => [value]), z.array(one).min(1, "must not be an empty list")]);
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

export const configSchema = z
  .strictObject({
    name: label.pipe(z.string().trim().min(1, "must not be empty")).optional().describe("Default: the file's name"),
    title: label.optional(),
    description: z.string().optional(),
    datasets: oneOrMany(z.union([builtInName, definitionSchema])).describe("Built-in names, or definitions"),
    sizes: oneOrMany(z.union([wholeNumber(2, SIZE), z.literal("all")], SIZE)).prefault("all"),
    seeds: z.union([seedCount, z.array(wholeNumber(0)).min(1, "must not be an empty list")]).prefault(5),
    alpha: oneOrMany(alphaSchema).optional().describe("The largest share of one colour: 0.4, 1/3, or default"),
    balance: oneOrMany(balanceSchema).optional().describe("For two colours, such as 1:3"),
    epsilon: oneOrMany(z.number(EPSILON).min(0, EPSILON).max(1, EPSILON)).prefault(DEFAULT_EPSILON),
    objectives: oneOrMany(z.enum(OBJECTIVES)).prefault("value"),
    stop: oneOrMany(z.enum(STOP_RULES)).prefault("quiet-round"),
    search: oneOrMany(z.enum(SEARCHES)).prefault("random"),
    tree: oneOrMany(z.enum(TREES)).prefault("average-linkage"),
    inside: oneOrMany(z.enum(INSIDES)).prefault("linkage"),
    scale: oneOrMany(z.enum(SCALES)).optional().describe("Default: the dataset's own"),
    sampling: oneOrMany(z.enum(SAMPLINGS)).prefault("stratified"),
    cost_t: oneOrMany(wholeNumber(1)).optional().describe("The cluster size t of tree: fair-cost"),
    cost_l: oneOrMany(wholeNumber(1)).optional().describe("The excess limit ℓ of tree: fair-cost"),
    trace: z.boolean().default(false).describe("Score the tree after every 100 swaps"),
    reproduces: oneOrMany(z.enum(PAPER_PARTS)).optional().describe("The parts of the paper that this experiment shows"),
    slurm: slurmSchema.optional(),
  })
  .refine(({ alpha, balance }) => !(alpha && balance), {
    path: ["balance"],
    error: "cannot stand beside alpha. Keep one: balance b:r is alpha r/(b+r)",
  });

export type Settings = z.output<typeof configSchema>;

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
