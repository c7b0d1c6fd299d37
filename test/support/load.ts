import { formatMessage } from "../../src/base/messages.js";
import { describeUses } from "../../src/datasets/columns/describe.js";
import { definitionSchema } from "../../src/datasets/definition.js";
import { DatasetLoader, dataFile } from "../../src/datasets/loader.js";

/** A dataset, with the uses of its columns and its notes, as they are printed. */
export async function load(content, settings = {}) {
  const definition = definitionSchema.parse({ name: "test", file: "test.csv", protected: "sex", ...settings });
  const dataset = await new DatasetLoader().load(dataFile("test.csv", Buffer.from(content)), definition);
  return { ...dataset, notes: [...describeUses(dataset.columns), ...dataset.notes.map(formatMessage)] };
}
